// Routines that go once over a whole buffer.
import { type BlockBuffer, blockBytes } from './format';
import { type Code, control, f32, f64, i32, v128 } from './instructions';
import { FLOATS } from './lanes';
import { BLOCK } from './layout';
import type { Module, Shared } from './module';
import type { Routine } from './routine';

/** Writes a loop whose index goes from 0 to `bytes`, `stride` at a time. */
export function sweep(routine: Routine, bytes: number, stride: number, pass: (index: Code) => void): void {
  const index = routine.local('i32');
  routine.write(index.set(i32.constant(0)), control.loop);
  pass(index.value);
  routine.write(
    index.set(i32.add(index.value, i32.constant(stride))),
    control.branchIf(i32.less(index.value, i32.constant(bytes))),
    control.end,
  );
}

/** At each sample, the part of a glide that is still to go. */
const REMAINING = Array.from({ length: BLOCK }, (_, i) => 1 - (i + 1) / BLOCK);

const GLIDE: Shared = {
  name: 'glide',
  parameters: ['i32', 'f64'],
  write({ add, and, hold, image, isFinite, mul, routine, sub, type }, buffer, target) {
    const { array, bytes, instructions } = FLOATS[type];
    const remaining = image.share('remaining', array, REMAINING);
    const to = hold(instructions.splat(type === 'f64x2' ? target : f32.fromF64(target)));
    const gap = hold(sub(instructions.loadSplat((BLOCK - 1) * bytes, buffer), to));
    const way = hold(and(gap, isFinite(gap)));
    sweep(routine, blockBytes(type), 16, (index) =>
      routine.write(v128.store(0, add(to, mul(way, v128.load(remaining, index))), i32.add(buffer, index))),
    );
  },
};

/** Fills a buffer with a straight line from its last sample to the float64 at `target`. */
export const glide = (module: Module, { type, address }: BlockBuffer, target: number): Code =>
  module.call(GLIDE, type, i32.constant(address), f64.load(target));
