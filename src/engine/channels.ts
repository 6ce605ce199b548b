import type { Samples } from './types';

/** The channels of an engine's block, in order, by their names in `Samples`. */
export const CHANNELS = [
  'x',
  'y',
  'brightness',
  'r',
  'g',
  'b',
  'heardLeft',
  'heardRight',
  'left',
  'right',
] as const;

/** Where the brightness, the colours, the heard pair and the speakers' pair begin. */
export const BRIGHTNESS = 2;
export const COLOURS = 3;
export const HEARD = 6;
export const SPEAKERS = 8;

/** A block of each. */
export type Channels = readonly Float32Array[];

export const samplesNamed = <Name extends keyof Samples>(
  names: readonly Name[],
  arrayAt: (index: number) => Float32Array,
): Record<Name, Float32Array> =>
  Object.fromEntries(names.map((name, i) => [name, arrayAt(i)])) as Record<Name, Float32Array>;
