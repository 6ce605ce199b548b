import { CHANNELS, COLOURS, HEARD, samplesNamed } from '../engine/channels';
import type { Samples } from '../engine/engine';
import type { Lanes } from '../engine/lanes';
import type { Assets } from '../graph/value';
import type { Program } from '../wasm/program';

/** `mix` is what the speakers get, and `heard` what `hear` adds to that. The others are the beam alone. */
export const LAYOUTS = ['mix', 'xy', 'xyz', 'xyrgb', 'heard'] as const;
export type Layout = (typeof LAYOUTS)[number];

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
  readonly kind: 'warning' | 'scaled' | 'mixed';
  readonly text: string;
}

export const warning = (text: string): Note => ({ kind: 'warning', text });

/** What a sound file or a recording has of its own. A patch has any rate, and can be played for ever. */
export interface Extent {
  readonly rate: number;
  readonly frames: number;
}

/** What an export is made from: a patch, a sound file or a recording. */
export interface SampleSource {
  readonly extent?: Extent;
  /** `first` is the number of a sample at that rate. It ends the reader that was given before. */
  play(first: number, rate: number): Promise<ChunkReader>;
  /** What has been met so far. `sound` is what the export's sound is made of, if it has any. */
  notes(sound?: Layout): Note[];
  /** Ends the decoders that it has started, which would keep the command from ending. */
  close?(): Promise<void>;
}

/** X, Y and brightness; three more with colour; and four more with `hear`. */
export const channelNames = (coloured: boolean, heard: boolean): (keyof Samples)[] =>
  CHANNELS.filter((_, i) => i < COLOURS || (i < HEARD ? coloured : heard));

/** The arrays in that order. */
export const channelsOf = (samples: Samples): Float32Array[] =>
  CHANNELS.map((name) => samples[name]).filter((channel) => channel !== undefined);

/** How many there are tells which they are. */
export function samplesOf(channels: readonly Float32Array[]): Samples {
  const heard = channels.length > HEARD;
  const coloured = channels.length > channelNames(false, heard).length;
  return samplesNamed(channelNames(coloured, heard), (i) => channels[i]!);
}

/** The two channels of sound in a layout. */
export function pairOf(
  { x, y, left = x, right = y, heardLeft, heardRight }: Samples,
  layout: Layout,
): [Float32Array, Float32Array] {
  if (layout === 'heard')
    return [heardLeft ?? new Float32Array(x.length), heardRight ?? new Float32Array(x.length)];
  return layout === 'mix' ? [left, right] : [x, y];
}

/** What there is to say of `hear`, given whether it was used. */
export function notesOnHearing(heard: boolean, sound: Layout | undefined): Note[] {
  if (sound === 'heard' && !heard) return [warning('Nothing was played by hear(), so the sound is silent.')];
  const text = 'The sound is the beam and hear() together, so an oscilloscope would show both.';
  return sound === 'mix' && heard ? [{ kind: 'mixed', text }] : [];
}
