// Plays long videos: a worker for each makes the frames round the one that the engine has come to.
import type { FrameData } from '../../graph/signal';
import type { Playback } from '../playback';
import { feedStreams } from '../streams';

const fed = new WeakSet<Playback>();

/** It does nothing the second time. */
export function feedVideos(playback: Playback): void {
  if (fed.has(playback)) return;
  fed.add(playback);
  feedStreams(playback, 'video', (stream, put) => {
    const worker = new Worker(new URL('./video.worker.ts', import.meta.url), { type: 'module' });
    worker.onmessage = ({ data }: MessageEvent<{ number: number; data: FrameData }>) =>
      put(data.number, data.data);
    worker.postMessage(stream);
    return { want: (number) => worker.postMessage(number), close: () => worker.terminate() };
  });
}
