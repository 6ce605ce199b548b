import type { Image } from './image';
import { at, type Code, type Routine } from './routine';

export type LaneType = 'f32x4' | 'f64x2';

/** A vector, or a number for every lane of one. */
export type Term = Code | number;

/** What IEEE 754 says of each type, and the integer type of the same width. */
export const FLOATS = {
  f32x4: { lanes: 4, bytes: 4, array: Float32Array, integers: 'i32x4', fraction: 23, bias: 127 },
  f64x2: { lanes: 2, bytes: 8, array: Float64Array, integers: 'i64x2', fraction: 52, bias: 1023 },
} as const;

/** Arithmetic on vectors of one type, written into one routine. Its methods may be taken off it. */
export class Lanes {
  constructor(
    readonly type: LaneType,
    readonly routine: Routine,
    readonly image: Image,
  ) {}

  /** Constants are loaded, since V8 builds a `v128.const` anew from two integers at each use. */
  readonly code = (term: Term): Code => {
    if (typeof term === 'string') return term;
    const { array, lanes } = FLOATS[this.type];
    return `(v128.load ${at(this.image.constant(`${this.type} ${term}`, () => new array(lanes).fill(term)))})`;
  };

  readonly hold = (term: Term): Code => this.routine.hold(this.code(term));

  readonly add = this.float('add');
  readonly sub = this.float('sub');
  readonly mul = this.float('mul');
  readonly div = this.float('div');
  /** A NaN on the left stays, and one on the right is passed over. */
  readonly min = this.float('pmin');
  readonly max = this.float('pmax');
  readonly neg = this.float('neg');
  readonly abs = this.float('abs');
  readonly sqrt = this.float('sqrt');
  readonly floor = this.float('floor');
  readonly nearest = this.float('nearest');

  // These give masks: all ones in the lanes where they hold.
  readonly less = this.float('lt');
  readonly atMost = this.float('le');
  readonly equal = this.float('eq');
  readonly unequal = this.float('ne');

  readonly and = this.instruction('v128.and');
  readonly or = this.instruction('v128.or');
  readonly choose = (mask: Code, yes: Term, no: Term): Code =>
    this.instruction('v128.bitselect')(yes, no, mask);

  /** An instruction that takes the lanes' bits as integers. */
  readonly integer = (name: string, ...terms: Term[]): Code =>
    this.instruction(`${FLOATS[this.type].integers}.${name}`)(...terms);

  /** By Horner's rule, from the constant term. `x` is held. */
  readonly polynomial = (x: Code, coefficients: readonly number[]): Code =>
    coefficients.map(this.code).reduceRight((sum, coefficient) => this.add(this.mul(sum, x), coefficient));

  /** A tiny negative number would round up to 1, which is not a fraction. `x` is held. */
  readonly fract = (x: Code): Code => this.belowOne(this.sub(x, this.floor(x)));
  readonly belowOne = (x: Code): Code => this.min(x, 1 - 2 ** -(FLOATS[this.type].fraction + 1));

  readonly isFinite = (x: Code): Code => this.less(this.abs(x), Infinity);

  private float(name: string): (...terms: Term[]) => Code {
    return (...terms) => this.instruction(`${this.type}.${name}`)(...terms);
  }

  private instruction(name: string): (...terms: Term[]) => Code {
    return (...terms) => `(${name} ${terms.map(this.code).join(' ')})`;
  }
}

/** Picks 32-bit words by number: 0 to 3 from `low`, and 4 to 7 from `high`. */
export function shuffle(words: readonly number[], low: Code, high = low): Code {
  const bytes = words.flatMap((word) => [0, 1, 2, 3].map((byte) => word * 4 + byte));
  return `(i8x16.shuffle ${bytes.join(' ')} ${low} ${high})`;
}
