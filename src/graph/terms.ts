// Takes a signal apart into products, so that a frequency such as `f * (i + 1)` can be run as an oscillator at f.
import { div, mul, neg } from './arithmetic';
import { operate } from './fold';
import { COUNTING, type Operation } from './operations';
import { isOperation, signal, type Signal } from './signal';

/** The product of something that varies and something that does not. */
export interface Term {
  readonly factor: Signal;
  readonly scale: Signal;
}

export const MAX_TERMS = 8;
/** Operations that are looked through. */
const MAX_DEPTH = 8;

/** Terms that add up to `node`. What cannot be taken apart is a factor, whatever is in it. */
export function termsOf(node: Signal, varies: (node: Signal) => boolean, depth = MAX_DEPTH): Term[] {
  if (!varies(node)) return [{ factor: signal(1), scale: node }];
  const terms = depth > 0 ? takeApart(node, (part) => termsOf(part, varies, depth - 1)) : undefined;
  return terms && terms.length <= MAX_TERMS ? terms : [{ factor: node, scale: signal(1) }];
}

function takeApart(node: Signal, split: (part: Signal) => Term[]): Term[] | undefined {
  if (node.kind !== 'operation') return undefined;
  const [p, q, r] = node.inputs as [Signal, Signal, Signal];
  const negated = (part: Signal): Term[] =>
    split(part).map(({ factor, scale }) => ({ factor, scale: neg(scale) }));
  switch (node.operation) {
    case 'add':
      return [...split(p), ...split(q)];
    case 'sub':
      return [...split(p), ...negated(q)];
    case 'neg':
      return negated(p);
    case 'mul': {
      const others = split(q);
      return split(p).flatMap((term) =>
        others.map(({ factor, scale }) => ({
          factor: mul(term.factor, factor),
          scale: mul(term.scale, scale),
        })),
      );
    }
    case 'div': {
      const divisors = split(q);
      const { factor, scale } = divisors.length === 1 ? divisors[0]! : { factor: q, scale: 1 };
      return split(p).map((term) => ({ factor: div(term.factor, factor), scale: div(term.scale, scale) }));
    }
    case 'select':
    case 'slot':
      return [
        ...split(q).map(({ factor, scale }) => ({ factor: operate('select', p, factor, 0), scale })),
        ...split(r).map(({ factor, scale }) => ({ factor: operate('select', p, 0, factor), scale })),
      ];
    default:
      return undefined;
  }
}

/** Their results are whole if their operands are. */
const KEEPING: Operation[] = ['add', 'sub', 'mul', 'neg', 'abs', 'min', 'max', 'mod', 'select', 'slot'];

/** Whether a signal is sure to be a whole number. Whole turns of a phase that it multiplies then change nothing. */
export function isWhole(node: Signal, known?: Signal, depth = MAX_DEPTH): boolean {
  if (node.kind === 'constant') return Number.isInteger(node.value);
  if (node.kind === 'table') return [...node.values].every(Number.isInteger);
  if (node.kind !== 'operation') return node === known;
  if (isOperation(node, ...COUNTING)) return true;
  // A choice is as whole as its two sides, whatever its condition.
  return (
    depth > 0 &&
    isOperation(node, ...KEEPING) &&
    node.inputs.slice(-2).every((input) => isWhole(input, known, depth - 1))
  );
}
