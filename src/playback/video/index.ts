// Plays long videos: a worker for each makes the frames round the one that the engine has come to.
import type { Playback } from '../playback';
import { feedStreams } from '../streams';
import type { VideoReport } from './video.worker';

const fed = new WeakSet<Playback>();

/** It does nothing the second time. */
export function feedVideos(playback: Playback): void {
  if (fed.has(playback)) return;
  fed.add(playback);
  feedStreams(playback, 'video', (stream, put) => {
    const worker = new Worker(new URL('./video.worker.ts', import.meta.url), { type: 'module' });
    worker.onmessage = ({ data: report }: MessageEvent<VideoReport>) => {
      if ('data' in report) put(report.number, report.data, report.place);
      else playback.warning.value = `${report.lost} To play the copy that was saved, reload the page.`;
    };
    worker.postMessage(stream);
    return {
      want: (number) => worker.postMessage(number),
      close() {
        worker.terminate();
        playback.warning.value = undefined;
      },
    };
  });
}
