import { type AudioCodec, AudioSample, AudioSampleSource, type Output, Quality } from 'mediabunny';
import type { Samples } from '../../engine/engine';
import { SOUND_BITRATE, TRACK } from '../abilities';
import { RateConverter } from '../converter';

/** More than any encoder makes. An MP4 keeps room for their index at its head, so that it plays as it loads. */
const PACKETS_A_SECOND = 100;
/** Samples that are gathered for the encoder. Uncompressed sound makes a packet of each piece, however short. */
const PIECE = 1024;

/** The sound of a video. Mediabunny marks the encoder's delay in the file, so that players skip it. */
export class Soundtrack {
  private readonly source: AudioSampleSource;
  private readonly converter: RateConverter;
  private encoded = 0;

  /** Adds the track to an output that has not started. `rate` is that of the samples to come. */
  constructor(
    output: Output,
    codec: AudioCodec,
    rate: number,
    private readonly seconds: number,
  ) {
    const compressed = codec !== 'pcm-s16';
    this.source = new AudioSampleSource({
      codec,
      ...(compressed && { quality: new Quality({ bitrate: SOUND_BITRATE }) }),
    });
    this.converter = new RateConverter(rate, TRACK.sampleRate);
    output.addAudioTrack(this.source, { maximumPacketCount: Math.ceil((seconds + 1) * PACKETS_A_SECOND) });
  }

  async add({ x, y }: Samples): Promise<void> {
    this.converter.push([x, y]);
    if (this.converter.ready >= PIECE) await this.encode(this.converter.ready);
  }

  finish(): Promise<void> {
    return this.encode(Math.round(this.seconds * TRACK.sampleRate) - this.encoded);
  }

  private async encode(count: number): Promise<void> {
    if (count <= 0) return;
    const data = new Float32Array(TRACK.numberOfChannels * count);
    this.converter.take(count).forEach((channel, i) => data.set(channel, i * count));
    const timestamp = this.encoded / TRACK.sampleRate;
    const sample = new AudioSample({ ...TRACK, data, format: 'f32-planar', timestamp });
    this.encoded += count;
    await this.source.add(sample);
    sample.close();
  }
}
