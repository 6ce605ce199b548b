import {
  add,
  atMost,
  type Binary,
  div,
  equal,
  less,
  max,
  mod,
  mul,
  not,
  pow,
  sub,
} from '../graph/arithmetic';
import { pickShape, wrapIndex } from '../graph/choice';
import { spend } from '../graph/counters';
import { asPoint, zipShapes } from '../graph/point';
import { signal, type Signal, valueOf } from '../graph/signal';
import {
  expectConstant,
  expectNumber,
  expectShape,
  list,
  type PatternChoice,
  type Value,
  WrongKind,
} from '../graph/value';
import { CompileError, LimitError, type Span, spanning } from '../syntax/diagnostic';
import type { Arithmetic, Chain, Comparator, Name, Operator } from '../syntax/tree';
import { MAX_LIST } from './limits';

/** A value, and the text that it came from. */
export interface Written {
  readonly value: Value;
  readonly span: Span;
}

const ARITHMETIC: Readonly<Record<Arithmetic, Binary>> = {
  '+': add,
  '-': sub,
  '*': mul,
  '/': div,
  '%': mod,
  '^': pow,
};

const COMPARISONS: Readonly<Record<Comparator, Binary>> = {
  '<': less,
  '<=': atMost,
  '>': (p, q) => less(q, p),
  '>=': (p, q) => atMost(q, p),
  '==': equal,
  '!=': (p, q) => not(equal(p, q)),
};

const isArithmetic = (operator: Operator): operator is Arithmetic => operator in ARITHMETIC;

/** Operands are asked for one at a time, so that each term's nodes stay together in the graph. */
export function chain({ operands, operators }: Chain, operandAt: (index: number) => Value): Value {
  const read = <Result>(i: number, expect: (value: Value, span: Span, subject: string) => Result): Result =>
    expect(operandAt(i), operands[i]!, `Each side of "${operators[Math.max(0, i - 1)]!}"`);
  const first = operators[0]!;

  if (first === '^') {
    return operands
      .map((_, i) => read(i, expectShape))
      .reduceRight((power, base) => zipShapes(base, power, pow));
  }
  if (isArithmetic(first)) {
    return operators.reduce(
      (left, operator, i) => zipShapes(left, read(i + 1, expectShape), ARITHMETIC[operator as Arithmetic]),
      read(0, expectShape),
    );
  }
  const numbers = operands.map((_, i) => read(i, expectNumber));
  if (first === 'and') return not(numbers.map(not).reduce(max));
  if (first === 'or') return not(numbers.map(not).reduce(mul));
  // As in mathematics, 0 < u < 0.5 says both.
  return operators
    .map((operator, i) => COMPARISONS[operator as Comparator](numbers[i]!, numbers[i + 1]!))
    .reduce(mul);
}

export function range(first: Written, last: Written): Value {
  const [from, to] = [first, last].map(({ value, span }) => {
    const end = expectConstant(value, span, 'Each end of a range');
    if (!Number.isInteger(end))
      throw new CompileError(span, `Each end of a range must be whole, but this is ${end}.`);
    return end;
  }) as [number, number];
  const length = Math.abs(to - from) + 1;
  checkLength(length, spanning(first.span, last.span));
  return list(Array.from({ length }, (_, i) => signal(from + i * Math.sign(to - from))));
}

export function checkLength(length: number, span: Span): void {
  if (length > MAX_LIST) {
    const [limit, actual] = [MAX_LIST, length].map((count) => count.toLocaleString('en'));
    throw new LimitError(
      span,
      `A list may have ${limit!} items, but this has ${actual!}. For many copies, use repeat.`,
    );
  }
}

export function index(target: Written, position: Written): Value {
  if (target.value.type !== 'list') {
    throw new WrongKind(target.span, 'What stands before "["', 'a list', target.value);
  }
  const { items } = target.value;
  if (items.length === 0)
    throw new CompileError(target.span, 'This list is empty, so there is nothing to take from it.');
  const wrapped = wrapIndex(expectNumber(position.value, position.span, 'An index'), items.length);
  const known = valueOf(wrapped);
  return known === undefined ? pick(items, wrapped, target.span) : (items[known] ?? items[0]!);
}

/** One of several values, chosen at each sample. Lists of one length are chosen item by item. */
export function pick(options: readonly Value[], which: Signal, span: Span): Value {
  spend(options.length / 4);
  const [first] = options;
  if (first?.type === 'list') {
    const rows = options.map((option) => (option.type === 'list' ? option.items : []));
    if (rows.some(({ length }) => length !== first.items.length)) {
      throw new CompileError(
        span,
        'Lists that are chosen between while the patch plays must be of one length.',
      );
    }
    return list(
      first.items.map((_, i) =>
        pick(
          rows.map((row) => row[i]!),
          which,
          span,
        ),
      ),
    );
  }
  if (options.every(({ type }) => type === 'string' || type === 'pattern'))
    return { type: 'pattern', options, which } as PatternChoice;
  return pickShape(
    options.map((option) => expectShape(option, span, 'What is chosen while the patch plays')),
    which,
  );
}

export function field({ value, span }: Written, name: Name): Signal {
  if (name.name !== 'x' && name.name !== 'y' && name.name !== 'z') {
    const advice =
      value.type === 'list' ? 'For the size of a list, write length(list).' : 'A point has .x, .y and .z.';
    throw new CompileError(name, `There is no ".${name.name}". ${advice}`);
  }
  if (value.type !== 'point')
    throw new WrongKind(span, `What stands before ".${name.name}"`, 'a point', value);
  return asPoint(value)[name.name];
}
