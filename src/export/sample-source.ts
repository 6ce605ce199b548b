import type { Samples } from '../engine/engine';
import type { Lanes } from '../engine/lanes';
import type { Assets } from '../graph/value';
import type { Program } from '../wasm/program';

/** Samples that are read at a time. */
export const PIECE = 16_384;

/** Some samples, and the `screen(...)` settings as they stand at the last of them. */
export interface SampleChunk {
  readonly samples: Samples;
  readonly view: Program['view'];
  readonly lanes: Lanes;
  /** Where they may change along the way, as in a recording. */
  readonly assets?: Assets | undefined;
}

/** Gives the next `count` samples, and darkness past the end. The arrays are good until the next call. */
export type ChunkReader = (count: number) => Promise<SampleChunk>;

/** Something that the user should know of an export that succeeded. */
export interface Note {
  readonly kind: 'warning' | 'scaled';
  readonly text: string;
}

export const warning = (text: string): Note => ({ kind: 'warning', text });

/** What a sound file or a recording has of its own. A patch has any rate, and no end. */
export interface Extent {
  readonly rate: number;
  readonly frames: number;
}

/** What an export is made from: a patch, a sound file or a recording. */
export interface SampleSource {
  readonly extent?: Extent;
  /** `first` is the number of a sample at that rate. It ends the reader that was given before. */
  play(first: number, rate: number): Promise<ChunkReader>;
  /** What has been met so far. */
  notes(): Note[];
}

export const CHANNELS = ['x', 'y', 'brightness', 'r', 'g', 'b'] as const;

/** The arrays in a fixed order: three, or six with colour. */
export const channelsOf = (samples: Samples): Float32Array[] =>
  CHANNELS.map((name) => samples[name]).filter((channel) => channel !== undefined);

export const samplesOf = ([x, y, brightness, r, g, b]: readonly Float32Array[]): Samples =>
  r && g && b
    ? { x: x!, y: y!, brightness: brightness!, r, g, b }
    : { x: x!, y: y!, brightness: brightness! };
