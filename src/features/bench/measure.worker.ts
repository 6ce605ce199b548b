import { measureLatest } from '../../measure';
import type { MeasureRequest } from './bench';

addEventListener('message', ({ data: { samples, rate }, ports }: MessageEvent<MeasureRequest>) =>
  ports[0]!.postMessage(measureLatest(samples, rate)),
);
