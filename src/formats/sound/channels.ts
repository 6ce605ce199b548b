import type { Samples } from '../../engine/engine';

export interface Wiring {
  /** A third channel may as well be depth, or a centre speaker, so it is brightness only when asked. */
  readonly thirdIsBrightness?: boolean;
}

/** X, Y, red, green and blue. */
const COLOURED = 5;

export const viewOf = (channels: number): 'time' | 'xy' => (channels === 1 ? 'time' : 'xy');

export const mayHaveBrightness = (channels: number): boolean => channels > 2 && channels < COLOURED;

export const hasColour = (channels: number): boolean => channels === COLOURED;

const unit = (lane: Float32Array): Float32Array => lane.map((value) => Math.min(Math.max(value, 0), 1));

/** A file's channels as the beam's. Mono is both X and Y, as a patch that gives a number is. */
export function toSamples(channels: readonly Float32Array[], { thirdIsBrightness }: Wiring = {}): Samples {
  const x = channels[0]!;
  const y = channels[1] ?? x;
  const dimmed = thirdIsBrightness && mayHaveBrightness(channels.length);
  const brightness = dimmed ? unit(channels[2]!) : new Float32Array(x.length).fill(1);
  if (!hasColour(channels.length)) return { x, y, brightness };
  return { x, y, brightness, r: unit(channels[2]!), g: unit(channels[3]!), b: unit(channels[4]!) };
}
