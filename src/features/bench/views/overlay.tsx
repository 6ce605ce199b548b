import type { ReadonlySignal } from '@preact/signals';
import type { VNode } from 'preact';
import { useEffect, useRef } from 'preact/hooks';
import { paceOf } from '../../../editor/controls/input';
import type { ScopeScales } from '../../../scope/views/viewer';
import { useLayerSize } from '../../../ui/layer-size';
import { ARROWS, type Pair, type ScreenGeometry } from '../../../ui/screen-geometry';
import type { Bench } from '../bench';
import { paintDot, paintPhasors, paintScale, paintTangents, paintTraces } from '../paint';
import { geometryIn, hasMargins, Painter } from '../painter';
import { fixed } from '../wording';
import './bench.css';

/** The most device pixels to one CSS pixel. */
const MAX_DENSITY = 2;

interface Props {
  readonly bench: Bench;
  readonly reading: ReadonlySignal<ScopeScales>;
  /** `running` is whether to draw frames at all, and `moving` is whether the dot may move in them. */
  readonly running?: boolean;
  readonly moving?: boolean;
}

function paint(canvas: HTMLCanvasElement, box: DOMRectReadOnly, bench: Bench, reading: ScopeScales): void {
  const density = Math.min(devicePixelRatio, MAX_DENSITY);
  for (const side of ['width', 'height'] as const) {
    const pixels = Math.round(box[side] * density);
    if (canvas[side] !== pixels) canvas[side] = pixels;
  }
  const context = canvas.getContext('2d')!;
  context.reset();
  context.scale(density, density);
  const painter = new Painter(context, box, bench, reading);
  if (bench.shows('cursors')) paintScale(painter);
  if (bench.shows('tangents')) paintTangents(painter);
  if (bench.shows('traces')) paintTraces(painter);
  if (bench.shows('phasors')) paintPhasors(painter);
  if (bench.shows('dot')) paintDot(painter);
}

/** The bench's layer over a screen. With waves or phasors, the tube beside it shrinks to make room. */
export function Overlay({ bench, reading, running = true, moving = true }: Props): VNode {
  const [layer, canvas] = [useRef<HTMLDivElement>(null), useRef<HTMLCanvasElement>(null)];
  const box = useLayerSize(layer).value;
  useEffect(() => {
    if (!box || !running) return undefined;
    // On unmount the ref is cleared before this effect is cleaned up, and one more frame may run in between.
    const element = canvas.current!;
    let painted: unknown[] = [];
    let request = requestAnimationFrame(function frame(time) {
      request = requestAnimationFrame(frame);
      bench.frame(time, moving && bench.shows('dot'));
      const { history, dot, layout, measurement, held } = bench;
      const state = [history.end, dot.position, layout.value, measurement.value, held.value, reading.value];
      if (state.some((part, i) => part !== painted[i])) paint(element, box, bench, reading.value);
      painted = state;
    });
    return () => cancelAnimationFrame(request);
  }, [bench, box, canvas, moving, reading, running]);

  return (
    <div class={hasMargins(bench) ? 'bench with-margins' : 'bench'} ref={layer}>
      <canvas ref={canvas} aria-hidden="true" />
      {box && bench.shows('cursors') && (
        <Cursors bench={bench} geometry={geometryIn(box, bench, reading.value)} />
      )}
    </div>
  );
}

export const CURSOR_NAMES = ['A', 'B'] as const;
/** What an arrow key moves a cursor by, in units of the signal. */
const KEY_STEP = 0.01;

interface CursorsProps {
  readonly bench: Bench;
  readonly geometry: ScreenGeometry;
}

/** Two cross-hairs to measure with. Each stays on its point of the signal when the screen's scale changes. */
export function Cursors({ bench, geometry }: CursorsProps): VNode {
  return (
    <div class="cursors" style={{ width: `${geometry.width}px`, height: `${geometry.height}px` }}>
      {CURSOR_NAMES.map((name, index) => (
        <Cursor key={name} bench={bench} geometry={geometry} index={index} />
      ))}
    </div>
  );
}

function Cursor({ bench: { cursors }, geometry, index }: CursorsProps & { index: number }): VNode {
  const point = cursors.value[index]!;
  const [left, top] = geometry.reachable(geometry.pixelOf(point));
  const put = (to: Pair): void => {
    const pixel = geometry.pixelOf(to);
    const inSight = geometry.reachable(pixel);
    cursors.value = cursors.value.with(index, inSight === pixel ? to : geometry.pointAt(inSight));
  };

  // The cursor moves by as much as the pointer does, instead of jumping to it, so that a finger need not hide the crossing.
  const drag = ({
    currentTarget: node,
    pointerId,
    clientX,
    clientY,
  }: PointerEvent & { currentTarget: HTMLElement }): void => {
    node.setPointerCapture(pointerId);
    node.onpointermove = (move) =>
      put(geometry.pointAt([left + move.clientX - clientX, top + move.clientY - clientY]));
    node.onlostpointercapture = () => (node.onpointermove = null);
  };
  const press = (event: KeyboardEvent): void => {
    const arrow = ARROWS[event.key];
    if (!arrow || event.ctrlKey || event.metaKey) return;
    event.preventDefault();
    const [right, up] = geometry.heading(arrow);
    const [x, y] = cursors.value[index]!;
    put([x + right * KEY_STEP * paceOf(event), y + up * KEY_STEP * paceOf(event)]);
  };

  return (
    <div
      class="cursor"
      style={{ translate: `${left}px ${top}px` }}
      role="slider"
      tabIndex={0}
      aria-roledescription="cursor"
      aria-label={`Cursor ${CURSOR_NAMES[index]!}`}
      aria-valuenow={Number(point[0].toFixed(3))}
      aria-valuetext={`x ${fixed(point[0], 3)}, y ${fixed(point[1], 3)}`}
      onPointerDown={drag}
      onKeyDown={press}
    >
      <span>{CURSOR_NAMES[index]}</span>
    </div>
  );
}
