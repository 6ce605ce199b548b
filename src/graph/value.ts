import { CompileError, type Span } from '../syntax/diagnostic';
import type { Name } from '../syntax/tree';
import { spend } from './counters';
import { blend, CHANNELS, type Point, type Shape } from './point';
import type { Signal } from './signal';
import type { Timeline } from './timeline';

export interface List {
  readonly type: 'list';
  readonly items: readonly Value[];
}

export interface Text {
  readonly type: 'string';
  readonly text: string;
  /** Where it is written, quotes and all. */
  readonly span: Span;
}

export interface GivenArgument {
  readonly label?: Name | undefined;
  readonly value: Value;
  readonly span: Span;
}

export interface Callable {
  readonly type: 'function';
  /** Missing for a function written in place. */
  readonly name: string | undefined;
  readonly call: (args: readonly GivenArgument[], span: Span) => Value;
}

/** Data for the scope that is too large to travel with the samples, by the option that takes it. Null is none. */
export type Assets = Readonly<Record<string, ArrayBufferView | null>>;

/** A statement that is drawn or heard. */
export interface Line {
  readonly shape: Shape;
  readonly span: Span;
  /** Dims a drawn number, which has no light of its own. */
  readonly light?: Signal;
}

/** What the statements of a patch have given, before it is joined into outputs. */
export interface Draft {
  drawn: Line[];
  heard: Line[];
  readonly settings: Map<string, Signal>;
  readonly assets: Record<string, Assets[string]>;
  /** How many times the sample rate the patch runs at. */
  oversample: number;
  /** It is asked for once the outputs are finished. */
  timeline?: () => Timeline | undefined;
  /** Seconds that a jump takes. */
  jump?: Signal;
}

/** What a call such as `screen(...)` gives. It stands on a line of its own, and is not drawn. */
export interface Directive {
  readonly type: 'directive';
  readonly name: string;
  readonly apply: (draft: Draft) => void;
}

/** Steps in time. Only library/pattern/ looks inside one. */
export interface PatternValue {
  readonly type: 'pattern';
}

/** One of some patterns, or of texts that are read as patterns, chosen while the patch plays. */
export interface PatternChoice extends PatternValue {
  readonly options: readonly Value[];
  readonly which: Signal;
}

/** It takes the place of a picture's file. */
export interface WebcamValue {
  readonly type: 'webcam';
  readonly mirrored: boolean;
}

export type Value = Signal | Point | List | Text | Callable | Directive | PatternValue | WebcamValue;

export const list = (items: readonly Value[]): List => ({ type: 'list', items });

const NAMES: Readonly<Record<Exclude<Value['type'], 'directive'>, string>> = {
  number: 'a number',
  point: 'a point',
  list: 'a list',
  string: 'text',
  function: 'a function',
  pattern: 'a pattern',
  webcam: 'the webcam, for image or raster',
};

/** A value of the wrong kind. `subject` names what needed it: `"+"`, or `The freq of circle`. */
export class WrongKind extends CompileError {
  constructor(
    span: Span,
    subject: string,
    readonly wanted: string,
    readonly found: Value,
  ) {
    const kind = found.type === 'directive' ? `a ${found.name} statement` : NAMES[found.type];
    super(span, `${subject} must be ${wanted}, but this is ${kind}.`);
  }
}

export function expectNumber(value: Value, span: Span, subject: string): Signal {
  if (value.type !== 'number') throw new WrongKind(span, subject, 'a number', value);
  return value;
}

export function expectShape(value: Value, span: Span, subject: string): Shape {
  if (value.type === 'number' || value.type === 'point') return value;
  throw new WrongKind(span, subject, 'a number or a shape', value);
}

/** A number that is known when the patch compiles. */
export function expectConstant(value: Value, span: Span, subject: string): number {
  const number = expectNumber(value, span, subject);
  if (number.kind !== 'constant') {
    throw new CompileError(
      span,
      `${subject} must be a fixed number, but this one can change while the patch plays.`,
    );
  }
  if (!Number.isFinite(number.value))
    throw new CompileError(span, `${subject} must be finite, but it is ${number.value}.`);
  return number.value;
}

export function signalsOf(shape: Shape): Signal[] {
  return shape.type === 'number' ? [shape] : CHANNELS.map((channel) => shape[channel]);
}

export function mapSignals(shape: Shape, map: (signal: Signal) => Signal): Shape {
  spend(1);
  return shape.type === 'number' ? map(shape) : blend([shape], ([only]) => map(only!));
}
