import { BLOCK } from '../wasm/layout';

// A loop copies several times slower than `set`, and `subarray` allocates. So every view is made beforehand.
const SCRATCH = new Float32Array(BLOCK);
const STARTS = Array.from({ length: BLOCK }, (_, length) => SCRATCH.subarray(0, length));

/** Copies `length` samples of a block, if there is somewhere to put them. It allocates nothing. */
export function copyPart(
  block: Float32Array,
  from: number,
  length: number,
  into: Float32Array | undefined,
  offset: number,
): void {
  if (!into) return;
  if (length === BLOCK) {
    into.set(block, offset);
  } else {
    SCRATCH.set(block);
    if (from > 0) SCRATCH.copyWithin(0, from);
    into.set(STARTS[length]!, offset);
  }
}
