// The text of a pattern to its tree. Spans count from the start of that text.
import type { Node } from 'ohm-js';
import { CompileError, type Span } from './diagnostic';
import { latinLetters, plainSigns } from './look-alikes';
import { checkBrackets, explainPattern } from './pattern-mistakes';
import grammar, { type PatternActionDict } from '../../grammar/pattern.ohm-bundle.js';

export interface Word extends Span {
  readonly kind: 'word';
  readonly text: string;
}

export interface Step {
  readonly pattern: Notation;
  readonly weight: number;
}

export type Notation =
  | Word
  | { readonly kind: 'rest' }
  /** In `turns`, each unit of weight takes a whole cycle. */
  | { readonly kind: 'sequence' | 'turns'; readonly steps: readonly Step[] }
  | { readonly kind: 'layers' | 'choice'; readonly parts: readonly Notation[] }
  | { readonly kind: 'faster' | 'slower'; readonly pattern: Notation; readonly factor: Notation }
  /** `place` tells it from the pattern's other chances. */
  | { readonly kind: 'chance'; readonly pattern: Notation; readonly loss: number; readonly place: number }
  /** Each cycle so many times in the time of one. Where plain copies of the step would do the same, it is those. */
  | { readonly kind: 'repeat'; readonly pattern: Notation; readonly count: number }
  /** A layer of `{ }`, which has `length` steps and plays `pace` of them in a cycle. */
  | { readonly kind: 'meter'; readonly pattern: Notation; readonly length: number; readonly pace: Notation }
  /** `a:b` and `a .. b`. */
  | { readonly kind: 'suffix' | 'range'; readonly pattern: Notation; readonly other: Notation }
  /** A Euclidean rhythm: hits, steps and rotation. */
  | { readonly kind: 'spread'; readonly pattern: Notation; readonly terms: readonly Notation[] };

const MAX_LENGTH = 4000;
const MAX_COPIES = 1024;
const MAX_CHANGES = 64;
/** Trees that are kept. Every keystroke compiles all of a patch's patterns again, and Ohm is slow. */
const KEPT = 128;

/** A step as it is being changed. `wraps` are its marks in order, and the last `!` came after `copiedAfter` of them. */
interface Draft {
  readonly wraps: readonly Wrap[];
  readonly weight: number;
  readonly copies: number;
  readonly copiedAfter: number;
}
type Wrap = (pattern: Notation) => Notation;
type Change = (draft: Draft) => Draft;

const spanOf = ({ source }: Node): Span => ({ start: source.startIdx, end: source.endIdx });
const tree = (node: Node): Notation => (node as Node & { tree(): Notation }).tree();
const several = (kind: 'layers' | 'choice', list: Node): Notation => {
  const parts = list.asIteration().children.map(tree);
  return parts.length === 1 ? parts[0]! : { kind, parts };
};

function amountOf(number: Node, absent: number, holds: (value: number) => boolean, rule: string): number {
  const value = number.sourceString ? Number(number.sourceString) : absent;
  if (!holds(value)) throw new CompileError(spanOf(number), `${rule}, but this is ${value}.`);
  return value;
}

const wrapping =
  (wrap: Wrap): Change =>
  (draft) => ({ ...draft, wraps: [...draft.wraps, wrap] });

/** Each number counts the step itself, so `a@3` is `a _ _`, and `a!3` is `a ! !`. */
const changes: PatternActionDict<Change> = {
  Change_faster: (_, factor) => wrapping((pattern) => ({ kind: 'faster', pattern, factor: tree(factor) })),
  Change_slower: (_, factor) => wrapping((pattern) => ({ kind: 'slower', pattern, factor: tree(factor) })),
  Change_suffix: (_, other) => wrapping((pattern) => ({ kind: 'suffix', pattern, other: tree(other) })),
  Change_range: (_, other) => wrapping((pattern) => ({ kind: 'range', pattern, other: tree(other) })),
  Change_spread: (_open, hits, _comma, steps, _commas, rotation, _spare, _close) =>
    wrapping((pattern) => ({
      kind: 'spread',
      pattern,
      terms: [hits, steps, ...rotation.children].map(tree),
    })),
  weight: (_, number) => (draft) => ({
    ...draft,
    weight:
      draft.weight - 1 + amountOf(number, 2, (value) => draft.weight + value > 1, 'A length must be above 0'),
  }),
  copies(_, number) {
    const rule = `A step can be repeated a whole number of times, from 1 to ${MAX_COPIES}`;
    const count = amountOf(
      number,
      2,
      (value) => Number.isInteger(value) && value >= 1 && value <= MAX_COPIES,
      rule,
    );
    return (draft) => {
      const copies = draft.copies - 1 + count;
      return { ...draft, copies, weight: copies, copiedAfter: draft.wraps.length };
    };
  },
  chance(mark, number) {
    const loss = amountOf(number, 0.5, (value) => value <= 1, 'A chance is from 0 to 1');
    return wrapping((pattern) => ({ kind: 'chance', pattern, loss, place: mark.source.startIdx }));
  },
};

