// The arguments of built-ins that take patterns.
import { Exhausted } from '../../graph/counters';
import { valueOf } from '../../graph/signal';
import { type PatternChoice, type Text, type Value, WrongKind } from '../../graph/value';
import { CompileError, LimitError, type Span } from '../../syntax/diagnostic';
import type { Parameter } from '../parameters';
import type { Amount, Rule } from './amounts';
import { chosenBy } from './joining';
import { readPattern } from './notation';
import type { Pattern } from './pattern';

/** Each level takes a few calls of the stack when the pattern is asked for its events. */
const MAX_DEPTH = 300;

const WANTED = 'a pattern in quotes, such as "c e g"';

/** Runs `work`, and if the build's steps run out meanwhile, blames the pattern at `span`. */
export function withinBudget<Result>(span: Span, work: () => Result): Result {
  try {
    return work();
  } catch (error) {
    if (!(error instanceof Exhausted)) throw error;
    throw new LimitError(
      span,
      'This pattern has too many steps to work out. Make it slower or simpler, or let fewer signals change it.',
    );
  }
}

function patternOf(value: Value, span: Span, subject: string, depth = 0): Pattern {
  if (value.type === 'string') return readPattern(value);
  if (value.type !== 'pattern') throw new WrongKind(span, subject, WANTED, value);
  const given = value as Pattern | PatternChoice;
  if (depth + ('query' in given ? given.depth : 0) > MAX_DEPTH)
    throw new LimitError(span, 'This pattern is changed too many times over.');
  if ('query' in given) return given;
  return chosenBy(
    given.which,
    given.options.map((option) => patternOf(option, span, subject, depth + 1)),
  );
}

/** A pattern, or text that is read as one. */
export const pattern = (): Parameter<Pattern> => ({
  kind: 'pattern',
  quoted: true,
  read: (value, span, subject) => withinBudget(span, () => patternOf(value, span, subject)),
});

/** The same, but text is left as it is. */
export const patternOrText = (): Parameter<Pattern | Text> => ({
  ...pattern(),
  read: (value, span, subject) => (value.type === 'string' ? value : pattern().read(value, span, subject)),
});

/** A fixed number, a signal or a pattern of numbers. */
export const amount = (rule: Rule, initial?: number): Parameter<Amount> => ({
  kind: 'number or pattern',
  ...(initial !== undefined && { absent: { value: initial, shown: String(initial) } }),
  read(value, span, subject) {
    if (value.type === 'string' || value.type === 'pattern') return pattern().read(value, span, subject);
    if (value.type !== 'number') throw new WrongKind(span, subject, 'a number or a pattern', value);
    const known = valueOf(value);
    if (known === undefined || rule.holds(known)) return known ?? value;
    throw new CompileError(span, `${rule.text}, but this is ${known}.`);
  },
});
