import type { VNode } from 'preact';
import type { Figure } from '../../../playback/figure';
import { Bench } from '../bench';
import type { BenchLayout } from '../layout';
import { Overlay } from './overlay';
import { Readings, Speed } from './controls';

/** A bench on an embedded figure: the layer over its screen, and the controls below it. */
export interface FigureBench {
  readonly bench: Bench;
  over(running: boolean): VNode;
  readonly under: VNode;
}

export function benchOn(figure: Figure, layout: BenchLayout): FigureBench {
  const bench = new Bench(layout);
  return {
    bench,
    over: (running) => (
      <Overlay bench={bench} reading={figure.reading} running={running} moving={!figure.still.value} />
    ),
    under: (
      <>
        {layout.parts.includes('dot') && <Speed bench={bench} />}
        <Readings bench={bench} />
      </>
    ),
  };
}
