import { add, div, fract, mul, neg, sub, tidy } from '../graph/arithmetic';
import { phaseOf } from '../graph/cycle';
import { operate, rebuild } from '../graph/fold';
import { reachable, rewrite } from '../graph/rewrite';
import { Pace, signal, type Signal } from '../graph/signal';
import { share } from './share';

/** A signal of the form `slope * t + rest`, whose slope holds still. */
interface Line {
  readonly slope: Signal;
  readonly rest: Signal;
}

/**
 * Turns `sin(2pi * f * t + p)` into an oscillator at `f`. It is faster, and moving `f` then bends
 * the pitch, where the formula would sweep it by all the time gone by.
 */
export function findOscillators(outputs: readonly Signal[]): Signal[] {
  const nodes = reachable(outputs);
  if (!nodes.some(({ kind }) => kind === 'time')) return [...outputs];
  const floored = new Set(
    nodes.flatMap((node) => (node.kind === 'operation' && node.operation === 'floor' ? node.inputs : [])),
  );
  const lines = new Map<Signal, Line>();

  const replace = (node: Signal, inputs: readonly Signal[]): Signal => {
    const line = inputs[0] && lines.get(inputs[0]);
    if (line && node.kind === 'operation') {
      const angle = (): Signal =>
        add(phaseOf(line.slope.kind === 'constant' ? tidy(line.slope.value) : line.slope), line.rest);
      if (node.operation === 'sin' || node.operation === 'cos') return operate(node.operation, angle());
      // A fraction must wrap on the very sample where a floor of the same product steps.
      const free = line.slope.pace === Pace.steady && !floored.has(node.inputs[0]!);
      if (node.operation === 'fract' && free) return fract(angle());
    }
    const rebuilt = rebuild(node, inputs);
    const found = lineOf(rebuilt, lines);
    if (found) lines.set(rebuilt, found);
    return rebuilt;
  };
  return share(outputs.map(rewrite(nodes, replace)));
}

function lineOf(node: Signal, lines: ReadonlyMap<Signal, Line>): Line | undefined {
  if (node.kind === 'time') return { slope: signal(1), rest: signal(0) };
  if (node.kind !== 'operation' || !node.inputs.some((input) => lines.has(input))) return undefined;
  const [p, q] = node.inputs as [Signal, Signal];
  const split = (input: Signal): Line => lines.get(input) ?? { slope: signal(0), rest: input };
  const both = (line: Line, map: (part: Signal) => Signal): Line => ({
    slope: map(line.slope),
    rest: map(line.rest),
  });
  switch (node.operation) {
    case 'add':
    case 'sub': {
      const [left, right, combine] = [split(p), split(q), node.operation === 'add' ? add : sub];
      return { slope: combine(left.slope, right.slope), rest: combine(left.rest, right.rest) };
    }
    case 'neg':
      return both(split(p), neg);
    case 'mul': {
      const [line, factor] = lines.has(p) ? [p, q] : [q, p];
      return factor.pace < Pace.moving ? both(split(line), (part) => mul(part, factor)) : undefined;
    }
    case 'div':
      return q.pace < Pace.moving ? both(split(p), (part) => div(part, q)) : undefined;
    default:
      return undefined;
  }
}
