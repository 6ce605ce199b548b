// The numbers that shape a pattern, as the 2 of fast(p, 2) does. Each may be fixed, a pattern, or a signal.
import { search } from '../../graph/choice';
import { rangeOf } from '../../graph/ranges';
import { isOperation, signal, type Signal } from '../../graph/signal';
import { CompileError } from '../../syntax/diagnostic';
import { chosenBy, varying } from './joining';
import { eventOf, NOWHERE, type Pattern, type PatternEvent, steady } from './pattern';
import { numberIn } from './words';

export type Amount = number | Pattern | Signal;

export const isSignal = (amount: Amount): amount is Signal =>
  typeof amount !== 'number' && amount.type === 'number';

/** What an amount may be. */
export interface Rule {
  /** As in "A speed must be a number". */
  readonly text: string;
  readonly holds: (amount: number) => boolean;
  /** The rising values that a signal is rounded to. Each has its own events, so they are few. */
  readonly grid: readonly number[];
}

/** From `least` to `most`, with so many in each unit. */
export const evenly = (least: number, most: number, each = 1): number[] =>
  Array.from({ length: (most - least) * each + 1 }, (_, i) => (least * each + i) / each);

export const anyNumber = (subject: string, grid: readonly number[] = []): Rule => ({
  text: `${subject} must be a number`,
  holds: Number.isFinite,
  grid,
});

export const wholeNumbers = (subject: string, least: number, most: number, grid: number[] = []): Rule => ({
  text: `${subject} must be whole, from ${least} to ${most}`,
  holds: (amount) => Number.isInteger(amount) && amount >= least && amount <= most,
  grid,
});

export const SPEED = anyNumber('A speed', [0, 1 / 8, ...evenly(0.25, 4, 4), ...evenly(5, 16)]);

/** The number of an event in a pattern of amounts. */
export function amountIn(event: PatternEvent, rule: Rule): number {
  if (event.addedSignals.length > 0)
    throw new CompileError(event.place, 'A pattern of amounts cannot have a signal added to it.');
  const amount = (numberIn(event) ?? NaN) + event.added;
  if (rule.holds(amount)) return amount;
  throw new CompileError(
    event.place,
    `${rule.text}, but this is ${Number.isNaN(amount) ? event.text : amount}.`,
  );
}

/** The most values that a signal is seen to choose among. */
const MAX_CHOICES = 16;

/** The values of a signal that only chooses among a few constants. */
function choicesOf(root: Signal): number[] | undefined {
  const values = new Set<number>();
  const nodes = new Set([root]);
  for (const node of nodes) {
    if (node.kind === 'constant') values.add(node.value);
    else if (node.kind === 'table' && node.values.length < 1024)
      for (const value of node.values) values.add(value);
    else if (isOperation(node, 'select')) nodes.add(node.inputs[1]!).add(node.inputs[2]!);
    else return undefined;
    if (values.size > MAX_CHOICES) return undefined;
  }
  return [...values].sort((p, q) => p - q);
}

/** The values of the grid that a signal may be nearest to. */
function reachedBy(amount: Signal, grid: readonly number[]): number[] {
  const [low, high] = rangeOf(amount);
  return grid.filter(
    (value, i) =>
      !((value + (grid[i + 1] ?? Infinity)) / 2 <= low || (value + (grid[i - 1] ?? -Infinity)) / 2 > high),
  );
}

/** An amount as a pattern of numbers. */
export function asPattern(amount: Amount, rule: Rule): Pattern {
  const constant = (value: number): Pattern => steady(eventOf(String(value), NOWHERE));
  if (typeof amount === 'number') return constant(amount);
  if (amount.type === 'pattern') return amount;
  const choices = choicesOf(amount);
  const values = choices?.every(rule.holds) ? choices : reachedBy(amount, rule.grid);
  const halfways = values.map((value, i) => signal((value + (values[i - 1] ?? value - 1)) / 2));
  return chosenBy(search(halfways, amount), values.map(constant), true);
}

/** What `make` gives for the amount, as that changes. */
export const by = (amount: Amount, rule: Rule, make: (amount: number) => Pattern): Pattern =>
  typeof amount === 'number'
    ? make(amount)
    : varying(asPattern(amount, rule), (event) => amountIn(event, rule), make);
