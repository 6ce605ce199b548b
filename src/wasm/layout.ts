// What a module and the engine agree on. Places are cells: indexes into the memory as float64s.
import type { Identity } from '../compiler/identity';

/** Samples in one run of a module, and in one render quantum of Web Audio. */
export const BLOCK = 128;

/** The engine's samples that an oversampled module's filters read on either side of each. */
export const REACH = 24;

/** Bytes. */
export const CELL = 8;

/** Past this, adding 1 changes nothing. A loop or a delay line that gets there is let go, as one that meets an infinity is. */
export const MAX_STATE = 2 ** 53;

/** No count gets this far in earnest. Any other state that has is let go when an edit changes what made it. */
export const HUGE = 1e9;

/** The first cells of every memory. */
export const HEADER = {
  rate: 0,
  /** The number of the block's first sample. */
  position: 1,
  /** The largest size of X or Y in the block. */
  peak: 2,
  /** Set to 1 by whatever meets a NaN or an infinity, or lets a huge state go. */
  fault: 3,
  /** Runs of `tune` that are still owed. */
  untuned: 4,
  /** The largest size in the block of what `hear` plays. The engine finds it. */
  heardPeak: 5,
  size: 6,
} as const;

/** The cells of each number in a control. The module reads `value`. */
export const CONTROL = { value: 0, target: 1, blocksLeft: 2, size: 3 } as const;

/** The cells of a phase whose frequency is steady. The engine works out the first three for each block. */
export const OSCILLATOR = {
  start: 0,
  step: 1,
  /** Start and step again, as two 32-bit fractions of a cycle. */
  fixedPoint: 2,
  /** The phase is `frequency * t + offset`. */
  frequency: 3,
  offset: 4,
  /** Blocks until the offset has eased to 0. */
  blocksLeft: 5,
  size: 6,
} as const;

/** The 32-bit words of a delay line's two cells. Its samples lie past the image, since their number depends on the rate. */
export const LINE = { address: 0, length: 1, head: 2, size: 2 } as const;

/** Bytes before and after each line's samples, which the module may use during a block. */
export const LINE_MARGIN = 4 * BLOCK;

/** Something that lasts from block to block. */
export type State = Identity & { readonly cell: number } & (
    | { readonly kind: 'oscillator'; readonly frequencyCell: number }
    /** Feedback, or the running sum of a frequency that moves. */
    | { readonly kind: 'number' }
    | { readonly kind: 'line'; readonly seconds: number }
  );

export type StateOf<Kind extends State['kind']> = State & { readonly kind: Kind };

/**
 * A block of float32 samples that the engine fills. `clip` is an index into the program's, or -1 for the microphone or a live input.
 * For an oversampled module, sound comes with `REACH` more on either side.
 */
export interface InputBlock {
  readonly cell: number;
  readonly clip: number;
  readonly channel: number;
  readonly loops: boolean;
  readonly live?: true;
}

export interface Layout {
  /** The memory before the first sample. */
  readonly image: Uint8Array;
  /** A block of float32 samples for each output of the patch. */
  readonly outputs: readonly number[];
  readonly inputs: readonly InputBlock[];
  /** The first of the controls' cells. */
  readonly controls: number;
  readonly states: readonly State[];
  /** The one of them that counts beats. */
  readonly beat: State;
}

/** What a module imports beside its memory. `clip` is an index into the program's, and `at` into the memory as float32s. */
export interface FrameImports {
  /** At `at` are four frames and four indexes. It puts the numbers that they name in place of the frames. */
  readonly read: (clip: number, at: number) => void;
  readonly copy: (clip: number, at: number, frame: number) => void;
}

/** What a module exports. */
export interface Routines {
  /** Works out all that is steady, from the controls. What it finds is reached in a line over the next block. */
  readonly tune: () => void;
  /** Fills the outputs with one block. */
  readonly render: () => void;
}

/** What an oversampled module also exports. It renders several times for each of the engine's blocks, and `part` counts them. */
export interface Filters {
  /** Before and after each `render`. */
  readonly feed: (part: number) => void;
  readonly collect: (part: number) => void;
  /** After the last part. It fills the outputs with the block before the one just rendered, which the filter reads into. */
  readonly decimate: () => void;
  /** In place of `decimate` when there is no block before. The outputs hold the first sample. */
  readonly prime: () => void;
}
