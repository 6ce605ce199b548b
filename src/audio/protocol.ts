import type { Loadable } from '../engine/loadable';
import type { Program } from '../wasm/program';
import type { Packet } from './packet';
import type { EngineCommand, LoadCommand, TransportCopy } from './transport';

export const PROCESSOR = 'bowditch';

/**
 * The worklet's channels, by the first of each kind. `beam` and `heard` are pairs, and so is `added`: what turns
 * X and Y into the engine's mix for speakers. So whatever takes the place of X and Y reaches the speakers too.
 */
export const OUTPUT = { beam: 0, brightness: 2, heard: 3, added: 5, count: 7 } as const;

/**
 * The AudioParam in which the page counts the packets that it has read. A message would do, but each
 * one would leave garbage on the audio thread.
 */
export const RECEIVED = 'received';

/** Packet counts wrap, because an AudioParam is a float32. */
export const COUNT_MASK = 0xffff;

/** An engine between two threads. `start` is the place of its next sample in the stream. */
interface EngineTransfer {
  readonly transferId: number;
  readonly snapshot: TransportCopy;
  readonly start: number;
}

/**
 * Lets the compile worker send one program straight to the worklet. By way of the page, it would wait for the
 * frame that draws the keystroke. It is good until the worklet gives the engine back.
 */
export interface DirectLoadToken extends Pick<LoadCommand, 'cue' | 'version'> {
  readonly transferId: number;
}

/** Some of a source's samples, from the one numbered `start`. */
export interface SourceChunk {
  readonly start: number;
  readonly channels: readonly Float32Array[];
}

/** X, Y and brightness at the engine's rate, for one run of a source. */
export interface ChunkCommand extends SourceChunk {
  readonly kind: 'chunk';
  readonly run: number;
}

/** To the worklet. */
export type Command =
  | EngineCommand
  | ChunkCommand
  | ({ readonly kind: 'direct'; readonly program: Program } & DirectLoadToken)
  /** Play from the audio context's `frame`, or at once if that has passed. */
  | ({ readonly kind: 'take'; readonly frame: number } & EngineTransfer)
  | { readonly kind: 'release' }
  /** Whether the microphone itself is shown and played, in place of the patch's figure. */
  | { readonly kind: 'watch'; readonly watching: boolean };

/** A command as the worklet gets it. A program that came with a token has its `transferId`. */
export type Received =
  | Exclude<Command, { readonly program: Program }>
  | (Omit<LoadCommand, 'program'> & { readonly program: Loadable; readonly transferId?: number });

/** The engine has come to a frame of a stream. */
export interface Want {
  readonly kind: 'want';
  key: string;
  number: number;
}

/** From the worklet to the page. */
export type Report =
  | Packet
  | ({ readonly kind: 'released' } & EngineTransfer)
  | Want
  | { readonly kind: 'failed' };

/** From the worklet to whoever sent it programs: the arrays that it has done with, and the modules, by number. */
export interface Unused {
  readonly kind: 'unused';
  readonly buffers: readonly ArrayBufferLike[];
  readonly collected: readonly number[];
}
