// Which frame of an animation is drawn, and how its numbers are read.
import { mul, select } from '../../graph/arithmetic';
import {
  type FrameClip,
  type FrameData,
  make,
  type Operand,
  signal,
  type Signal,
  type Stream,
} from '../../graph/signal';
import { unwrapped } from '../kernels/jumps';
import { rememberAll } from '../kernels/state';

/** The frames must all be of one type. Make a clip once and keep it: each new one is sent to every thread. */
export function clipOf(frames: readonly FrameData[], stream?: Stream): FrameClip {
  const starts = new Uint32Array(frames.length + 1);
  frames.forEach(({ length }, i) => (starts[i + 1] = starts[i]! + length));
  const values = new (frames[0]!.constructor as new (length: number) => FrameData)(starts.at(-1)!);
  frames.forEach((frame, i) => values.set(frame, starts[i]));
  return { channels: [values, starts], stream };
}

/** One number of one frame. Both are whole numbers, and one that is out of range counts as the nearest that is not. */
export const stored = (clip: FrameClip, frame: Operand, index: Operand): Signal =>
  make({ kind: 'stored', values: clip }, [signal(frame), signal(index)]);

/** Samples a value as each cycle begins, so that a cycle never shows half of one frame and half of the next. */
export const onceACycle = (purpose: string, value: Signal, position: Signal): Signal =>
  rememberAll(purpose, 2, ([last, begun]) => {
    const held = select(mul(begun!, unwrapped(position)), last!, value);
    return { next: [held, signal(1)], result: held };
  });
