import type { VNode } from 'preact';
import type { Figure } from '../../../playback/figure';
import { Bench } from '../bench';
import type { Layout } from '../parts';
import { Overlay } from './overlay';
import { Readings } from './readings';
import { Speed } from './speed';

/** A bench on an embedded figure: what goes over its glass, and what goes under. */
export interface FigureBench {
  readonly bench: Bench;
  over(running: boolean): VNode;
  readonly under: VNode;
}

export function benchOn(figure: Figure, layout: Layout): FigureBench {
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
