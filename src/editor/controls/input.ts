import type { Adjustable } from './draggables';
import { Gesture } from './gesture';

/** CSS pixels that a pointer may stray and still have made a click. */
export const CLICK = 3;

/** Shift is ten times coarser, and Alt ten times finer. */
export const paceOf = ({ shiftKey, altKey }: MouseEvent | KeyboardEvent): number =>
  shiftKey ? 10 : altKey ? 0.1 : 1;

/** A gesture that Escape takes back, and that ends if the window is left. */
export function beginGesture(patch: Adjustable): Gesture | undefined {
  const gesture = Gesture.begin(patch);
  if (!gesture) return undefined;
  const { signal } = gesture;
  const escape = (event: KeyboardEvent): void => {
    // Alt alone would open the browser's menu.
    if (event.key === 'Alt') event.preventDefault();
    if (event.key !== 'Escape') return;
    consume(event);
    gesture.cancel();
  };
  addEventListener('keydown', escape, { signal, capture: true });
  addEventListener('blur', () => gesture.end(), { signal });
  return gesture;
}

export function consume(event: Event): void {
  event.preventDefault();
  event.stopPropagation();
}

export interface PointerListeners {
  /** `dx` and `dy` are CSS pixels since the last call. */
  move(event: PointerEvent, dx: number, dy: number): void;
  /** The pointer was lifted where it came down. */
  click?(event: PointerEvent): void;
}

/** Follows a mouse, pen or finger from `down` until it is lifted. `surface` keeps its cursor meanwhile. */
export function dragPointer(
  patch: Adjustable,
  down: PointerEvent,
  surface: Element,
  start: (gesture: Gesture) => PointerListeners,
): void {
  if (down.button !== 0) return;
  consume(down);
  const gesture = beginGesture(patch);
  if (!gesture) return;
  const listeners = start(gesture);
  const on = (type: `pointer${'move' | 'up' | 'cancel'}`, listener: (event: PointerEvent) => void): void =>
    addEventListener(type, (event) => event.pointerId === down.pointerId && listener(event), {
      signal: gesture.signal,
      capture: true,
    });
  let last = down;
  surface.setPointerCapture(down.pointerId);
  on('pointermove', (event) => {
    const [dx, dy] = [event.clientX - last.clientX, event.clientY - last.clientY];
    if (last === down && Math.hypot(dx, dy) < CLICK) return;
    last = event;
    listeners.move(event, dx, dy);
  });
  on('pointerup', (event) => {
    gesture.end();
    if (last === down) listeners.click?.(event);
  });
  on('pointercancel', () => gesture.cancel());
}

/** Makes one gesture of a key and its repeats. */
export class HeldKeys<Motion> {
  private push: ((motion: Motion) => void) | undefined;

  constructor(
    private readonly patch: Adjustable,
    private readonly isRelease: (event: KeyboardEvent) => boolean = () => true,
  ) {}

  /** `start` is called for the first press of a gesture, and what it returns for every press. */
  press(event: KeyboardEvent, motion: Motion, start: (gesture: Gesture) => (motion: Motion) => void): void {
    consume(event);
    if (!this.push) {
      const gesture = beginGesture(this.patch);
      if (!gesture) return;
      const options = { signal: gesture.signal, capture: true };
      addEventListener('keyup', (up) => this.isRelease(up) && gesture.end(), options);
      addEventListener('pointerdown', () => gesture.end(), options);
      gesture.onEnd(() => (this.push = undefined));
      this.push = start(gesture);
    }
    this.push(motion);
  }
}
