// What the filters for inputs and for outputs share.
import { type Code, f32x4, i32 } from '../instructions';
import { BLOCK } from '../layout';

/** Bytes. */
export const SAMPLE = 4;
export const BLOCK_BYTES = BLOCK * SAMPLE;

/** Bytes into a block of the engine's, at which one of the module's begins. */
export const offsetOf = (part: Code, factor: number): Code =>
  i32.shiftLeft(part, i32.constant(Math.log2(BLOCK_BYTES / factor)));

export const range = (count: number, first = 0): number[] =>
  Array.from({ length: count }, (_, i) => first + i);

/** Adds vectors in pairs, so that no addition waits for many others. */
export const total = (terms: readonly Code[]): Code =>
  terms.length === 1
    ? terms[0]!
    : f32x4.add(total(terms.slice(0, terms.length >> 1)), total(terms.slice(terms.length >> 1)));
