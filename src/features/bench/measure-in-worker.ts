import type { Measurement } from '../../measure';
import type { Axis, History } from './history';

export interface Request {
  readonly samples: Record<Axis, Float32Array>;
  readonly rate: number;
}

/** One serves all the benches of a page. */
let worker: Worker | undefined;

/** Measures a history as it stands, off the page's thread: it takes longer than a frame. */
export function survey(history: History): Promise<Measurement> {
  worker ??= new Worker(new URL('./measure.worker.ts', import.meta.url), { type: 'module' });
  const { x, y } = history.latest(history.length);
  const samples = { x: x.slice(), y: y.slice() };
  const { port1, port2 } = new MessageChannel();
  const request: Request = { samples, rate: history.rate };
  worker.postMessage(request, [port2, samples.x.buffer, samples.y.buffer]);
  return new Promise((resolve) => {
    port1.onmessage = ({ data }: MessageEvent<Measurement>) => {
      port1.close();
      resolve(data);
    };
  });
}
