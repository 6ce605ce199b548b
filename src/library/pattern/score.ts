// The layers of a pattern, for seq, gate and chord: by a formula if it is text that has one, and else from its listing.
import { add, less, max, min, mul, select } from '../../graph/arithmetic';
import { pickSignal } from '../../graph/choice';
import { bars } from '../../graph/cycle';
import { type Operand, signal, type Signal, valueOf } from '../../graph/signal';
import { expectConstant, type Text } from '../../graph/value';
import { CompileError, type Span } from '../../syntax/diagnostic';
import type { Notation, Word } from '../../syntax/pattern';
import type { Context } from '../builtin';
import { paired, seedOf } from '../kernels/hash';
import { inPatch } from '../kernels/quoted';
import { remember } from '../kernels/state';
import { type Event, Formula, hasFormula } from './formula';
import { opens } from './gates';
import { listEvents, type Listing } from './listing';
import { notationOf, readPattern, seedOfText } from './notation';
import { withinBudget } from './parameters';
import type { Pattern, PatternEvent, Step } from './pattern';
import { perform } from './perform';
import type { NoteReader } from './voices';
import { mayRest, voicesIn, wordsIn } from './words';

const MAX_LAYERS = 16;

/** A pattern in a patch, played at one cycle per bar. */
export interface Score {
  readonly steps: readonly Step[];
  /** For each layer, what each of `reads` makes of the step that sounded last, or before any has, of the first. */
  held(reads: readonly ((note: NoteReader) => Signal)[]): Signal[][];
  /** Open for the first `width` of each step, in any layer. */
  gate(width: Signal): Signal;
}

function checkLayers(layers: number, span: Span): void {
  if (layers > MAX_LAYERS)
    throw new CompileError(
      span,
      `A pattern may play ${MAX_LAYERS} steps at once, and this plays ${layers}. For more, use play.`,
    );
}

export function scoreOf(source: Pattern | Text, seed: Signal, context: Context): Score {
  const span = context.spanOf('pattern');
  if (source.type === 'pattern') return new ListedScore(source, seed, context);
  const notation = notationOf(source);
  if (hasFormula(notation)) return new FormulaScore(source, notation, seed, context);
  return new ListedScore(
    withinBudget(span, () => readPattern(source)),
    seed,
    context,
  );
}

/** For a built-in with a `pattern` and a `seed`. */
export function listingOf(pattern: Pattern, seed: Signal, context: Context): Listing {
  expectConstant(seed, context.spanOf('seed'), 'The seed of this pattern');
  return listEvents(pattern, context.spanOf('pattern'), context, valueOf(seedOf(seed)));
}

class ListedScore implements Score {
  readonly steps: readonly PatternEvent[];
  private readonly listing: Listing;

  constructor(
    private readonly pattern: Pattern,
    seed: Signal,
    private readonly context: Context,
  ) {
    this.listing = listingOf(pattern, seed, context);
    this.steps = this.listing.events;
  }

  held(reads: readonly ((note: NoteReader) => Signal)[]): Signal[][] {
    const count = this.pattern.layers;
    checkLayers(count, this.context.spanOf('pattern'));
    const layers = Array.from({ length: count }, (_, layer) => layer);
    const voicesOf = (event: PatternEvent): number[] => layers.filter((layer) => (event.layers >> layer) & 1);
    return perform(this.listing, { count, voicesOf }, this.context).map(({ hold }) => reads.map(hold));
  }

  gate(width: Signal): Signal {
    const shares = new Map<Operand, Operand>();
    const narrowed = (legato: Operand): Operand => {
      const share = mul(legato, min(width, 1));
      return valueOf(share) ?? share;
    };
    const events = this.steps.map((event) => ({
      ...event,
      velocity: event.off ? 0 : event.velocity,
      legato: shares.get(event.legato) ?? shares.set(event.legato, narrowed(event.legato)).get(event.legato)!,
    }));
    return perform({ ...this.listing, events }, { joined: true }, this.context)
      .map(({ gate }) => gate)
      .reduce((any, next) => max(any, next));
  }
}

/** The value of the word at an index. A pattern that has only rests gives 0. */
const lookUp = (values: readonly number[], index: Signal): Signal =>
  values.length === 0 ? signal(0) : pickSignal(values.map(signal), index);

class FormulaScore implements Score {
  readonly steps: readonly Step[];
  private readonly words: readonly Word[];
  private readonly rests: boolean;
  /** One for each layer. */
  private readonly events: readonly Event[];

  constructor(
    source: Text,
    notation: Notation,
    seed: Signal,
    private readonly context: Context,
  ) {
    const layers = voicesIn(notation);
    checkLayers(layers, source.span);
    const formula = new Formula(notation, paired(seedOf(seed), seedOfText(source)));
    const time = bars();
    this.words = wordsIn(notation);
    this.steps = this.words.map((word) => ({
      text: word.text,
      suffixes: [],
      place: inPatch(source, word),
      added: 0,
    }));
    this.rests = mayRest(notation);
    this.events = Array.from({ length: layers }, (_, layer) => formula.at(time, layer));
  }

  held(reads: readonly ((note: NoteReader) => Signal)[]): Signal[][] {
    return this.events.map((event) => {
      const index = this.lastWord(event);
      const note: NoteReader = { number: (of) => lookUp(this.steps.map(of), index), added: () => signal(0) };
      return reads.map((read) => this.show(event, read(note)));
    });
  }

  gate(width: Signal): Signal {
    const heights = [0, ...opens(this.words).map(Number)];
    return this.events
      .map((event) =>
        this.show(event, select(less(event.progress, width), lookUp(heights, add(event.word, 1)), 0)),
      )
      .reduce((any, next) => max(any, next));
  }

  private lastWord({ word }: Event): Signal {
    if (!this.rests) return word;
    return min(
      remember('word', (last) => select(less(word, 0), last, word)),
      Math.max(this.words.length - 1, 0),
    );
  }

  /** Has the editor light the words of a layer as they sound, if `result` is used. */
  private show(event: Event, result: Signal): Signal {
    this.context.highlight({
      voice: this.events.indexOf(event),
      word: event.word,
      user: result,
      spans: this.steps.map(({ place }) => place),
    });
    return result;
  }
}
