import { measureLatest } from '../../measure/latest';
import type { Request } from './measure-in-worker';

addEventListener('message', ({ data: { samples, rate }, ports }: MessageEvent<Request>) =>
  ports[0]!.postMessage(measureLatest(samples, rate)),
);
