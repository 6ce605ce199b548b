// Makes the frames of one long video. Its first message is the stream, and each after that a frame that is wanted.
import { LostVideo } from '../../formats/video/codec';
import { VideoDecoding } from '../../formats/video/decoder';
import type { FrameData } from '../../graph/signal';
import { frameMaker, type VideoStream } from '../../library/drawing/picture-frames';
import { LookAhead } from './look-ahead';

export type VideoReport = { number: number; place: number; data: FrameData } | { lost: string };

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
    for (let next; (next = lookAhead.next()); await hearMessages()) {
      try {
        const data = make(await decoding.picture(next.number));
        self.postMessage({ ...next, data } satisfies VideoReport, { transfer: [data.buffer] });
      } catch (error) {
        // In place of a frame that is damaged, the one before it stays.
        if (error instanceof LostVideo) self.postMessage({ lost: error.message } satisfies VideoReport);
      }
    }
    isWorking = false;
  }

  self.onmessage = ({ data }: MessageEvent<number>) => {
    lookAhead.want(data, performance.now());
    if (!isWorking) void work();
  };
};
