// The first half of the output stage. The fit gain is the engine's half.
import { type BlockBuffer, blockBytes, NARROW, store } from './format';
import { type Code, control, f32x4, f64, i32, i32x4, v128 } from './instructions';
import { CELL, HEADER } from './layout';
import { type BlockLoop, FLAG_FAULT } from './loop';
import type { Shared } from './module';
import { sweep } from './passes';
import type { Local } from './routine';

/** As integers, sizes keep their order, and infinities and NaNs come above them all. */
const raise = (peak: Local, sizes: Code): Code => peak.set(i32x4.max(peak.value, sizes));

/** Makes every NaN and infinity in a buffer 0. Its result has the largest size left in each lane. */
const CLEANSE: Shared = {
  name: 'cleanse',
  parameters: ['i32'],
  result: 'v128',
  write({ abs, and, hold, isFinite, routine }, buffer) {
    const peak = routine.local();
    sweep(routine, blockBytes('f32x4'), 16, (index) => {
      const place = i32.add(buffer, index);
      const x = hold(v128.load(0, place));
      const clean = hold(and(x, isFinite(x)));
      routine.write(v128.store(0, clean, place), raise(peak, abs(clean)));
    });
    routine.write(peak.value);
  },
};

/** Stores a held vector of each output, X and Y first. After the loop no output has a NaN, and the header has their peak. */
export function storeOutputs(
  loop: BlockLoop,
  outputs: readonly { buffer: BlockBuffer; vector: Code }[],
): void {
  const { module, routine } = loop;
  const { abs, code, isFinite } = loop.lanes.f32x4;
  const [peak, others] = [routine.local(), routine.local()];
  const peakOf = (output: number): Local => (output < 2 ? peak : others);
  outputs.forEach(({ buffer, vector }, i) =>
    routine.write(store(buffer, loop.place, NARROW, [vector]), raise(peakOf(i), abs(vector))),
  );
  loop.afterwards(
    control.if(i32.isZero(i32x4.allTrue(isFinite(i32x4.max(peak.value, others.value))))),
    FLAG_FAULT,
    peak.set(code(0)),
    ...outputs.map(({ buffer }, i) =>
      raise(peakOf(i), module.call(CLEANSE, 'f32x4', i32.constant(buffer.address))),
    ),
    control.end,
    raise(peak, v128.shuffle([2, 3, 0, 1], peak.value)),
    raise(peak, v128.shuffle([1, 0, 3, 2], peak.value)),
    f64.store(HEADER.peak * CELL, f64.fromF32(f32x4.extract(0, peak.value))),
  );
}
