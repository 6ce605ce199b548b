import type { Operation } from '../graph/operations';
import type { Code } from './instructions';
import type { VectorMaths } from './lanes';
import * as maths from './maths';
import type { Module, Shared } from './module';

interface Implementation {
  /** Instructions for one vector of float32, roughly. */
  readonly cost: number;
  /** Operands are held. */
  readonly write: (lanes: VectorMaths, p: Code, q: Code, r: Code) => Code;
}

const costing = (cost: number, write: Implementation['write']): Implementation => ({ cost, write });
const choice = costing(3, ({ choose, unequal }, condition, yes, no) =>
  choose(unequal(condition, 0), yes, no),
);

export const IMPLEMENTATIONS: Readonly<Record<Operation, Implementation>> = {
  add: costing(1, ({ add }, p, q) => add(p, q)),
  sub: costing(1, ({ sub }, p, q) => sub(p, q)),
  mul: costing(1, ({ mul }, p, q) => mul(p, q)),
  div: costing(4, ({ div }, p, q) => div(p, q)),
  mod: costing(7, ({ div, floor, mul, sub }, p, q) => sub(p, mul(q, floor(div(p, q))))),
  min: costing(1, ({ min }, p, q) => min(p, q)),
  max: costing(1, ({ max }, p, q) => max(p, q)),
  neg: costing(1, ({ neg }, p) => neg(p)),
  abs: costing(1, ({ abs }, p) => abs(p)),
  sqrt: costing(4, ({ sqrt }, p) => sqrt(p)),
  floor: costing(1, ({ floor }, p) => floor(p)),
  fract: costing(3, ({ fract }, p) => fract(p)),
  // The angles of these two come reduced.
  sin: costing(16, maths.sine),
  cos: costing(14, maths.cosine),
  atan2: costing(60, maths.atan2),
  pow: costing(80, maths.pow),
  exp: costing(25, (lanes, p) => maths.exp2(lanes, lanes.mul(p, Math.LOG2E))),
  log: costing(35, (lanes, p) => lanes.mul(maths.log2(lanes, p), Math.LN2)),
  log2: costing(35, maths.log2),
  log10: costing(35, (lanes, p) => lanes.mul(maths.log2(lanes, p), Math.log10(2))),
  tanh: costing(32, maths.tanh),
  less: costing(2, ({ and, less }, p, q) => and(less(p, q), 1)),
  atMost: costing(2, ({ and, atMost }, p, q) => and(atMost(p, q), 1)),
  equal: costing(2, ({ and, equal }, p, q) => and(equal(p, q), 1)),
  select: choice,
  slot: choice,
  within: costing(4, ({ and, atMost, less }, p, from, to) => and(and(atMost(from, p), less(p, to)), 1)),
  during: choice,
};

/** Costlier forms in float64, for where its last bit may show. */
const CAREFUL: Partial<Record<Operation, Implementation>> = {
  sin: costing(20, maths.carefulSine),
  cos: costing(18, maths.carefulCosine),
  tanh: costing(40, maths.carefulTanh),
};

/** Anything costlier is called, which keeps the module small and quick to compile. */
const INLINE_UP_TO = { f32x4: 16, f64x2: 8 } as const;

export function apply(
  module: Module,
  lanes: VectorMaths,
  operation: Operation,
  operands: readonly Code[],
  delicate: boolean,
): Code {
  const careful = delicate ? CAREFUL[operation] : undefined;
  const { cost, write } = careful ?? IMPLEMENTATIONS[operation];
  const writeOn = (into: VectorMaths, [p = '', q = '', r = '']: readonly Code[]): Code =>
    write(into, p, q, r);
  if (cost <= INLINE_UP_TO[lanes.type] || (module.room -= cost) >= 0) return writeOn(lanes, operands);
  const shared: Shared = {
    name: careful ? `careful ${operation}` : operation,
    parameters: operands.map(() => 'v128'),
    result: 'v128',
    write: (own, ...parameters) => own.routine.write(writeOn(own, parameters)),
  };
  return module.call(shared, lanes.type, ...operands);
}
