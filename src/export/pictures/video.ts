import {
  type AudioCodec,
  AudioSample,
  AudioSampleSource,
  MovOutputFormat,
  Mp4OutputFormat,
  Output,
  Quality,
  StreamTarget,
  type StreamTargetChunk,
  VideoSample,
  VideoSampleSource,
  WebMOutputFormat,
} from 'mediabunny';
import { SOUND_BITRATE, TRACK } from '../abilities';
import { RateConverter } from '../converter';
import type { Job } from '../job';
import { Meter } from '../levels';
import { frameCount } from '../plan';
import type { Extension } from '../protocol';
import { pairOf } from '../sample-source';
import { type Camera, drawFrames } from './camera';
import { chooseCodecs } from './codecs';
import { BT709, tagColours, toYuv } from './colour';

/** Bytes that are gathered for each write. */
const CHUNK = 2 ** 20;

const CONTAINERS = {
  mp4: () => new Mp4OutputFormat({ fastStart: 'reserve' }),
  mov: () => new MovOutputFormat({ fastStart: 'reserve' }),
  webm: () => new WebMOutputFormat(),
};

/** Writes WebM or MP4, or MOV in the place of an MP4 whose sound cannot be compressed. Resolves with which. */
export async function writeVideo(job: Job, camera: Camera): Promise<Extension> {
  const { format, size, fps, rate, channels } = job.plan;
  const frames = frameCount(job.plan);
  const codecs = await chooseCodecs(job);
  const container = format === 'webm' ? 'webm' : codecs.sound === 'pcm-s16' ? 'mov' : 'mp4';
  const file = new WritableStream<StreamTargetChunk>({
    write: ({ data, position }) => job.write(data, position),
  });
  const output = new Output({
    format: CONTAINERS[container](),
    target: new StreamTarget(file, { chunked: true, chunkSize: CHUNK }),
  });
  const picture = new VideoSampleSource({
    ...codecs.picture,
    onEncodedPacket: tagColours(codecs.picture.codec),
  });
  output.addVideoTrack(picture, { frameRate: fps, maximumPacketCount: frames });
  const sound =
    codecs.sound === 'none' ? undefined : new Soundtrack(output, codecs.sound, rate, frames / fps);

  const [width, height] = size;
  const [rgba, yuv] = [new Uint8Array(4 * width * height), new Uint8Array(1.5 * width * height)];
  await output.start();
  for await (const frame of drawFrames(
    job,
    camera,
    sound && ((samples) => sound.add(pairOf(samples, channels))),
  )) {
    camera.readPixels(rgba);
    toYuv(rgba, width, height, yuv);
    const sample = new VideoSample(yuv, {
      format: 'I420',
      codedWidth: width,
      codedHeight: height,
      colorSpace: BT709,
      timestamp: frame / fps,
      duration: 1 / fps,
    });
    await picture.add(sample);
    sample.close();
  }
  await sound?.finish();
  await output.finalize();
  if (sound) job.measured(sound.meter.levels);
  return container;
}

/** More than any encoder makes. An MP4 keeps room for their index at its head, so that it plays as it loads. */
const PACKETS_A_SECOND = 100;
/** Samples that are gathered for the encoder. Uncompressed sound makes a packet of each piece, however short. */
const PIECE = 1024;

/** The sound of a video. Mediabunny marks the encoder's delay in the file, so that players skip it. */
export class Soundtrack {
  /** Of what the encoder is given. */
  readonly meter = new Meter(TRACK.sampleRate);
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

  async add(pair: readonly Float32Array[]): Promise<void> {
    this.converter.push(pair);
    if (this.converter.ready >= PIECE) await this.encode(this.converter.ready);
  }

  finish(): Promise<void> {
    return this.encode(Math.round(this.seconds * TRACK.sampleRate) - this.encoded);
  }

  private async encode(count: number): Promise<void> {
    if (count <= 0) return;
    const data = new Float32Array(TRACK.numberOfChannels * count);
    const pair = this.converter.take(count);
    this.meter.add(pair);
    pair.forEach((channel, i) => data.set(channel, i * count));
    const timestamp = this.encoded / TRACK.sampleRate;
    const sample = new AudioSample({ ...TRACK, data, format: 'f32-planar', timestamp });
    this.encoded += count;
    await this.source.add(sample);
    sample.close();
  }
}
