import {
  MovOutputFormat,
  Mp4OutputFormat,
  Output,
  StreamTarget,
  type StreamTargetChunk,
  VideoSample,
  VideoSampleSource,
  WebMOutputFormat,
} from 'mediabunny';
import type { Job } from '../job';
import { frameCount } from '../plan';
import type { Extension } from '../protocol';
import type { Camera } from './camera';
import { chooseCodecs } from './codecs';
import { tagColours } from './colour-tags';
import { shoot } from './frames';
import { Soundtrack } from './soundtrack';
import { BT709, toYuv } from './yuv';

/** Bytes that are gathered for each write. */
const CHUNK = 2 ** 20;

const CONTAINERS = {
  mp4: () => new Mp4OutputFormat({ fastStart: 'reserve' }),
  mov: () => new MovOutputFormat({ fastStart: 'reserve' }),
  webm: () => new WebMOutputFormat(),
};

/** Writes WebM or MP4, or MOV in the place of an MP4 whose sound cannot be compressed. Resolves with which. */
export async function writeVideo(job: Job, camera: Camera): Promise<Extension> {
  const { format, size, fps, rate } = job.plan;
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
  for await (const frame of shoot(job, camera, sound?.add.bind(sound))) {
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
  return container;
}
