import type { VNode } from 'preact';
import { paceOf } from '../../../editor/controls/input';
import { ARROWS, type Pair, type ScreenGeometry } from '../../../ui/screen-geometry';
import type { Bench } from '../bench';
import { fixed } from '../wording';

export const CURSOR_NAMES = ['A', 'B'] as const;
/** What an arrow key moves a cursor by, in units of the signal. */
const KEY_STEP = 0.01;

interface Props {
  readonly bench: Bench;
  readonly glass: ScreenGeometry;
}

/** Two cross-hairs to measure with. Each keeps to its point of the signal when the screen's scale changes. */
export function Cursors({ bench, glass }: Props): VNode {
  return (
    <div class="cursors" style={{ width: `${glass.width}px`, height: `${glass.height}px` }}>
      {CURSOR_NAMES.map((name, index) => (
        <Cursor key={name} bench={bench} glass={glass} index={index} />
      ))}
    </div>
  );
}

function Cursor({ bench: { cursors }, glass, index }: Props & { index: number }): VNode {
  const point = cursors.value[index]!;
  const [left, top] = glass.reachable(glass.pixelOf(point));
  const put = (to: Pair): void => {
    const pixel = glass.pixelOf(to);
    const inSight = glass.reachable(pixel);
    cursors.value = cursors.value.with(index, inSight === pixel ? to : glass.pointAt(inSight));
  };

  // It moves by as much as the pointer does, so that a finger need not hide the crossing.
  const drag = ({
    currentTarget: node,
    pointerId,
    clientX,
    clientY,
  }: PointerEvent & { currentTarget: HTMLElement }): void => {
    node.setPointerCapture(pointerId);
    node.onpointermove = (move) =>
      put(glass.pointAt([left + move.clientX - clientX, top + move.clientY - clientY]));
    node.onlostpointercapture = () => (node.onpointermove = null);
  };
  const press = (event: KeyboardEvent): void => {
    const arrow = ARROWS[event.key];
    if (!arrow || event.ctrlKey || event.metaKey) return;
    event.preventDefault();
    const [right, up] = glass.heading(arrow);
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
