// Turns pointers, the wheel and keys into motions of a camera. Each gesture writes the text, and is one step to undo.
import type { Adjustable } from '../../editor/controls/draggables';
import type { Gesture } from '../../editor/controls/gesture';
import { beginGesture, CLICK, consume, HeldKeys } from '../../editor/controls/input';
import { ARROWS, type Pair, type ScreenGeometry } from '../../ui/screen-geometry';
import { camerasIn, writeView } from './calls';
import { type Motion, moved } from './view';

/** Radians, for a drag across the screen's shorter side. */
const TURN_ACROSS = Math.PI;
/** What one press of a key does: radians, the picture's units, and times nearer. */
const KEY = { turn: Math.PI / 36, slide: 0.05, nearer: 1.1 } as const;
const ZOOM_KEYS: Readonly<Record<string, number>> = { '+': 1, '=': 1, '-': -1, _: -1 };
/** CSS pixels of scrolling that double the distance. A pinch on a touchpad comes as a wheel with Ctrl, in smaller steps. */
const DOUBLING = { wheel: 700, pinch: 100 } as const;
/** CSS pixels: in a line of scrolling, and the most that one step counts for. */
const [LINE, LONGEST_STEP] = [33, 120];
/** Milliseconds. A wheel is never let go, so its gesture ends with a pause. */
const WHEEL_PAUSE = 500;
/** What Alt leaves of a motion. */
const FINE = 0.2;
const MIDDLE_BUTTON = 1;

export interface Scene {
  readonly patch: Adjustable;
  /** The camera's place among those that can be orbited. */
  readonly chosen: () => number;
  readonly glass: () => ScreenGeometry;
}

/** Adds a motion to a gesture, or with `instead` puts it in the place of the last. */
type Push = (motion: Motion, instead?: boolean) => void;

const times = ([x, y]: Pair, factor: number): Pair => [x * factor, y * factor];
const middle = ([p, q]: readonly Pair[]): Pair => [(p![0] + q![0]) / 2, (p![1] + q![1]) / 2];
const apart = ([p, q]: readonly Pair[]): number => Math.max(Math.hypot(p![0] - q![0], p![1] - q![1]), 1);

export class Steering {
  private readonly keys: HeldKeys<Motion>;
  /** Where each pointer of a drag is. */
  private readonly pointers = new Map<number, Pair>();
  private scroll: Push | undefined;
  private gesture: Gesture | undefined;

  constructor(private readonly scene: Scene) {
    this.keys = new HeldKeys(scene.patch);
  }

  stop(): void {
    this.gesture?.end();
  }

  /** One pointer turns the scene, or with Shift slides it. Two slide it and pinch. */
  drag(down: PointerEvent, surface: HTMLElement): void {
    const { pointers } = this;
    if (down.button > MIDDLE_BUTTON || pointers.size > 1) return;
    if (pointers.size === 0) {
      const gesture = beginGesture(this.scene.patch);
      if (!gesture) return;
      this.follow(gesture, down, surface);
    }
    pointers.set(down.pointerId, [down.clientX, down.clientY]);
    surface.setPointerCapture(down.pointerId);
  }

  wheel(event: WheelEvent): void {
    consume(event);
    const pixels = event.deltaY * (event.deltaMode === WheelEvent.DOM_DELTA_PIXEL ? 1 : LINE);
    const doubling = event.ctrlKey ? DOUBLING.pinch : DOUBLING.wheel;
    const step = Math.sign(pixels) * Math.min(Math.abs(pixels), LONGEST_STEP, doubling / 4);
    (this.scroll ??= this.startScrolling())?.({ nearer: 2 ** (-step / doubling) });
  }

  press(event: KeyboardEvent): void {
    const [arrow, zoom] = [ARROWS[event.key], ZOOM_KEYS[event.key]];
    if (event.ctrlKey || event.metaKey || !(arrow ?? zoom)) return;
    const pace = event.altKey ? FINE : 1;
    const way = this.scene.glass().heading(arrow ?? [0, 0]);
    const motion = event.shiftKey
      ? { slide: times(way, KEY.slide * pace) }
      : { turn: times(way, KEY.turn * pace) };
    this.keys.press(event, { ...motion, nearer: KEY.nearer ** ((zoom ?? 0) * pace) }, (gesture) =>
      this.writer(gesture),
    );
  }

  /** The view is kept unrounded through a gesture, so that small motions add up. */
  private writer(gesture: Gesture): Push {
    this.gesture = gesture;
    const call = camerasIn(gesture.before)[this.scene.chosen()];
    if (!call) return () => undefined;
    let [earlier, view] = [call.view, call.view];
    return (motion, instead) => {
      if (!instead) earlier = view;
      view = moved(earlier, motion);
      gesture.write(writeView(gesture.before, call, view));
    };
  }

  private startScrolling(): Push | undefined {
    const gesture = beginGesture(this.scene.patch);
    if (!gesture) return undefined;
    const push = this.writer(gesture);
    const end = (): void => gesture.end();
    let pause: ReturnType<typeof setTimeout> | undefined;
    for (const type of ['pointerdown', 'keydown'])
      addEventListener(type, end, { signal: gesture.signal, capture: true });
    gesture.onEnd(() => (this.scroll = undefined));
    return (motion) => {
      clearTimeout(pause);
      pause = setTimeout(end, WHEEL_PAUSE);
      push(motion);
    };
  }

  private follow(gesture: Gesture, down: PointerEvent, surface: HTMLElement): void {
    const { pointers } = this;
    const [push, glass] = [this.writer(gesture), this.scene.glass()];
    const on = (type: `pointer${'move' | 'up' | 'cancel'}`, listener: (event: PointerEvent) => void): void =>
      addEventListener(type, (event) => pointers.has(event.pointerId) && listener(event), {
        signal: gesture.signal,
        capture: true,
      });
    const wayOf = (from: Pair, to: Pair): Pair => glass.heading([to[0] - from[0], from[1] - to[1]]);
    let isClick = true;
    /** Where two fingers began. They report one at a time, so their motions would not add up to the whole. */
    let pinched: Pair[] | undefined;
    gesture.onEnd(() => pointers.clear());
    on('pointermove', ({ pointerId, clientX, clientY, shiftKey, altKey }) => {
      const [was, now] = [pointers.get(pointerId)!, [clientX, clientY] as const];
      if (isClick && apart([was, now]) < CLICK) return;
      isClick = false;
      const before = pinched ?? [...pointers.values()];
      const after = [...pointers.set(pointerId, now).values()];
      if (after.length > 1) {
        const slide = times(wayOf(middle(before), middle(after)), glass.grain);
        push({ slide, nearer: apart(after) / apart(before) }, pinched !== undefined);
        pinched = before;
        return;
      }
      const way = times(wayOf(was, now), altKey ? FINE : 1);
      if (shiftKey || down.button === MIDDLE_BUTTON) push({ slide: times(way, glass.grain) });
      else push({ turn: times(way, TURN_ACROSS / Math.min(glass.width, glass.height)) });
    });
    on('pointerup', ({ pointerId }) => {
      pointers.delete(pointerId);
      pinched = undefined;
      if (pointers.size > 0) return;
      gesture.end();
      if (isClick) surface.focus({ preventScroll: true });
    });
    on('pointercancel', () => gesture.cancel());
  }
}
