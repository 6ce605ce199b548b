import { type SeekRequest, SeekSearch } from './seek-search';

/** Milliseconds of work between looks for a newer request. */
const SLICE = 20;

const search = new SeekSearch((answer) => self.postMessage(answer));
let timer: ReturnType<typeof setTimeout> | undefined;

function work(): void {
  for (const until = performance.now() + SLICE; search.busy && performance.now() < until;) search.step();
  timer = search.busy ? setTimeout(work) : undefined;
}

self.onmessage = ({ data }: MessageEvent<SeekRequest>) => {
  search.receive(data);
  timer ??= setTimeout(work);
};
