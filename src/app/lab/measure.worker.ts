import { measureLatest } from './measure/latest';
import type { Request } from './surveyor';

addEventListener('message', ({ data: { samples, rate }, ports }: MessageEvent<Request>) =>
  ports[0]!.postMessage(measureLatest(samples, rate)),
);
