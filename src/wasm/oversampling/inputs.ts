// From the engine's rate up to the module's.
import { VECTOR } from '../image';
import { type Code, f32, f32x4, i32, v128 } from '../instructions';
import type { VectorMaths } from '../lanes';
import { CELL, type InputBlock, REACH } from '../layout';
import { sweep } from '../passes';
import { BLOCK_BYTES, offsetOf, range, SAMPLE, total } from './blocks';
import type { Call, Extension } from './extension';
import type { Filter } from './kernel';

/** The values at one place between the engine's samples, for four of those. `read` counts from the first in their buffer. */
type Between = (lanes: VectorMaths, place: number, read: (offset: number) => Code) => Code;

/** Writes `feed` for the module's inputs, and returns the blocks that the engine is to fill in their place. */
export function writeInputs(
  extension: Extension,
  { factor, kernel }: Filter,
  inputs: readonly InputBlock[],
): InputBlock[] {
  const { image } = extension;
  const spread = (between: Between): Call =>
    extension.add(2, (lanes, buffer, block) => {
      const { routine } = lanes;
      sweep(routine, BLOCK_BYTES / factor, VECTOR, (index) => {
        const [from, to] = [routine.local('i32'), routine.local('i32')];
        routine.write(
          from.set(i32.add(buffer, index)),
          to.set(i32.add(block, i32.shiftLeft(index, i32.constant(Math.log2(factor))))),
        );
        for (const place of range(factor)) {
          const values = lanes.hold(
            between(lanes, place, (offset) => v128.load(offset * SAMPLE, from.value)),
          );
          for (const lane of range(4))
            routine.write(f32.store((lane * factor + place) * SAMPLE, f32x4.extract(lane, values), to.value));
        }
      });
    });
  const interpolated: Between = (_, place, read) =>
    total(
      range(2 * REACH, 1).flatMap((offset) => {
        const weight = kernel[Math.abs((offset - REACH) * factor - place)];
        return weight ? f32x4.mul(read(offset), image.splat(Float32Array, weight)) : [];
      }),
    );

  // A key or a knob is held, since a gate must not ring.
  let hold: Call | undefined;
  let interpolate: Call | undefined;
  const all = inputs.map((input) => ({
    input,
    buffer: image.reserve(BLOCK_BYTES + 2 * REACH * SAMPLE),
    call: input.live ? (hold ??= spread((_, __, read) => read(0))) : (interpolate ??= spread(interpolated)),
  }));
  extension.export('feed', 1, ({ routine }, part) => {
    for (const { input, buffer, call } of all)
      routine.write(call(i32.add(i32.constant(buffer), offsetOf(part, factor)), input.cell * CELL));
  });
  return all.map(({ input, buffer }) => ({ ...input, cell: buffer / CELL }));
}
