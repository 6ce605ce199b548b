import type { Image } from './image';
import { type Code, f32x4, f64x2, type FloatInstruction, v128 } from './instructions';
import type { Routine } from './routine';

export type LaneType = 'f32x4' | 'f64x2';

/** A vector, or a number for every lane of one. */
export type VectorOperand = Code | number;

type Operator = (p: VectorOperand, q?: VectorOperand) => Code;

/** Each type's instructions, and what IEEE 754 says of it. */
export const FLOATS = {
  f32x4: { instructions: f32x4, lanes: 4, bytes: 4, array: Float32Array, fraction: 23, bias: 127 },
  f64x2: { instructions: f64x2, lanes: 2, bytes: 8, array: Float64Array, fraction: 52, bias: 1023 },
} as const;

/** Arithmetic on vectors of one type, written into one routine. Its methods may be taken off it. */
export class VectorMaths {
  constructor(
    readonly type: LaneType,
    readonly routine: Routine,
    readonly image: Image,
  ) {}

  readonly code = (term: VectorOperand): Code =>
    typeof term === 'string' ? term : this.routine.invariant(this.image.splat(FLOATS[this.type].array, term));
  readonly hold = (term: VectorOperand): Code => this.routine.hold(this.code(term));

  readonly add = this.operator('add');
  readonly sub = this.operator('sub');
  readonly mul = this.operator('mul');
  readonly div = this.operator('div');
  /** A NaN on the left stays, and one on the right is passed over. */
  readonly min = this.operator('min');
  readonly max = this.operator('max');
  readonly neg = this.operator('neg');
  /** For the instruction itself, V8 builds this mask anew at each use. */
  readonly abs = (p: VectorOperand): Code => v128.andNot(this.code(p), this.code(-0));
  readonly sqrt = this.operator('sqrt');
  readonly floor = this.operator('floor');
  readonly nearest = this.operator('nearest');

  // These give masks: all ones in the lanes where they hold.
  readonly less = this.operator('less');
  readonly atMost = this.operator('atMost');
  readonly equal = this.operator('equal');
  readonly unequal = this.operator('unequal');

  readonly and = (p: Code, q: VectorOperand): Code => v128.and(p, this.code(q));
  readonly choose = (mask: Code, yes: VectorOperand, no: VectorOperand): Code =>
    v128.select(this.code(yes), this.code(no), mask);

  /** By Horner's rule, from the constant term. `x` is held. */
  readonly polynomial = (x: Code, coefficients: readonly number[]): Code =>
    coefficients.map(this.code).reduceRight((sum, coefficient) => this.add(this.mul(sum, x), coefficient));

  /** A tiny negative number would round up to 1, which is not a fraction. `x` is held. */
  readonly fract = (x: Code): Code => this.belowOne(this.sub(x, this.floor(x)));
  readonly belowOne = (x: Code): Code => this.min(x, 1 - 2 ** -(FLOATS[this.type].fraction + 1));

  readonly isFinite = (x: Code): Code => this.less(this.abs(x), Infinity);

  private operator(name: FloatInstruction): Operator {
    return (p, q = '') => FLOATS[this.type].instructions[name](this.code(p), this.code(q));
  }
}
