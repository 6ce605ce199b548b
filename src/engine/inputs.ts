import { BLOCK, CELL, HEADER } from '../wasm/layout';
import type { Loadable } from './loadable';
import { Resampler } from './resampler';

/** A block of the left channel, and one of the right. */
export type Microphone = readonly [Float32Array, Float32Array];

/** What comes into an engine from outside. Its owner changes the arrays between blocks. */
export interface Outside {
  readonly microphone: Microphone;
  readonly levels: Float32Array;
}

interface Lane {
  readonly block: Float32Array;
  readonly source: Float32Array;
  /** Only a clip has one. */
  readonly resampler: Resampler | undefined;
  readonly loops: boolean;
  /** For a level, its place in `source`. Otherwise -1. */
  readonly place: number;
}

/** Brings what is outside into a deck's memory. A clip is read by the clock, so it has no state to hand over. */
export class Inputs {
  private readonly lanes: readonly Lane[];

  constructor(
    { inputs, clips }: Loadable,
    private readonly cells: Float64Array,
    { microphone, levels }: Outside,
  ) {
    this.lanes = inputs.map(({ cell, clip: index, channel, loops, level }) => {
      const clip = clips[index];
      return {
        block: new Float32Array(cells.buffer, cell * CELL, BLOCK),
        source: level ? levels : (clip?.channels ?? microphone)[channel]!,
        place: level ? channel : -1,
        resampler: clip && new Resampler(clip.sampleRate, cells[HEADER.rate]!),
        loops,
      };
    });
  }

  /** For the block at the header's position. It runs on the audio thread. */
  fill(): void {
    for (let i = 0; i < this.lanes.length; i++) {
      const { block, source, resampler, loops, place } = this.lanes[i]!;
      if (resampler) {
        resampler.position = this.cells[HEADER.position]!;
        resampler.fill(source, block, loops);
      } else if (place >= 0) {
        block.fill(source[place]!);
      } else {
        block.set(source);
      }
    }
  }
}
