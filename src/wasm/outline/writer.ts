import { type Code, control, f32x4, i32, v128 } from '../instructions';
import type { VectorMaths } from '../lanes';
import type { Module } from '../module';
import { apply } from '../operations';
import type { Local } from '../routine';

/** Bytes. */
export const FLOAT = 4;

export const int = i32.constant;
export const plus = (value: Code, amount: number): Code => i32.add(value, int(amount));

/** Whether a comparison of numbers holds, as an i32. */
export const holds = v128.anyTrue;

/**
 * Writes ordinary code with branches and loops, for work that is not done sample by sample. A direction or a place is the
 * first three lanes of a vector, and a number is in all four.
 */
export class Writer {
  constructor(
    readonly module: Module,
    readonly maths: VectorMaths,
  ) {}

  readonly write = (...statements: Code[]): void => this.maths.routine.write(...statements);

  readonly integer = (initial: Code): Local => this.variable('i32', initial);
  readonly vector = (initial: Code | number): Local => this.variable('v128', this.maths.code(initial));

  readonly when = (condition: Code, then: () => void): void => {
    this.write(control.if(condition));
    then();
    this.write(control.end);
  };

  readonly whilst = (condition: Code, pass: () => void): void =>
    this.when(condition, () => {
      this.write(control.loop);
      pass();
      this.write(control.branchIf(condition), control.end);
    });

  /** Goes through the addresses from `first` up to `end`. */
  readonly each = (first: Code, end: Code, stride: number, pass: (at: Code) => void): void => {
    const [at, limit] = [this.integer(first), this.integer(end)];
    this.whilst(i32.less(at.value, limit.value), () => {
      pass(at.value);
      this.write(at.set(plus(at.value, stride)));
    });
  };

  /** The last of the records from `first` up to `end` that `isReached`, or else the first. Their size is a power of 2. */
  readonly search = (first: Code, end: Code, size: number, isReached: (at: Code) => Code): Code => {
    const [low, high] = [this.integer(first), this.integer(end)];
    this.whilst(i32.less(plus(low.value, size), high.value), () => {
      const half = i32.and(i32.shiftRight(i32.sub(high.value, low.value), int(1)), int(-size));
      const middle = this.integer(i32.add(low.value, half)).value;
      const reached = this.integer(isReached(middle)).value;
      this.write(
        low.set(i32.select(middle, low.value, reached)),
        high.set(i32.select(high.value, middle, reached)),
      );
    });
    return low.value;
  };

  readonly lane = (index: number, vector: Code): Code =>
    this.maths.hold(v128.shuffle([index, index, index, index], this.maths.hold(vector)));

  /** The first three lanes of a vector, and a number. */
  readonly withLast = (vector: Code, last: Code): Code => v128.shuffle([0, 1, 2, 7], vector, last);

  /** Three numbers from memory. `at` gives the address of each. */
  readonly gather = (address: number, at: (axis: number) => Code): Code =>
    this.maths.hold(
      [1, 2].reduce(
        (all, axis) => f32x4.loadLane(axis, address, all, at(axis)),
        f32x4.loadSplat(address, at(0)),
      ),
    );

  readonly dot = (p: Code, q: Code): Code => {
    const { add, hold, mul } = this.maths;
    const products = hold(mul(p, q));
    return hold([0, 1, 2].map((i) => this.lane(i, products)).reduce((sum, part) => add(sum, part)));
  };

  readonly cross = (p: Code, q: Code): Code => {
    const { hold, mul, sub } = this.maths;
    const turned = (vector: Code): Code => v128.shuffle([1, 2, 0, 3], hold(vector));
    return hold(turned(sub(mul(p, turned(q)), mul(turned(p), q))));
  };

  readonly length = (vector: Code): Code => this.maths.sqrt(this.dot(vector, vector));

  /** The way from a place to an eye, which is given as x, y, z and w. */
  readonly toward = (eye: Code, place: Code): Code => {
    const { hold, mul, sub } = this.maths;
    return hold(sub(eye, mul(place, this.lane(3, eye))));
  };

  readonly lerp = (from: Code, to: Code, share: Code): Code => {
    const { add, hold, mul, sub } = this.maths;
    return hold(add(from, mul(sub(to, from), share)));
  };

  /** A NaN becomes `low`. */
  readonly clamp = (value: Code, low: Code | number, high: Code | number): Code =>
    this.maths.hold(this.maths.min(this.maths.max(low, value), high));

  /** Of an angle in turns. */
  readonly wave = (kind: 'sin' | 'cos', turns: Code): Code => {
    const { hold, nearest, sub } = this.maths;
    return hold(apply(this.module, this.maths, kind, [hold(sub(turns, nearest(turns)))], false));
  };

  /** In turns, from 0 to 1. */
  readonly bearing = (x: Code, y: Code): Code => {
    const { fract, hold, mul } = this.maths;
    const radians = apply(this.module, this.maths, 'atan2', [hold(y), hold(x)], false);
    return fract(hold(mul(radians, 0.5 / Math.PI)));
  };

  private variable(type: 'i32' | 'v128', initial: Code): Local {
    const local = this.maths.routine.local(type);
    this.write(local.set(initial));
    return local;
  }
}
