// Decodes with WebCodecs, which workers have too.
import { type VideoSample, VideoSampleSink } from 'mediabunny';
import { CODEC_NAMES, type Decode, indexAt, NoVideoDecoder } from './codec';
import { openContainer } from './container';

export const decode: Decode = async function* (video, from) {
  const { width, height } = video;
  const input = openContainer(video.file);
  try {
    const track = (await input.getPrimaryVideoTrack())!;
    if (!('VideoDecoder' in globalThis))
      throw new NoVideoDecoder(
        'This browser cannot decode video. Use a newer one, or convert the file to GIF.',
      );
    if (!(await track.canDecode())) {
      const codec = (await track.getCodec())!;
      const other = codec === 'vp8' || codec === 'vp9' ? 'MP4 with H.264' : 'WebM with VP9';
      throw new NoVideoDecoder(
        `This browser has no decoder for this video's ${CODEC_NAMES[codec]}. Convert the file to ${other}.`,
      );
    }
    const context = new OffscreenCanvas(width, height).getContext('2d', { willReadFrequently: true })!;
    context.imageSmoothingQuality = 'high';
    const pixelsOf = (sample: VideoSample): Uint8Array => {
      context.fillRect(0, 0, width, height);
      sample.draw(context, 0, 0, width, height);
      const { data } = context.getImageData(0, 0, width, height);
      const pixels = new Uint8Array(3 * width * height);
      for (let i = 0; i < width * height; i++)
        for (let channel = 0; channel < 3; channel++) pixels[3 * i + channel] = data[4 * i + channel]!;
      return pixels;
    };
    for await (const sample of new VideoSampleSink(track).samples(video.stamps[from])) {
      try {
        yield [indexAt(video, sample.timestamp), () => pixelsOf(sample)];
      } finally {
        sample.close();
      }
    }
  } finally {
    input.dispose();
  }
};
