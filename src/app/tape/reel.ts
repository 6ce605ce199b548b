import { effect, signal, untracked } from '@preact/signals';
import type { Speakers } from '../../audio/speakers';
import { openTapeOutput, type TapeOutput } from '../../audio/tape-output';
import type { Action } from '../../audio/transport';
import { viewOf } from '../../formats/sound/channels';
import { NoDecoder } from '../../formats/sound/codec';
import type { SampleSink } from '../../scope/playout';
import type { Feed } from '../display';
import type { Instrument } from '../instrument';
import { Deck } from './deck';
import type { Facts } from './protocol';
import { Reader } from './reader';

const NO_SOUND =
  'The sound could not be loaded, so the file plays in silence. Check the connection, then reload the page.';

/** A sound file on the instrument. It follows the instrument's transport, and sounds through its speakers. */
export class Reel implements Feed {
  readonly seconds = signal(0);
  readonly loops = signal(true);
  readonly thirdIsBrightness = signal(false);
  /** Why the file cannot be heard, though it can be read. */
  readonly trouble = signal<string | undefined>(undefined);
  readonly view: Feed['view'];
  private readonly deck: Deck;
  private endings: (() => void)[] = [];

  /** Rejects with FormatError. */
  static async load(file: File, instrument: Instrument): Promise<Reel> {
    const from = async (content: Blob): Promise<Reel> => {
      const reader = new Reader(content);
      return new Reel(file, content, await reader.opened, reader, instrument);
    };
    return from(file).catch(async (error: unknown) => {
      if (!(error instanceof NoDecoder)) throw error;
      return from(await (await import('../../audio/decode-whole')).decodeWhole(file, error.codec));
    });
  }

  private constructor(
    readonly file: File,
    /** What a worker can read: the file, or its WAV where the browser could only decode it whole. */
    readonly content: Blob,
    readonly facts: Facts,
    readonly reader: Reader,
    private readonly instrument: Instrument,
  ) {
    this.view = viewOf(facts.channels);
    this.deck = new Deck(facts, reader.fetch);
  }

  mount(): void {
    const { deck, instrument } = this;
    this.reader.onTick = () => {
      deck.advance(performance.now());
      this.report();
    };
    this.endings = [
      this.loops.subscribe((loops) => deck.setLooping(loops)),
      this.thirdIsBrightness.subscribe((thirdIsBrightness) =>
        deck.setWiring({ thirdIsBrightness }, performance.now()),
      ),
      this.reader.failure.subscribe((failure) => failure && instrument.act('stop')),
      effect(() => {
        const speakers = instrument.amplifier.speakers.value;
        return speakers && untracked(() => this.connect(speakers));
      }),
    ];
  }

  /** Call it when the instrument has done the same. */
  act(action: Action): void {
    this.deck.setMotion(this.instrument.motion.peek(), performance.now());
    if (action === 'restart' || action === 'stop') this.seek(0);
  }

  seek(seconds: number): void {
    this.deck.seek(seconds, performance.now());
    this.report();
  }

  draw(frameTime: number, sink: SampleSink): void {
    this.deck.draw(frameTime, sink);
    this.report();
    // Only a frame ends the file, so that its last samples are drawn. The sound has ended by itself.
    if (this.deck.ended) this.instrument.act('stop');
  }

  close(): void {
    for (const end of this.endings) end();
    this.reader.close();
  }

  private report(): void {
    this.seconds.value = this.deck.seconds;
  }

  /** Returns the way to disconnect. */
  private connect(speakers: Speakers): () => void {
    let wanted = true;
    let output: TapeOutput | undefined;
    openTapeOutput(speakers).then(
      (opened) => {
        output = opened;
        this.trouble.value = undefined;
        if (wanted) this.deck.setOutput(output, performance.now());
        else output.close();
      },
      () => wanted && (this.trouble.value = NO_SOUND),
    );
    return () => {
      wanted = false;
      this.deck.setOutput(undefined, performance.now());
      output?.close();
    };
  }
}
