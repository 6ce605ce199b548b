import {
  AudioSample,
  AudioSampleSource,
  CanvasSource,
  Mp4OutputFormat,
  Output,
  StreamTarget,
  type StreamTargetChunk,
  WebMOutputFormat,
} from 'mediabunny';
import { RateConverter } from '../../../formats/export/converter';
import type { Job } from '../../../formats/export/job';
import { frameCount } from '../../../formats/export/plan';
import type { Camera } from './camera';
import { chooseCodecs, TRACK } from './codecs';
import { shoot } from './frames';

/** Bytes that are gathered for each write. */
const CHUNK = 2 ** 20;
/** More than any encoder makes. An MP4 keeps room for their index at its head, so that it plays as it loads. */
const SOUND_PACKETS_A_SECOND = 100;

/** Writes MP4 or WebM. Mediabunny marks the sound encoder's delay in the file, so that players skip it. */
export async function writeVideo(job: Job, camera: Camera): Promise<void> {
  const { plan } = job;
  const frames = frameCount(plan);
  const seconds = frames / plan.fps;
  const codecs = await chooseCodecs(job);
  const picture = new CanvasSource(camera.canvas, codecs.video);
  const sound = new AudioSampleSource(codecs.audio);
  const file = new WritableStream<StreamTargetChunk>({
    write: ({ data, position }) => job.write(data, position),
  });
  const output = new Output({
    format: plan.format === 'mp4' ? new Mp4OutputFormat({ fastStart: 'reserve' }) : new WebMOutputFormat(),
    target: new StreamTarget(file, { chunked: true, chunkSize: CHUNK }),
  });
  output.addVideoTrack(picture, { frameRate: plan.fps, maximumPacketCount: frames });
  output.addAudioTrack(sound, { maximumPacketCount: Math.ceil((seconds + 1) * SOUND_PACKETS_A_SECOND) });

  const converter = new RateConverter(plan.rate, TRACK.sampleRate);
  let encoded = 0;
  async function encode(count: number): Promise<void> {
    if (count <= 0) return;
    const data = new Float32Array(TRACK.numberOfChannels * count);
    converter.take(count).forEach((channel, i) => data.set(channel, i * count));
    const sample = new AudioSample({
      ...TRACK,
      data,
      format: 'f32-planar',
      timestamp: encoded / TRACK.sampleRate,
    });
    encoded += count;
    await sound.add(sample);
    sample.close();
  }

  await output.start();
  const shots = shoot(job, camera, ({ x, y }) => {
    converter.push([x, y]);
    return encode(converter.ready);
  });
  for await (const frame of shots) await picture.add(frame / plan.fps, 1 / plan.fps);
  await encode(Math.round(seconds * TRACK.sampleRate) - encoded);
  await output.finalize();
}
