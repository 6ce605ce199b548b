// From the module's rate down to the engine's.
//
// An output's history is dealt into one row for each place between two of the engine's samples, so that the
// filter makes four neighbouring samples at once. In the engine's samples, each row holds:
//
//     | REACH that are past | the block that is due | the block that the module has just made |
import { VECTOR } from '../image';
import { type Code, f32, f32x4, f64, i32, v128 } from '../instructions';
import type { VectorMaths } from '../lanes';
import { BLOCK, CELL, HEADER, REACH } from '../layout';
import { sweep } from '../passes';
import { BLOCK_BYTES, offsetOf, range, SAMPLE, total } from './blocks';
import type { Call, Extension } from './extension';
import type { Filter } from './kernel';

/** Bytes. */
const ROW = REACH * SAMPLE + 2 * BLOCK_BYTES;

/** Sound and position are filtered. Colours and lanes are picked, since they may be indexes, and must not ring. */
export type Treatment = 'filtered' | 'brightness' | 'picked';

/** Makes four of the engine's samples. `read` gives the module's samples that are `offset` after each of them. */
type Reducer = (lanes: VectorMaths, read: (offset: number) => Code, filter: Filter) => Code;

const REDUCERS: Readonly<Record<Treatment, Reducer>> = {
  filtered({ and, hold, isFinite, image }, read, { factor, kernel }) {
    const terms = kernel.flatMap((weight, offset) => {
      if (weight === 0) return [];
      const both = offset === 0 ? read(0) : f32x4.add(read(offset), read(-offset));
      return f32x4.mul(both, image.splat(Float32Array, weight / factor));
    });
    // Samples near the largest float32 may add up to an infinity.
    const sum = hold(total(terms));
    return and(sum, isFinite(sum));
  },
  // A stroke is dark if any part of it is. The filter spreads a jump by half a sample each way, so that much of
  // the strokes on either side counts too.
  brightness({ and, less }, read, { factor }) {
    const least = range(2 * factor, 1 - 1.5 * factor)
      .map(read)
      .reduce((low, next) => f32x4.min(low, next));
    return and(less(0, least), read(0));
  },
  picked: (_, read) => read(0),
};

/** The routines for one treatment. Each takes the address of an output's history. */
interface Routines {
  readonly rows: number;
  /** Takes in a block of the module's. */
  readonly collect: Call;
  /** Fills a block of the engine's. */
  readonly reduce: Call;
  /** Makes up the past, for a start. */
  readonly invent: Call;
}

class Decimator {
  private readonly written = new Map<Treatment, Routines>();

  constructor(
    private readonly extension: Extension,
    private readonly filter: Filter,
  ) {}

  routinesFor(treatment: Treatment): Routines {
    if (!this.written.has(treatment)) this.written.set(treatment, this.write(treatment));
    return this.written.get(treatment)!;
  }

  /** Where in a history the module's sample is that comes `offset` after the first of the block that is due. */
  private placeOf(offset: number): number {
    const { factor } = this.filter;
    const whole = Math.floor(offset / factor);
    return (offset - whole * factor) * ROW + (REACH + whole) * SAMPLE;
  }

