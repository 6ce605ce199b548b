import { operate } from './fold';
import type { Operation } from './operations';
import { make, type Operand, signal, type Signal, valueOf } from './signal';

export type Unary = (p: Operand) => Signal;
export type Binary = (p: Operand, q: Operand) => Signal;

export const TAU = 2 * Math.PI;

const unary =
  (operation: Operation): Unary =>
  (p) =>
    operate(operation, p);
const binary =
  (operation: Operation): Binary =>
  (p, q) =>
    operate(operation, p, q);

export const add = binary('add');
export const sub = binary('sub');
export const mul = binary('mul');
export const div = binary('div');
export const mod = binary('mod');
export const pow = binary('pow');
export const min = binary('min');
export const max = binary('max');
export const atan2 = binary('atan2');
export const less = binary('less');
export const atMost = binary('atMost');
export const equal = binary('equal');

export const neg = unary('neg');
export const abs = unary('abs');
export const sqrt = unary('sqrt');
export const floor = unary('floor');
export const fract = unary('fract');
export const sinTurns = unary('sin');
export const cosTurns = unary('cos');
export const exp = unary('exp');
export const log = unary('log');
export const log2 = unary('log2');
export const log10 = unary('log10');
export const tanh = unary('tanh');

export const not: Unary = (p) => equal(p, 0);
export const round: Unary = (p) => floor(add(p, 0.5));
export const square: Unary = (p) => mul(p, p);

export const select = (condition: Operand, yes: Operand, no: Operand): Signal =>
  operate('select', condition, yes, no);
export const clamp = (p: Operand, low: Operand, high: Operand): Signal => min(max(p, low), high);
export const lerp = (p: Operand, q: Operand, amount: Operand): Signal => add(p, mul(sub(q, p), amount));

/** 1 where `p` is what it was a sample ago. */
export const unchanged: Unary = (p) =>
  valueOf(p) === undefined ? equal(p, make({ kind: 'previous' }, [signal(p)])) : signal(1);

/** Undoes the last bit of rounding in a product such as 2π · 440 / 2π. */
export const tidy = (value: number): number => Number(value.toPrecision(15));

/** Radians to turns. In `tau * u` the two factors of τ cancel, and cost nothing. */
export function turns(radians: Signal): Signal {
  if (radians.kind === 'operation' && radians.operation === 'mul') {
    const [p, q] = radians.inputs as [Signal, Signal];
    if (p.kind === 'constant') return mul(tidy(p.value / TAU), q);
    if (q.kind === 'constant') return mul(p, tidy(q.value / TAU));
  }
  return radians.kind === 'constant' ? signal(radians.value / TAU) : mul(radians, 1 / TAU);
}
