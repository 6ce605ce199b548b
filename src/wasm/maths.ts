// The functions that WebAssembly lacks, for vectors of either type. Operands are held.
import { TAU } from '../graph/arithmetic';
import { type Code, i32, i32x4 } from './instructions';
import { FLOATS, type VectorMaths } from './lanes';

const factorial = (n: number): number => (n < 2 ? 1 : n * factorial(n - 1));

/** As many terms of a series as each type can tell apart, on the interval that it is used for. */
function series({ type }: VectorMaths, narrow: number, wide: number, term: (k: number) => number): number[] {
  return Array.from({ length: type === 'f32x4' ? narrow : wide }, (_, k) => term(k));
}

/**
 * sin(2πx) / x in powers of x², by Remez exchange on a quarter turn. The last bits are then chosen so
 * that in float32 the crest is exactly 1 and nothing passes it. The error is under 2e-7.
 */
const SINE_FIT = [6.28318548, -41.3416519, 81.600853, -76.5497818, 39.536705];

const sineTerm = (k: number): number => ((-1) ** k * TAU ** (2 * k + 1)) / factorial(2 * k + 1);

/** sin(2πx) for x within a quarter turn of 0. */
function quarterSine(lanes: VectorMaths, turns: Code): Code {
  const { hold, max, min, mul, polynomial } = lanes;
  const x = hold(turns);
  const square = hold(mul(x, x));
  if (lanes.type === 'f32x4') return mul(x, polynomial(square, SINE_FIT));
  return max(min(mul(x, polynomial(square, series(lanes, 0, 11, sineTerm))), 1), -1);
}

/**
 * The same in float64, right to its last bit near a crest, where `1 - cos(x)` has nothing else. There it is
 * 1 - 2 sin²(y / 2), of the angle y that is left to the crest.
 */
function carefulQuarterSine(lanes: VectorMaths, turns: Code): Code {
  const { abs, choose, hold, less, mul, neg, polynomial, sub } = lanes;
  const x = hold(turns);
  const high = hold(less(1 / 12, abs(x)));
  const z = hold(choose(high, mul(sub(0.25, abs(x)), 0.5), x));
  const small = hold(mul(z, polynomial(hold(mul(z, z)), series(lanes, 0, 8, sineTerm))));
  const large = hold(sub(1, mul(2, mul(small, small))));
  return choose(high, choose(less(x, 0), neg(large), large), small);
}

/** Takes whole turns off an angle, to leave it within half a turn of 0. */
export const reduce = ({ nearest, sub }: VectorMaths, turns: Code): Code => sub(turns, nearest(turns));

/** The angle within a quarter turn of 0 that has the same sine as a reduced one. */
const folded = ({ max, min, sub }: VectorMaths, turns: Code): Code =>
  max(min(turns, sub(0.5, turns)), sub(-0.5, turns));
const complement = ({ abs, sub }: VectorMaths, turns: Code): Code => sub(0.25, abs(turns));

// These four take reduced angles.
export const sine = (lanes: VectorMaths, turns: Code): Code => quarterSine(lanes, folded(lanes, turns));
export const cosine = (lanes: VectorMaths, turns: Code): Code => quarterSine(lanes, complement(lanes, turns));
export const carefulSine = (lanes: VectorMaths, turns: Code): Code =>
  carefulQuarterSine(lanes, folded(lanes, turns));
export const carefulCosine = (lanes: VectorMaths, turns: Code): Code =>
  carefulQuarterSine(lanes, complement(lanes, turns));

export function exp2(lanes: VectorMaths, power: Code): Code {
  const { add, hold, max, min, mul, nearest, polynomial, sub } = lanes;
  const { bias, fraction, instructions } = FLOATS[lanes.type];
  // The ends of this range are the exponents of 0 and of infinity.
  const x = hold(min(max(power, -bias), bias + 1));
  const whole = hold(nearest(x));
  // Adding 2^fraction leaves a whole number in the lowest bits, to be shifted up into the exponent.
  const scale = instructions.bits.shiftLeft(add(whole, 2 ** fraction + bias), i32.constant(fraction));
  const taylor = series(lanes, 8, 14, (k) => Math.LN2 ** k / factorial(k));
  return mul(polynomial(hold(sub(x, whole)), taylor), scale);
}

