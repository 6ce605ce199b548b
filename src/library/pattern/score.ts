import { less, min, select } from '../../graph/arithmetic';
import { bars } from '../../graph/cycle';
import type { Signal } from '../../graph/signal';
import type { Text } from '../../graph/value';
import { CompileError, LimitError } from '../../syntax/diagnostic';
import { parsePattern, type Word } from '../../syntax/pattern';
import type { Context } from '../builtin';
import { paired, seedOf } from '../kernels/hash';
import { fixInPatch, inPatch, placedText } from '../kernels/quoted';
import { remember } from '../kernels/state';
import type { Parameter } from '../parameters';
import { type Event, Query } from './query';
import { mayRest, voicesIn, wordsIn } from './words';

const MAX_VOICES = 16;

export const patternText = (): Parameter<Text> =>
  placedText('pattern', 'a pattern in quotes, such as "c e g"');

/** A pattern in a patch, played at one cycle per bar. */
export class Score {
  private readonly words: readonly Word[];
  private readonly rests: boolean;
  /** One for each voice. */
  readonly events: readonly Event[];

  /** Random choices are seeded only by the text and the seed, so that `seq` and `gate` of one pattern agree. */
  constructor(
    private readonly source: Text,
    seed: Signal,
    private readonly context: Context,
  ) {
    const pattern = this.placing(() => parsePattern(source.text));
    const voices = voicesIn(pattern);
    if (voices > MAX_VOICES)
      throw new CompileError(
        source.span,
        `A pattern may play ${MAX_VOICES} steps at once, and this plays ${voices}.`,
      );
    const own = Array.from(source.text).reduce(
      (sum, letter) => (31 * sum + letter.codePointAt(0)!) % 1_000_003,
      0,
    );
    const query = new Query(pattern, paired(seedOf(seed), own));
    const time = bars();
    this.words = wordsIn(pattern);
    this.rests = mayRest(pattern);
    this.events = this.placing(() => Array.from({ length: voices }, (_, voice) => query.at(time, voice)));
  }

  /** Maps each word to its meaning. If `meaning` throws a CompileError at a word, the error is given that word's place in the patch. */
  read<Meaning>(meaning: (word: Word) => Meaning): Meaning[] {
    return this.placing(() => this.words.map(meaning));
  }

  /** The word that sounded last in a voice, or before any has, the first of the pattern. */
  held({ word }: Event): Signal {
    if (!this.rests) return word;
    return min(
      remember('word', (last) => select(less(word, 0), last, word)),
      Math.max(this.words.length - 1, 0),
    );
  }

  /** Has the editor light the words of a voice as they sound, if `result` is used. */
  show(event: Event, result: Signal): Signal {
    this.context.highlight({
      voice: this.events.indexOf(event),
      word: event.word,
      user: result,
      spans: this.words.map((word) => inPatch(this.source, word)),
    });
    return result;
  }

  private placing<Result>(work: () => Result): Result {
    try {
      return work();
    } catch (error) {
      if (!(error instanceof CompileError) || error instanceof LimitError) throw error;
      const { fault } = error;
      throw new CompileError(
        inPatch(this.source, fault),
        fault.message,
        fault.fix && fixInPatch(this.source, fault.fix),
      );
    }
  }
}
