import { add, div, floor, mod, mul, square } from '../../graph/arithmetic';
import { OPERATIONS } from '../../graph/operations';
import { type Operand, signal, type Signal } from '../../graph/signal';

/** The greatest prime under 2²⁴, so that a product of two residues is exact in float64. */
const PRIME = 16_777_213;
const [STRIDE, FIRST, SECOND] = [10_368_889, 4_256_233, 12_195_263];

/** A whole number of any size as a small one that stands for it. */
const residueOf = (whole: Operand): Signal => mod(whole, PRIME);

/** Two whole numbers as one. */
export const paired = (residue: Operand, whole: Operand): Signal =>
  residueOf(add(mul(residue, STRIDE), whole));

/** Any number as a seed. */
export const seedOf = (seed: Operand): Signal => residueOf(floor(mul(seed, 1024)));

/** From 0 up to 1, as if by chance, and always the same for the same whole numbers. It has no state. */
export function hash(...wholes: Operand[]): Signal {
  const mixed = wholes.reduce<Signal>(paired, signal(0));
  const scrambled = [FIRST, SECOND].reduce(
    (value, offset) => residueOf(add(square(value), offset)),
    paired(mixed, FIRST),
  );
  return div(scrambled, PRIME);
}

/** `paired` and `hash` for plain numbers. They give the same results, and make no nodes. */
export const pairedNumbers = (residue: number, whole: number): number =>
  OPERATIONS.mod(residue * STRIDE + whole, PRIME);

export function hashOfNumbers(...wholes: number[]): number {
  const scrambled = [FIRST, SECOND].reduce(
    (value, offset) => OPERATIONS.mod(value * value + offset, PRIME),
    pairedNumbers(wholes.reduce(pairedNumbers, 0), FIRST),
  );
  return scrambled / PRIME;
}
