// The text of a pattern, as a value.
import { spend } from '../../graph/counters';
import type { Text } from '../../graph/value';
import { CompileError, LimitError } from '../../syntax/diagnostic';
import { type Notation, parsePattern, type Word } from '../../syntax/pattern';
import { hashOfNumbers, pairedNumbers } from '../kernels/hash';
import { fixInPatch, inPatch } from '../kernels/quoted';
import { type Amount, amountIn, anyNumber, by, type Rule, SPEED } from './amounts';
import { euclid, EUCLID_RULES } from './euclid';
import { opens } from './gates';
import { anyOf, combined, meeting, sequence, squeezed, stack, struct } from './joining';
import {
  eventOf,
  madeOf,
  mapEvents,
  NOWHERE,
  type Pattern,
  type PatternEvent,
  silence,
  steady,
} from './pattern';
import { fast, repeatCycles, slow } from './timing';
import { wordsIn } from './words';

const RANGE_END = anyNumber('Each end of a range');

/** Runs `work`, whose mistakes have places in the text of a pattern, and gives them their places in the patch. */
export function placing<Result>(source: Text, work: () => Result): Result {
  try {
    return work();
  } catch (error) {
    if (!(error instanceof CompileError) || error instanceof LimitError) throw error;
    const { fault } = error;
    throw new CompileError(inPatch(source, fault), fault.message, fault.fix && fixInPatch(source, fault.fix));
  }
}

export const notationOf = (source: Text): Notation => placing(source, () => parsePattern(source.text));

/** Chance follows from the text, so that all who play one pattern agree. */
export const seedOfText = ({ text }: Text): number =>
  Array.from(text).reduce((sum, letter) => (31 * sum + letter.codePointAt(0)!) % 1_000_003, 0);

export function readPattern(source: Text): Pattern {
  const notation = notationOf(source);
  const [root, own] = [new Reader(source, notation).read(notation), seedOfText(source)];
  return madeOf(
    [root],
    (from, to, { seed }) => root.query(from, to, { seed: pairedNumbers(seed, own), branch: 0 }),
    {
      seed: own,
    },
  );
}

class Reader {
  /** The copies of a step are one node. */
  private readonly known = new Map<Notation, Pattern>();
  private readonly off: ReadonlySet<Word>;

  constructor(
    private readonly source: Text,
    notation: Notation,
  ) {
    const words = wordsIn(notation);
    const open = opens(words);
    this.off = new Set(words.filter((_, i) => !open[i]));
  }

  read(node: Notation): Pattern {
    return this.known.get(node) ?? this.known.set(node, this.make(node)).get(node)!;
  }

  private make(node: Notation): Pattern {
    switch (node.kind) {
      case 'word':
        return steady(this.eventOf(node));
      case 'rest':
        return silence();
      case 'sequence':
      case 'turns': {
        const weights = node.steps.map(({ weight }) => weight);
        const steps = sequence(
          node.steps.map(({ pattern }) => this.read(pattern)),
          weights,
        );
        return slow(steps, node.kind === 'turns' ? weights.reduce((sum, weight) => sum + weight) : 1);
      }
      case 'layers':
        return stack(node.parts.map((part) => this.read(part)));
      case 'choice':
        return anyOf(node.parts.map((part) => this.read(part)));
      default:
        return this.mark(node, this.read(node.pattern));
    }
  }

  private mark(node: Extract<Notation, { pattern: Notation }>, pattern: Pattern): Pattern {
    switch (node.kind) {
      case 'faster':
      case 'slower': {
        const change = node.kind === 'faster' ? fast : slow;
        return by(this.amount(node.factor, SPEED), SPEED, (factor) => change(pattern, factor));
      }
      case 'meter':
        return by(this.amount(node.pace, SPEED), SPEED, (pace) => slow(pattern, node.length / pace));
      case 'repeat':
        return fast(repeatCycles(pattern, node.count), node.count);
      case 'chance':
        return mapEvents(
          pattern,
          (event, { seed }) => (hashOfNumbers(seed, node.place, event.key) < node.loss ? undefined : event),
          { endless: true },
        );
      case 'spread': {
        const [hits, steps, rotation] = node.terms.map((term, i) => this.amount(term, EUCLID_RULES[i]!));
        return struct(pattern, euclid(hits!, steps!, rotation ?? 0));
      }
      case 'suffix':
        return combined(pattern, this.read(node.other), (event, { text, suffixes }) => ({
          ...event,
          suffixes: [...event.suffixes, text, ...suffixes],
        }));
      case 'range':
        return ranges(pattern, this.read(node.other));
    }
  }

  private eventOf(word: Word): PatternEvent {
    const place = word.end > word.start ? inPatch(this.source, word) : NOWHERE;
    return { ...eventOf(word.text, place), off: this.off.has(word) };
  }

  /** A lone number is taken as one, which is quicker, and is not lit. */
  private amount(node: Notation, rule: Rule): Amount {
    if (node.kind === 'sequence' && node.steps.length === 1) return this.amount(node.steps[0]!.pattern, rule);
    return node.kind === 'word' ? amountIn(this.eventOf(node), rule) : this.read(node);
  }
}

/** Fills each event of `firsts` with the numbers from its own toward those of `lasts`. */
function ranges(firsts: Pattern, lasts: Pattern): Pattern {
  const counting = (first: number, last: number): Pattern => {
    const length = Math.floor(Math.abs(last - first)) + 1;
    spend(length);
    const steps = Array.from({ length }, (_, i) =>
      steady({ ...eventOf('', NOWHERE), added: i * Math.sign(last - first) }),
    );
    return sequence(steps, Array<number>(length).fill(1));
  };
  return squeezed(firsts, lasts, (first) =>
    madeOf([lasts], (from, to, chance) =>
      lasts.query(from, to, chance).flatMap((last) =>
        counting(amountIn(first, RANGE_END), amountIn(last, RANGE_END))
          .query(last.from, last.to, chance)
          .flatMap((step) => {
            const left = meeting(step, last, 1);
            const [begin, end] = [Math.max(step.begin, last.begin), Math.min(step.end, last.end)];
            return left ? { ...left, begin, end } : [];
          }),
      ),
    ),
  );
}
