// Which frame of an animation is drawn, and how its numbers are read.
import { add, atMost, floor, max, min, mod, mul, select, tidy } from '../../graph/arithmetic';
import { table } from '../../graph/fold';
import {
  type FrameClip,
  type FrameData,
  make,
  type Operand,
  signal,
  type Signal,
  type Stream,
  WHICH_FRAME,
} from '../../graph/signal';
import { unwrapped } from '../kernels/jumps';
import { rememberAll } from '../kernels/state';

/** Frames that are yet to come may hold whatever their type can. */
function rangeOf(values: FrameData, isOpen: boolean): [number, number] {
  if (isOpen && values instanceof Float32Array) return [-Infinity, Infinity];
  const size = 256 ** values.BYTES_PER_ELEMENT;
  if (isOpen) return values instanceof Int16Array ? [-size / 2, size / 2 - 1] : [0, size - 1];
  let [low, high] = [Infinity, -Infinity];
  for (let i = 0; i < values.length; i++) {
    low = Math.min(low, values[i]!);
    high = Math.max(high, values[i]!);
  }
  return [low, high];
}

/** The frames must all be of one type, and none empty. Make a clip once and keep it: each new one is sent to every thread. */
export function clipOf(frames: readonly FrameData[], stream?: Stream): FrameClip {
  const starts = new Uint32Array(frames.length + 1);
  frames.forEach(({ length }, i) => (starts[i + 1] = starts[i]! + length));
  const values = new (frames[0]!.constructor as new (length: number) => FrameData)(starts.at(-1)!);
  frames.forEach((frame, i) => values.set(frame, starts[i]));
  return { channels: [values, starts], range: rangeOf(values, stream !== undefined), stream };
}

/** One number of one frame. Both are whole numbers under 2^24. One that is too large counts as the last, and an index must not be negative. */
export const stored = (clip: FrameClip, frame: Operand, index: Operand): Signal =>
  make({ kind: 'stored', values: clip }, [signal(frame), signal(index)]);

/** The frame of a stream to draw: the one that is wanted, or until that arrives the one before. With none wanted, the newest. */
export const arrivedFrame = (clip: FrameClip, wanted: Operand = -1): Signal =>
  stored(clip, wanted, WHICH_FRAME);

/** Seconds. A time that rounding has left this close before a frame's start counts as in that frame. */
const ROUNDING = 1e-9;

/** The frame at a time, among `count` that come at a steady rate and then begin again. */
export const steadyFrameAt = (time: Operand, count: number, perSecond: number): Signal =>
  mod(floor(mul(add(time, ROUNDING), perSecond)), count);

/** The frame at a time, given an animation's `times`. It wraps at their end, either way. */
export function frameAt(time: Operand, times: readonly number[]): Signal {
  const [count, length] = [times.length - 1, times.at(-1)!];
  if (count < 2 || !(length > 0)) return signal(0);
  if (times.every((start, i) => Math.abs(start - (i * length) / count) < ROUNDING))
    return steadyFrameAt(time, count, tidy(count / length));
  const within = mod(add(time, ROUNDING), length);
  let frame = signal(0);
  for (let step = 2 ** Math.ceil(Math.log2(count)) / 2; step >= 1; step /= 2) {
    const further = min(add(frame, step), count - 1);
    frame = max(frame, mul(further, atMost(table(times, further), within)));
  }
  return frame;
}

/** `frameAt`, held for a cycle. */
export const heldFrameAt = (time: Operand, times: readonly number[], position: Signal): Signal =>
  onceACycle('frame', frameAt(time, times), position);

/** Samples a value as each cycle begins, so that a cycle never shows half of one frame and half of the next. */
export const onceACycle = (purpose: string, value: Signal, position: Signal): Signal =>
  rememberAll(purpose, 2, ([last, begun]) => {
    const held = select(mul(begun!, unwrapped(position)), last!, value);
    return { next: [held, signal(1)], result: held };
  });