function stepsOf(step: Node): Step[] {
  const [item, list] = step.children as [Node, Node];
  if (list.children.length > MAX_CHANGES)
    throw new CompileError(spanOf(step), `A step may have ${MAX_CHANGES} marks after it, and this has more.`);
  const { wraps, weight, copies, copiedAfter } = list.children.reduce<Draft>(
    (draft, change) => (change as Node & { change(): Change }).change()(draft),
    { wraps: [], weight: 1, copies: 1, copiedAfter: 0 },
  );
  const wrapped = (pattern: Notation, some: readonly Wrap[]): Notation =>
    some.reduce((inner, wrap) => wrap(inner), pattern);
  const [once, later] = [wrapped(tree(item), wraps.slice(0, copiedAfter)), wraps.slice(copiedAfter)];
  const each = wrapped(once, later);
  if (copies === 1 || repeatsAlike(each, once))
    return Array<Step>(copies).fill({ pattern: each, weight: weight / copies });
  return [{ pattern: wrapped({ kind: 'repeat', pattern: once, count: copies }, later), weight }];
}

/** Whether the marks that made `marked` of `step` do the same to each copy as to all the copies together. */
function repeatsAlike(marked: Notation, step: Notation): boolean {
  if (marked === step) return true;
  if (marked.kind === 'chance') return repeatsAlike(marked.pattern, step);
  const isWholeSpeed =
    marked.kind === 'faster' && marked.factor.kind === 'word' && /^\d+$/.test(marked.factor.text);
  return isWholeSpeed && step.kind === 'word' && repeatsAlike(marked.pattern, step);
}

const lengthOf = (pattern: Notation): number =>
  pattern.kind === 'sequence' ? pattern.steps.reduce((sum, { weight }) => sum + weight, 0) : 1;

/** The layers of `{ }` keep one pace, which unless it is given is that of the first. */
function inMeter(inside: Notation, given: Notation | undefined, span: Span): Notation {
  const layers = inside.kind === 'layers' ? inside.parts : [inside];
  const pace = given ?? {
    kind: 'word',
    text: String(lengthOf(layers[0]!)),
    start: span.start,
    end: span.start,
  };
  const parts = layers.map((pattern): Notation => ({
    kind: 'meter',
    pattern,
    length: lengthOf(pattern),
    pace,
  }));
  return { kind: 'layers', parts };
}

/** The outermost steps, in each layer and each choice, come a cycle apart. */
function inTurns(pattern: Notation): Notation {
  if (pattern.kind === 'layers' || pattern.kind === 'choice')
    return { ...pattern, parts: pattern.parts.map(inTurns) };
  return pattern.kind === 'sequence' ? { ...pattern, kind: 'turns' } : pattern;
}

const semantics = grammar
  .createSemantics()
  .addOperation('change', changes)
  .addOperation<Notation>('tree', {
    Layers: (list) => several('layers', list),
    Choice: (list) => several('choice', list),
    Feet(list) {
      const steps = list.asIteration().children.map((foot) => ({ pattern: tree(foot), weight: 1 }));
      return steps.length === 1 ? steps[0]!.pattern : { kind: 'sequence', steps };
    },
    Steps: (_, steps) => ({ kind: 'sequence', steps: steps.children.flatMap(stepsOf) }),
    Item_group: (_open, layers, _close) => tree(layers),
    Item_turns: (_open, layers, _close) => inTurns(tree(layers)),
    Item_meter: (open, layers, _close, _percent, pace) =>
      inMeter(tree(layers), pace.children.map(tree)[0], spanOf(open)),
    rest: (_) => ({ kind: 'rest' }),
    word: (parts) => ({ kind: 'word', text: parts.sourceString, ...spanOf(parts) }),
  });

const trees = new Map<string, Notation>();

/** Throws CompileError. */
export function parsePattern(text: string): Notation {
  const known = trees.get(text);
  if (known) return known;
  if (text.length > MAX_LENGTH)
    throw new CompileError(
      { start: 0, end: text.length },
      `A pattern may have ${MAX_LENGTH} characters, and this has ${text.length}.`,
    );
  // A cross is a hit where it begins a step, and elsewhere a speed.
  const plain = latinLetters(plainSigns(text.replace(/(?<![^\s[<,|])×(?! ?[\d<[])/g, 'x')));
  checkBrackets(plain);
  const match = grammar.match(plain);
  if (match.failed()) throw explainPattern(plain, match.getRightmostFailurePosition());
  if (trees.size === KEPT) trees.delete(trees.keys().next().value!);
  return trees.set(text, (semantics(match) as { tree(): Notation }).tree()).get(text)!;
}
