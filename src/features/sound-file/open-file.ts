import { effect, signal, untracked } from '@preact/signals';
import { type FileOutput, openFileOutput } from '../../audio/file-output';
import type { Speakers } from '../../audio/speakers';
import type { Action } from '../../audio/transport';
import { NoDecoder } from '../../formats/sound/codec';
import { viewOf } from '../../formats/sound/sound-file';
import type { Playback, Source } from '../../playback/playback';
import type { SampleSink } from '../../scope/playout';
import { FileClock } from './clock';
import type { Facts } from './protocol';
import { Reader } from './reader';

const NO_SOUND =
  'The sound could not be loaded, so the file plays in silence. Check the connection, then reload the page.';

/** A sound file as the playback's source. */
export class OpenFile implements Source {
  readonly seconds = signal(0);
  readonly loops = signal(true);
  readonly thirdIsBrightness = signal(false);
  /** Why the file cannot be heard, though it can be read. */
  readonly trouble = signal<string | undefined>(undefined);
  readonly view: Source['view'];
  private readonly clock: FileClock;
  private endings: (() => void)[] = [];

  /** Rejects with FormatError. */
  static async load(file: File, playback: Playback): Promise<OpenFile> {
    const from = async (content: Blob): Promise<OpenFile> => {
      const reader = new Reader(content);
      return new OpenFile(file, content, await reader.opened, reader, playback);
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
    private readonly playback: Playback,
  ) {
    this.view = viewOf(facts.channels);
    this.clock = new FileClock(facts, reader.fetch);
  }

  mount(): void {
    const { clock, playback } = this;
    this.reader.onTick = () => {
      clock.advance(performance.now());
      this.report();
    };
    this.endings = [
      this.loops.subscribe((loops) => clock.setLooping(loops)),
      this.thirdIsBrightness.subscribe((thirdIsBrightness) =>
        clock.setWiring({ thirdIsBrightness }, performance.now()),
      ),
      this.reader.failure.subscribe((failure) => failure && playback.act('stop')),
      effect(() => {
        const speakers = playback.output.speakers.value;
        return speakers && untracked(() => this.connect(speakers));
      }),
    ];
  }

  act(action: Action): void {
    this.clock.setMotion(this.playback.motion.peek(), performance.now());
    if (action === 'restart' || action === 'stop') this.seek(0);
  }

  seek(seconds: number): void {
    this.clock.seek(seconds, performance.now());
    this.report();
  }

  draw(frameTime: number, sink: SampleSink): void {
    this.clock.draw(frameTime, sink);
    this.report();
    // Only a frame ends the file, so that its last samples are drawn. The sound has ended by itself.
    if (this.clock.ended) this.playback.act('stop');
  }

  close(): void {
    for (const end of this.endings) end();
    this.reader.close();
  }

  private report(): void {
    this.seconds.value = this.clock.seconds;
  }

  /** Returns the way to disconnect. */
  private connect(speakers: Speakers): () => void {
    let wanted = true;
    let output: FileOutput | undefined;
    openFileOutput(speakers).then(
      (opened) => {
        output = opened;
        this.trouble.value = undefined;
        if (wanted) this.clock.setOutput(output, performance.now());
        else output.close();
      },
      () => wanted && (this.trouble.value = NO_SOUND),
    );
    return () => {
      wanted = false;
      this.clock.setOutput(undefined, performance.now());
      output?.close();
    };
  }
}