  private write(treatment: Treatment): Routines {
    const { extension, filter } = this;
    const { factor } = filter;
    const rows = treatment === 'picked' ? 1 : factor;
    const collect = extension.add(2, ({ routine }, history, block) =>
      sweep(routine, BLOCK_BYTES / factor, VECTOR, (index) => {
        const from = routine.local('i32');
        routine.write(from.set(i32.add(block, i32.shiftLeft(index, i32.constant(Math.log2(factor))))));
        for (const row of range(rows)) {
          const dealt = range(3, 1).reduce(
            (vector, lane) => f32x4.loadLane(lane, (lane * factor + row) * SAMPLE, vector, from.value),
            f32x4.loadSplat(row * SAMPLE, from.value),
          );
          routine.write(v128.store(this.placeOf(BLOCK * factor + row), dealt, i32.add(history, index)));
        }
      }),
    );
    const reduce = extension.add(2, (lanes, history, block) => {
      const { routine } = lanes;
      sweep(routine, BLOCK_BYTES, VECTOR, (index) => {
        const at = routine.local('i32');
        routine.write(at.set(i32.add(history, index)));
        const read = (offset: number): Code => v128.load(this.placeOf(offset), at.value);
        const result = REDUCERS[treatment](lanes, read, filter);
        routine.write(v128.store(0, result, i32.add(block, index)));
      });
    });
    // A wave is turned about its first sample, which keeps its slope. Brightness stays as it begins.
    const invent = extension.add(1, ({ hold, add, sub, routine }, history) => {
      const read = (offset: number): Code => f32x4.loadSplat(this.placeOf(offset), history);
      const first = hold(read(0));
      const count = { filtered: REACH * factor, brightness: 2 * factor, picked: 0 }[treatment];
      for (const back of range(count, 1)) {
        const value = treatment === 'filtered' ? add(first, sub(first, read(back))) : first;
        routine.write(f32.store(this.placeOf(-back), f32x4.extract(0, value), history));
      }
    });
    return { rows, collect, reduce, invent };
  }
}

/**
 * Writes `collect`, `decimate` and `prime` for the module's blocks at the addresses in `outputs`, X and Y first.
 * Returns the addresses of the engine's blocks.
 */
export function writeOutputs(
  extension: Extension,
  filter: Filter,
  outputs: readonly { readonly address: number; readonly treatment: Treatment }[],
): number[] {
  const { image } = extension;
  const decimator = new Decimator(extension, filter);
  const all = outputs.map(({ address, treatment }) => {
    const routines = decimator.routinesFor(treatment);
    return {
      ...routines,
      address,
      history: image.reserve(routines.rows * ROW),
      block: image.reserve(BLOCK_BYTES),
    };
  });
  const shiftRow = extension.add(1, ({ routine }, row) =>
    sweep(routine, ROW - BLOCK_BYTES, VECTOR, (index) =>
      routine.write(v128.store(0, v128.load(BLOCK_BYTES, i32.add(row, index)), i32.add(row, index))),
    ),
  );
  const shifts = all.flatMap(({ rows, history }) => range(rows).map((row) => shiftRow(history + row * ROW)));
  const fill = extension.add(2, ({ routine }, block, sample) =>
    sweep(routine, BLOCK_BYTES, VECTOR, (index) =>
      routine.write(v128.store(0, f32x4.loadSplat(0, sample), i32.add(block, index))),
    ),
  );
  const findPeak = extension.add(0, ({ abs, max, routine }) => {
    const peak = routine.local();
    const raise = (sizes: Code): void => routine.write(peak.set(max(peak.value, sizes)));
    sweep(routine, BLOCK_BYTES, VECTOR, (index) =>
      raise(max(abs(v128.load(all[0]!.block, index)), abs(v128.load(all[1]!.block, index)))),
    );
    raise(v128.shuffle([2, 3, 0, 1], peak.value));
    raise(v128.shuffle([1, 0, 3, 2], peak.value));
    routine.write(f64.store(HEADER.peak * CELL, f64.fromF32(f32x4.extract(0, peak.value))));
  });

  extension.export('collect', 1, ({ routine }, part) => {
    const offset = offsetOf(part, filter.factor);
    for (const { collect, history, address } of all)
      routine.write(collect(i32.add(i32.constant(history), offset), address));
  });
  extension.export('decimate', 0, ({ routine }) =>
    routine.write(...all.map(({ reduce, history, block }) => reduce(history, block)), ...shifts, findPeak()),
  );
  extension.export('prime', 0, ({ routine }) => {
    routine.write(...shifts);
    for (const { invent, history, block } of all)
      routine.write(invent(history), fill(block, history + REACH * SAMPLE));
    routine.write(findPeak());
  });
  return all.map(({ block }) => block);
}
