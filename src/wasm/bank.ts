// A sum of steady waves, a block at a time. At an angle φ either side of the block's middle, each wave is
// p cos φ ± q sin φ. So one sum of cosines and one of sines give both halves: 2 operations a wave, and not 4.
import { type BlockBuffer, blockBytes } from './format';
import { type Code, f32x4, f64x2, i32, v128 } from './instructions';
import { VectorMaths } from './lanes';
import type { Module } from './module';
import { sweep } from './passes';
import { PHASOR } from './phasor';
import { chunks } from './plan';
import { LONGEST_RUN } from './sums';

export interface BankWave {
  /** The address of a centred phasor. */
  readonly phasor: number;
  readonly sin: number;
  readonly cos: number;
}

/** Bytes: a vector, and half a block of them. */
const [VECTOR, HALF] = [16, blockBytes('f32x4') / 2];
/** Vectors of a half that are summed together. With more, V8 runs out of registers. */
const TILE = [0, 1];

/** Fills a buffer with the sum before each block. */
export function addBank(module: Module, waves: readonly BankWave[], { address }: BlockBuffer): void {
  chunks(waves, LONGEST_RUN).forEach((run, i) => addRun(module, run, address, i > 0));
}

/** Puts the sum of some waves at an address, or on top of what is there. */
function addRun(module: Module, waves: readonly BankWave[], address: number, onTop: boolean): void {
  const { image } = module;
  const { add, hold, mul, routine, sub } = new VectorMaths('f32x4', module.appendPreparation(), image);
  const { shuffle } = v128;
  const size = waves.length * VECTOR;
  const phasors = image.put(
    Int32Array,
    waves.flatMap(({ phasor }) => [phasor, 0, 0, 0]),
  );
  const weights = image.put(
    Float32Array,
    waves.flatMap(({ sin, cos }) => [sin, cos, -cos, sin]),
  );
  const middles = image.reserve(size);

  // p, p, q and q for each wave, from the sine and the cosine of its phase in the middle of the block.
  sweep(routine, size, VECTOR, (wave) => {
    const both = hold(f64x2.loadSplat(PHASOR.sin, i32.load(phasors, wave)));
    const products = hold(mul(both, v128.load(weights, wave)));
    routine.write(v128.store(middles, add(products, shuffle([1, 0, 3, 2], products)), wave));
  });

  const put = (offset: number, sum: Code, index: Code): Code =>
    v128.store(offset, onTop ? add(v128.load(offset, index), sum) : sum, index);
  const sums = TILE.map(() => [routine.local(), routine.local()] as const);
  const table = routine.local('i32');
  sweep(routine, HALF, TILE.length * VECTOR, (tile) => {
    const zero = hold(0);
    routine.write(...sums.flat().map(({ set }) => set(zero)));
    sweep(routine, size, VECTOR, (wave) => {
      routine.write(table.set(i32.add(i32.load(phasors, wave), i32.add(tile, tile))));
      const factors = [0, 8].map((field) => hold(f32x4.loadSplat(middles + field, wave)));
      const entry = (i: number): Code => v128.load(PHASOR.table + i * VECTOR, table.value);
      routine.write(
        ...sums.flat().map(({ set, value }, i) => set(add(value, mul(factors[i % 2]!, entry(i))))),
      );
    });
    sums.forEach(([even, odd], i) => {
      const earlier = hold(sub(even.value, odd.value));
      routine.write(
        put(address + HALF + i * VECTOR, add(even.value, odd.value), tile),
        put(address, shuffle([3, 2, 1, 0], earlier), i32.sub(i32.constant(HALF - (i + 1) * VECTOR), tile)),
      );
    });
  });
}
