// The engine's types that the package exports. This file imports nothing, so that a user's project needs no DOM types for them.

export interface Samples {
  readonly x: Float32Array;
  readonly y: Float32Array;
  /** 0 to 1, of the stroke that arrives at each sample. */
  readonly brightness: Float32Array;
  /** Present in a new result when the program is coloured; filled whenever they are given. */
  readonly r?: Float32Array;
  readonly g?: Float32Array;
  readonly b?: Float32Array;
  /** What `hear` plays. Present in a new result when the program has one; filled whenever they are given. */
  readonly heardLeft?: Float32Array;
  readonly heardRight?: Float32Array;
  /** For speakers: X and Y plus what `hear` plays, fitted into ±1. Present and filled likewise. */
  readonly left?: Float32Array;
  readonly right?: Float32Array;
}

export interface EngineOptions {
  /** Hertz, from 3,000 to 768,000. */
  readonly sampleRate: number;
  /** False turns the output stage's gain off. A NaN or an infinity still becomes 0. */
  readonly fit?: boolean | undefined;
}
