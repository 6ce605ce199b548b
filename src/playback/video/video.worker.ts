// Makes the frames of one long video. Its first message is the stream, and each after that a frame that is wanted.
import { VideoDecoding } from '../../formats/video/decoder';
import { frameMaker, type VideoStream } from '../../library/drawing/picture-frames';
import { LookAhead } from './look-ahead';

const { port1, port2 } = new MessageChannel();

/** Frames that are ready never wait, so the wants would not be heard. A timer would be slowed in a hidden tab. */
const hearMessages = (): Promise<unknown> =>
  new Promise((resolve) => {
    port1.onmessage = resolve;
    port2.postMessage(null);
  });

self.onmessage = ({ data: { video, count, recipe } }: MessageEvent<VideoStream>) => {
  const [decoding, make, lookAhead] = [new VideoDecoding(video), frameMaker(recipe), new LookAhead(count)];
  let isWorking = false;

  async function work(): Promise<void> {
    isWorking = true;
    for (let number; (number = lookAhead.next()) !== undefined; await hearMessages()) {
      // In place of a frame that is damaged, the one before it stays.
      const picture = await decoding.picture(number).catch(() => undefined);
      const data = picture && make(picture);
      if (data) self.postMessage({ number, data }, { transfer: [data.buffer] });
    }
    isWorking = false;
  }

  self.onmessage = ({ data }: MessageEvent<number>) => {
    lookAhead.want(data, performance.now());
    if (!isWorking) void work();
  };
};
