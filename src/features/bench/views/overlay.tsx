import type { ReadonlySignal } from '@preact/signals';
import type { VNode } from 'preact';
import { useLayoutEffect, useRef } from 'preact/hooks';
import type { Reading } from '../../../scope/views/viewer';
import { useLayerSize } from '../../../ui/layer-size';
import type { Bench } from '../bench';
import { paintDot, paintScale, paintTangents } from '../paint/figure';
import { paintPhasors, paintTraces } from '../paint/margins';
import { glassIn, hasMargins, Sheet } from '../paint/sheet';
import './bench.css';
import { Cursors } from './cursors';

/** Device pixels to a CSS pixel, at most. */
const MAX_DENSITY = 2;

interface Props {
  readonly bench: Bench;
  readonly reading: ReadonlySignal<Reading>;
  /** Whether frames are wanted at all, and whether the dot may move in them. */
  readonly running?: boolean;
  readonly moving?: boolean;
}

function paint(canvas: HTMLCanvasElement, box: DOMRectReadOnly, bench: Bench, reading: Reading): void {
  const density = Math.min(devicePixelRatio, MAX_DENSITY);
  for (const side of ['width', 'height'] as const) {
    const pixels = Math.round(box[side] * density);
    if (canvas[side] !== pixels) canvas[side] = pixels;
  }
  const pen = canvas.getContext('2d')!;
  pen.reset();
  pen.scale(density, density);
  const sheet = new Sheet(pen, box, bench, reading);
  if (bench.shows('cursors')) paintScale(sheet);
  if (bench.shows('tangents')) paintTangents(sheet);
  if (bench.shows('traces')) paintTraces(sheet);
  if (bench.shows('phasors')) paintPhasors(sheet);
  if (bench.shows('dot')) paintDot(sheet);
}

/** The bench's layer over a screen. With waves or phasors, the tube beside it shrinks to make room. */
export function Overlay({ bench, reading, running = true, moving = true }: Props): VNode {
  const [layer, canvas] = [useRef<HTMLDivElement>(null), useRef<HTMLCanvasElement>(null)];
  const box = useLayerSize(layer).value;
  useLayoutEffect(() => {
    if (!box || !running) return undefined;
    let painted: unknown[] = [];
    let request = requestAnimationFrame(function frame(time) {
      request = requestAnimationFrame(frame);
      bench.frame(time, moving && bench.shows('dot'));
      const { history, dot, layout, measurement, held } = bench;
      const state = [history.end, dot.place, layout.value, measurement.value, held.value, reading.value];
      if (state.some((part, i) => part !== painted[i])) paint(canvas.current!, box, bench, reading.value);
      painted = state;
    });
    return () => cancelAnimationFrame(request);
  }, [bench, box, canvas, moving, reading, running]);

  return (
    <div class={hasMargins(bench) ? 'bench with-margins' : 'bench'} ref={layer}>
      <canvas ref={canvas} aria-hidden="true" />
      {box && bench.shows('cursors') && <Cursors bench={bench} glass={glassIn(box, bench, reading.value)} />}
    </div>
  );
}
