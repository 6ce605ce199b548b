import { NO_LANES } from '../engine/lanes';
import { type SoundFile, toSamples, viewOf } from '../formats/sound/sound-file';
import { RateConverter } from './converter';
import {
  channelsOf,
  type ChunkReader,
  type Extent,
  type Layout,
  type Note,
  notesOnHearing,
  type SampleSource,
  warning,
} from './sample-source';

export interface SoundOptions {
  readonly thirdIsBrightness: boolean;
  /** A patch whose `screen(...)` settings the picture takes. */
  readonly look?: SampleSource;
}

export class SoundFileSource implements SampleSource {
  readonly extent: Extent;

  constructor(
    private readonly sound: SoundFile,
    private readonly options: SoundOptions,
  ) {
    this.extent = { rate: sound.sampleRate, frames: sound.frames };
  }

  async play(first: number, rate: number): Promise<ChunkReader> {
    const { sound, options } = this;
    const converter = new RateConverter(sound.sampleRate, rate, first);
    const look = await options.look?.play(first, rate);
    let left = Math.round((sound.frames * rate) / sound.sampleRate) - first;
    return async (count) => {
      const wanted = Math.min(converter.lack(count), sound.frames - converter.next);
      converter.push(
        wanted > 0
          ? await sound.read(converter.next, wanted)
          : Array.from({ length: sound.channels }, () => new Float32Array()),
      );
      const samples = toSamples(converter.take(count), options);
      for (const channel of channelsOf(samples)) channel.fill(0, Math.max(0, left));
      left -= count;
      return { samples, view: viewOf(sound.channels), lanes: (await look?.(count))?.lanes ?? NO_LANES };
    };
  }

  notes(sound?: Layout): Note[] {
    return [...this.sound.warnings.map(warning), ...notesOnHearing(false, sound)];
  }
}