export function log2(lanes: VectorMaths, x: Code): Code {
  const { add, and, choose, code, div, equal, hold, less, mul, polynomial, sqrt, sub } = lanes;
  const { fraction, instructions } = FLOATS[lanes.type];
  const { bits } = instructions;
  const shift = i32.constant(fraction);
  // x = m · 2^exponent with m between √½ and √2, where ln m = 2 atanh((m - 1) / (m + 1)) converges fast.
  const exponent = hold(bits.shiftRightSigned(bits.sub(x, code(Math.SQRT1_2)), shift));
  const m = hold(bits.sub(x, bits.shiftLeft(exponent, shift)));
  const s = hold(div(sub(m, 1), add(m, 1)));
  const taylor = series(lanes, 5, 11, (k) => (2 * Math.LOG2E) / (2 * k + 1));
  const carrier = 1.5 * 2 ** fraction;
  const ordinary = add(
    sub(bits.add(exponent, code(carrier)), carrier),
    mul(s, polynomial(hold(mul(s, s)), taylor)),
  );
  // For an infinity, a NaN or a negative number, the root is what the logarithm is.
  return choose(and(less(0, x), less(x, Infinity)), ordinary, choose(equal(x, 0), -Infinity, sqrt(x)));
}

export function pow(lanes: VectorMaths, base: Code, power: Code): Code {
  const { abs, choose, equal, floor, hold, less, mul, neg } = lanes;
  const size = hold(exp2(lanes, mul(power, log2(lanes, hold(abs(base))))));
  const isWhole = (x: Code): Code => equal(x, floor(x));
  const ofNegative = choose(isWhole(hold(mul(power, 0.5))), size, choose(isWhole(power), neg(size), NaN));
  return choose(equal(power, 0), 1, choose(less(base, 0), ofNegative, size));
}

export function tanh(lanes: VectorMaths, x: Code): Code {
  const { add, div, hold, max, min, mul, sub } = lanes;
  const power = mul(x, 2 * Math.LOG2E);
  if (lanes.type === 'f64x2') return sub(1, div(2, add(exp2(lanes, power), 1)));
  // Padé's 2^f = (even + odd) / (even - odd) is within 1e-8 on ±½, and its quotient merges with that of tanh.
  const z = Math.LN2 / 2;
  const bounded = hold(min(max(power, -32), 32));
  // Adding this rounds to a whole number, and leaves that in the lowest bits.
  const carrier = 1.5 * 2 ** 23;
  const whole = hold(add(bounded, carrier));
  const f = hold(sub(bounded, sub(whole, carrier)));
  const square = hold(mul(f, f));
  const even = hold(add(square, 2.5 / z ** 2));
  const odd = hold(mul(f, add(mul(square, z / 6), 2.5 / z)));
  const above = hold(i32x4.add(add(even, odd), i32x4.shiftLeft(whole, i32.constant(23))));
  const below = hold(sub(even, odd));
  return div(sub(above, below), add(above, below));
}

/** In float64, with all its digits near 0, where the quotient has few. */
export function carefulTanh(lanes: VectorMaths, x: Code): Code {
  const { abs, choose, hold, less, mul, polynomial } = lanes;
  const small = mul(x, polynomial(hold(mul(x, x)), [1, -1 / 3, 2 / 15, -17 / 315]));
  return choose(less(abs(x), 2 ** -7), small, tanh(lanes, x));
}

export function atan2(lanes: VectorMaths, y: Code, x: Code): Code {
  const { abs, add, and, choose, div, hold, less, mul, neg, polynomial, sub, unequal } = lanes;
  const [across, up] = [hold(abs(x)), hold(abs(y))];
  const steep = hold(less(across, up));
  const slope = hold(
    and(div(choose(steep, across, up), choose(steep, up, across)), unequal(add(across, up), 0)),
  );
  // Past tan(π/8), the angle is measured from the diagonal.
  const far = hold(less(Math.SQRT2 - 1, slope));
  const s = hold(choose(far, div(sub(slope, 1), add(slope, 1)), slope));
  const taylor = series(lanes, 9, 20, (k) => (-1) ** k / (2 * k + 1));
  const inOctant = hold(add(mul(s, polynomial(hold(mul(s, s)), taylor)), and(far, Math.PI / 4)));
  const inQuadrant = hold(choose(steep, sub(Math.PI / 2, inOctant), inOctant));
  const above = hold(choose(less(x, 0), sub(Math.PI, inQuadrant), inQuadrant));
  return choose(less(y, 0), neg(above), above);
}
