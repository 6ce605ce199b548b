import { CURRENT, type Cycle, cycleAt } from '../graph/cycle';
import { asPoint, type Point, type Shape } from '../graph/point';
import { signal, type Signal, valueOf } from '../graph/signal';
import { expectConstant, expectNumber, expectShape, type Value, WrongKind } from '../graph/value';
import { CompileError, type Span } from '../syntax/diagnostic';

export interface Parameter<Read> {
  /** What it takes, for people. */
  readonly kind: string;
  /** Checks an argument and gives it the form that `build` wants. `subject` names it for a message. */
  readonly read: (value: Value, span: Span, subject: string) => Read;
  /** What it is when left out, and how that is written. Without this it is required. */
  readonly absent?: { readonly value: Read; readonly shown?: string };
  /** The words that it may be, if it is a choice. */
  readonly words?: readonly string[];
  /** Whether it takes text of the patch's own choosing. */
  readonly quoted?: boolean;
  /** A second name that it answers to. */
  readonly alias?: string;
  /** Only by name, or as all the remaining arguments. */
  readonly passing?: 'named' | 'rest';
}

interface NumberOptions {
  readonly default?: number;
  readonly unit?: string;
  /** Checked where the number is known at compile time. */
  readonly min?: number;
}

export function number({ default: initial, unit, min = -Infinity }: NumberOptions = {}): Parameter<Signal> {
  return {
    kind: unit ?? 'number',
    ...(initial !== undefined && { absent: { value: signal(initial), shown: String(initial) } }),
    read(value, span, subject) {
      const given = expectNumber(value, span, subject);
      const known = valueOf(given) ?? min;
      if (known < min) throw new CompileError(span, `${subject} must be ${min} or more, but it is ${known}.`);
      return given;
    },
  };
}

/** In radians, with a default that is shown in degrees. */
export const angle = (degrees: number): Parameter<Signal> => ({
  ...number({ unit: 'radians' }),
  absent: { value: signal((degrees / 180) * Math.PI), shown: degrees === 0 ? '0' : `${degrees}deg` },
});

/** A number that must be known when the patch compiles. */
export function fixed(initial?: number): Parameter<number> {
  return {
    kind: 'fixed number',
    ...(initial !== undefined && { absent: { value: initial, shown: String(initial) } }),
    read: expectConstant,
  };
}

export const whole = (initial: number, least: number, most: number): Parameter<number> => ({
  ...fixed(initial),
  read(value, span, subject) {
    const given = expectConstant(value, span, subject);
    if (Number.isInteger(given) && given >= least && given <= most) return given;
    throw new CompileError(
      span,
      `${subject} must be a whole number from ${least} to ${most}, but it is ${given}.`,
    );
  },
});

export function optional<Read>(parameter: Parameter<Read>): Parameter<Read | undefined> {
  return { ...parameter, absent: { value: undefined } };
}

/** A number or a point, as it is. */
export const shape = (): Parameter<Shape> => ({ kind: 'shape', read: expectShape });

export const point = (): Parameter<Point> => ({
  kind: 'point',
  read: (value, span, subject) => asPoint(expectShape(value, span, subject)),
});

export const anything = (kind: string): Parameter<Value> => ({ kind, read: (value) => value });

/** The optional `freq` of every wave and shape. */
export const cycle = (): Parameter<Cycle> => ({
  kind: 'hertz',
  absent: { value: CURRENT },
  read: (value, span, subject) => cycleAt(expectNumber(value, span, subject)),
});

export function listOf<Item>(item: Parameter<Item>): Parameter<Item[]> {
  return {
    kind: `list of ${item.kind}s`,
    read(value, span, subject) {
      if (value.type !== 'list')
        throw new WrongKind(span, subject, 'a list, such as [1, 2, 3] or 1..8', value);
      return value.items.map((each) => item.read(each, span, `Each item in t${subject.slice(1)}`));
    },
  };
}

/** A function of one value, whose result is checked as `result`. */
export function callback<Result>(
  example: string,
  result: Parameter<Result>,
): Parameter<(value: Value) => Result> {
  return {
    kind: example,
    read(callee, span, subject) {
      if (callee.type !== 'function')
        throw new WrongKind(span, subject, `a function, such as ${example}`, callee);
      return (value) => result.read(callee.call([{ value, span }], span), span, "This function's result");
    },
  };
}

export function text(kind: string): Parameter<string> {
  return {
    kind,
    quoted: true,
    read(value, span, subject) {
      if (value.type !== 'string') throw new WrongKind(span, subject, `a ${kind} in quotes`, value);
      return value.text;
    },
  };
}

export function oneOf<const Word extends string>(words: readonly Word[], initial: Word): Parameter<Word> {
  const quoted = words.map((word) => `"${word}"`);
  const kind = `${quoted.slice(0, -1).join(', ')} or ${quoted.at(-1)!}`;
  return {
    kind,
    words,
    absent: { value: initial, shown: `"${initial}"` },
    read(value, span, subject) {
      if (value.type !== 'string') throw new WrongKind(span, subject, kind, value);
      const word = words.find((each) => each === value.text);
      if (word === undefined)
        throw new CompileError(span, `${subject} must be ${kind}, not "${value.text}".`);
      return word;
    },
  };
}
