import { useSignal } from '@preact/signals';
import type { VNode } from 'preact';
import { useMemo } from 'preact/hooks';
import { type Adjustable, type Draggable, draggablesOf } from '../../editor/controls/draggables';
import { dragPointer, HeldKeys, paceOf } from '../../editor/controls/input';
import { writeHandle } from '../../editor/controls/rewrite';
import { ARROWS, type Pair, type ScreenGeometry } from '../screen-geometry';

/** What an arrow key moves a handle by, in a figure that fits the screen. */
const KEY_STEP = 0.01;
/** CSS pixels. Digits that mean less than this are not written. */
const PRECISION = 2;
/** CSS pixels. Nearer than this to the right edge, the name goes on the left. */
const LABEL_ROOM = 90;

interface Props {
  readonly patch: Adjustable;
  /** The output stage's. */
  readonly gain: number;
  readonly draggable: Draggable;
  readonly place: readonly number[];
  readonly glass: ScreenGeometry;
}

export function Handle({ patch, gain, draggable, place, glass }: Props): VNode {
  /** Where the pointer has it. */
  const held = useSignal<Pair | undefined>(undefined);
  const keys = useMemo(() => new HeldKeys<Pair>(patch), [patch]);
  const truth = glass.pixelOf(place);
  const wanted = held.value ?? truth;
  const shown = glass.reachable(wanted);

  /** The text may have changed since this was drawn. */
  const current = (): Draggable | undefined =>
    draggablesOf(patch).find(({ key, lock }) => key === draggable.key && !lock);

  // The drag keeps the glass, and so the gain, that it began with. A figure that grows lowers the gain,
  // which would put the pointer further out, which would grow the figure.
  const drag = (down: PointerEvent & { currentTarget: HTMLElement }): void => {
    const [grabbed, node] = [current(), down.currentTarget];
    if (!grabbed) return;
    dragPointer(patch, down, node, (gesture) => {
      gesture.onEnd(() => (held.value = undefined));
      let pixel = (held.value = shown);
      return {
        move({ altKey }, dx, dy) {
          const pace = altKey ? 0.1 : 1;
          held.value = pixel = [pixel[0] + dx * pace, pixel[1] + dy * pace];
          const grain = PRECISION * glass.grain * pace;
          gesture.write(writeHandle(gesture.before, grabbed, glass.pointAt(pixel), grain));
        },
        click: () => node.focus({ preventScroll: true }),
      };
    });
  };

  const press = (event: KeyboardEvent): void => {
    const [arrow, grabbed] = [ARROWS[event.key], current()];
    if (!arrow || !grabbed || event.ctrlKey || event.metaKey) return;
    const step = KEY_STEP * 10 ** Math.round(-Math.log10(gain)) * paceOf(event);
    keys.press(event, glass.heading([arrow[0] * step, arrow[1] * step]), (gesture) => {
      let point = grabbed.values;
      // The digits that it has are kept.
      let grain = point.every((value) => Number(value.toFixed(2)) === value) ? KEY_STEP : KEY_STEP / 10;
      return (by) => {
        point = point.map((value, i) => value + by[i]!);
        grain = Math.min(grain, Math.hypot(...by));
        gesture.write(writeHandle(gesture.before, grabbed, point, grain));
      };
    });
  };

  const [x, y] = place.map((value) => Number(value.toFixed(3)));
  const classes = {
    handle: true,
    held: held.value !== undefined,
    away: shown !== wanted,
    leftward: shown[0] > glass.width - LABEL_ROOM,
  };
  const tether = [truth[0] - shown[0], truth[1] - shown[1]] as const;
  return (
    <div
      class={Object.entries(classes)
        .flatMap(([name, on]) => (on ? name : []))
        .join(' ')}
      style={{ translate: `${shown[0]}px ${shown[1]}px` }}
      role="slider"
      tabIndex={0}
      title={draggable.lock}
      aria-roledescription="handle"
      aria-label={`Handle ${draggable.name}`}
      aria-disabled={draggable.lock !== undefined}
      aria-valuenow={x}
      aria-valuetext={`x ${x!}, y ${y!}`}
      onPointerDown={drag}
      onMouseDown={(event) => event.preventDefault()}
      onKeyDown={press}
    >
      {held.value && Math.hypot(...tether) > 2 * PRECISION && (
        <i
          style={{ width: `${Math.hypot(...tether)}px`, rotate: `${Math.atan2(tether[1], tether[0])}rad` }}
        />
      )}
      <span>{draggable.name}</span>
    </div>
  );
}
