// The webcam as a stream. Its pictures are cropped to one shape, so that a patch can be compiled with no camera.
import type { Stream } from '../../graph/signal';
import type { Value, WebcamValue } from '../../graph/value';
import { type Parameter, text } from '../parameters';
import type { Scan, Shades } from './picture-frames';

/** In pixels. */
export const WEBCAM_SIZE = { width: 400, height: 300 } as const;

export interface WebcamStream extends Stream {
  readonly source: 'webcam';
  readonly mirrored: boolean;
  /** Greys cannot be chosen before there is a picture. */
  readonly recipe: Scan | ({ readonly kind: 'trace' } & Shades);
}

export const webcamStream = ({ mirrored }: WebcamValue, recipe: WebcamStream['recipe']): WebcamStream => ({
  source: 'webcam',
  key: `webcam ${mirrored} ${JSON.stringify(recipe)}`,
  mirrored,
  recipe,
});

export const isWebcam = (given: unknown): given is WebcamValue => (given as Partial<Value>).type === 'webcam';

export const fileOrWebcam: Parameter<string | WebcamValue> = {
  ...text('file name or webcam()'),
  read: (value, span, subject) => (isWebcam(value) ? value : text('file name').read(value, span, subject)),
};

export const NO_TIME = 'The webcam is live, so time does nothing.';
