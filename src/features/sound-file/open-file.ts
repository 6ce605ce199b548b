import { signal } from '@preact/signals';
import type { Packet } from '../../audio/packet';
import type { Action } from '../../audio/transport';
import { NoDecoder } from '../../formats/sound/codec';
import { viewOf } from '../../formats/sound/sound-file';
import type { Playback, Source } from '../../playback/playback';
import type { SampleSink } from '../../scope/playout';
import { FileDecoder, type FileInfo } from './reader';
import { FileStream } from './stream';

/** Seconds of darkness that one frame may draw, when stopped. */
const LONGEST_DARK = 0.25;

/** A sound file as the playback's source. */
export class OpenFile implements Source {
  readonly seconds = signal(0);
  readonly loops = signal(true);
  readonly thirdIsBrightness = signal(false);
  readonly view: Source['view'];
  private readonly stream: FileStream;
  private unsubscribes: (() => void)[] = [];
  /** How much of the playback's stream had been heard at the last frame. */
  private shown = Infinity;

  /** Rejects with FormatError. */
  static async load(file: File, playback: Playback): Promise<OpenFile> {
    const from = async (content: Blob): Promise<OpenFile> => {
      const reader = new FileDecoder(content);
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
    readonly info: FileInfo,
    readonly reader: FileDecoder,
    private readonly playback: Playback,
  ) {
    this.view = viewOf(info.channels);
    this.stream = new FileStream(info, reader.read, playback, playback.output.sampleRate.peek());
  }

  /** Call it once this is the playback's source. */
  start(): void {
    const { stream, playback } = this;
    this.unsubscribes = [
      this.loops.subscribe((loops) => stream.setLooping(loops)),
      this.thirdIsBrightness.subscribe((thirdIsBrightness) => stream.setWiring({ thirdIsBrightness })),
      this.reader.failure.subscribe((failure) => failure && playback.act('stop')),
      playback.output.sampleRate.subscribe((sampleRate) => stream.setSampleRate(sampleRate)),
      playback.output.speakers.subscribe((speakers) => stream.setOutput(speakers)),
    ];
    // Only now is it known whether the first sample must wait for its sound.
    stream.seek(0);
  }

  receive(packet: Packet): void {
    this.stream.receive(packet);
  }

  act(action: Action): void {
    if (action === 'restart' || action === 'stop') this.seek(0);
  }

  seek(seconds: number): void {
    this.stream.seek(seconds, this.playback.motion.peek() === 'paused');
    this.seconds.value = this.stream.seconds;
  }

  draw(_frameTime: number, sink: SampleSink): void {
    const { stream, playback } = this;
    if (playback.motion.peek() === 'stopped') {
      const sampleRate = playback.output.sampleRate.peek();
      const dark = new Float32Array(
        Math.min(Math.max(0, playback.shown - this.shown), LONGEST_DARK * sampleRate),
      );
      sink.feed({ x: dark, y: dark, brightness: dark }, sampleRate);
    } else {
      stream.draw(playback.shown, sink);
    }
    this.shown = playback.shown;
    this.seconds.value = stream.seconds;
    // Only a frame ends the file, so that its last samples are drawn. The sound has ended by itself.
    if (stream.ended) playback.act('stop');
  }

  close(): void {
    for (const unsubscribe of this.unsubscribes) unsubscribe();
    this.reader.close();
  }
}
