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
  readonly pattern: Pattern;
  readonly weight: number;
}

export type Pattern =
  | Word
  | { readonly kind: 'rest' }
  /** In `turns`, each unit of weight takes a whole cycle. */
  | { readonly kind: 'sequence' | 'turns'; readonly steps: readonly Step[] }
  | { readonly kind: 'layers' | 'choice'; readonly parts: readonly Pattern[] }
  | { readonly kind: 'faster' | 'slower'; readonly pattern: Pattern; readonly factor: Pattern }
  /** `place` tells it from the pattern's other chances. */
  | { readonly kind: 'chance'; readonly pattern: Pattern; readonly loss: number; readonly place: number }
  /** A Euclidean rhythm: hits, steps and rotation. */
  | { readonly kind: 'spread'; readonly pattern: Pattern; readonly terms: readonly Pattern[] };

const MAX_LENGTH = 4000;
const MAX_COPIES = 1024;
const MAX_CHANGES = 64;
/** Trees that are kept. Every keystroke compiles all of a patch's patterns again, and Ohm is slow. */
const KEPT = 128;

/** A step as it is being changed. */
type Draft = Step & { readonly copies: number };
type Change = (draft: Draft) => Draft;

const spanOf = ({ source }: Node): Span => ({ start: source.startIdx, end: source.endIdx });
const tree = (node: Node): Pattern => (node as Node & { tree(): Pattern }).tree();
const several = (kind: 'layers' | 'choice', list: Node): Pattern => {
  const parts = list.asIteration().children.map(tree);
  return parts.length === 1 ? parts[0]! : { kind, parts };
};

function amountOf(number: Node, absent: number, holds: (value: number) => boolean, rule: string): number {
  const value = number.sourceString ? Number(number.sourceString) : absent;
  if (!holds(value)) throw new CompileError(spanOf(number), `${rule}, but this is ${value}.`);
  return value;
}

const wrapping =
  (wrap: (pattern: Pattern) => Pattern): Change =>
  (draft) => ({ ...draft, pattern: wrap(draft.pattern) });

/** Each number counts the step itself, so `a@3` is `a _ _`, and `a!3` is `a ! !`. */
const changes: PatternActionDict<Change> = {
  Change_faster: (_, factor) => wrapping((pattern) => ({ kind: 'faster', pattern, factor: tree(factor) })),
  Change_slower: (_, factor) => wrapping((pattern) => ({ kind: 'slower', pattern, factor: tree(factor) })),
  Change_spread: (_open, hits, _comma, steps, _commas, rotation, _close) =>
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
    return (draft) => ({ ...draft, copies: draft.copies - 1 + count });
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
  const { copies, ...changed } = list.children.reduce<Draft>(
    (draft, change) => (change as Node & { change(): Change }).change()(draft),
    { pattern: tree(item), weight: 1, copies: 1 },
  );
  return Array<Step>(copies).fill(changed);
}

/** The outermost steps, in each layer and each choice, come a cycle apart. */
function inTurns(pattern: Pattern): Pattern {
  if (pattern.kind === 'layers' || pattern.kind === 'choice')
    return { ...pattern, parts: pattern.parts.map(inTurns) };
  return pattern.kind === 'sequence' ? { ...pattern, kind: 'turns' } : pattern;
}

const semantics = grammar
  .createSemantics()
  .addOperation('change', changes)
  .addOperation<Pattern>('tree', {
    Layers: (list) => several('layers', list),
    Choice: (list) => several('choice', list),
    Steps: (steps) => ({ kind: 'sequence', steps: steps.children.flatMap(stepsOf) }),
    Item_group: (_open, layers, _close) => tree(layers),
    Item_turns: (_open, layers, _close) => inTurns(tree(layers)),
    rest: (_) => ({ kind: 'rest' }),
    word: (parts) => ({ kind: 'word', text: parts.sourceString, ...spanOf(parts) }),
  });

const trees = new Map<string, Pattern>();

/** Throws CompileError. */
export function parsePattern(text: string): Pattern {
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
  return trees.set(text, (semantics(match) as { tree(): Pattern }).tree()).get(text)!;
}
