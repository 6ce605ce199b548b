import { BLOCK, CELL, HEADER } from '../wasm/layout';
import type { LiveInputs } from './live-inputs';
import type { Loadable } from './loadable';
import { Resampler } from './resampler';

/** A block of the left channel, and one of the right. */
export type Microphone = readonly [Float32Array, Float32Array];

/** What comes into an engine from outside. */
export interface ExternalInputs {
  readonly microphone: Microphone;
  /** Without them, the blocks of live inputs stay at 0. */
  readonly live?: LiveInputs | undefined;
}

interface Input {
  readonly block: Float32Array;
  /** A channel of a clip or of the microphone. A live input has none. */
  readonly source: Float32Array | undefined;
  readonly channel: number;
  /** Only a clip has one. */
  readonly resampler: Resampler | undefined;
  readonly loops: boolean;
}

/** Brings what is outside into an instance's memory. A clip is read by the clock, so it has no state to hand over. */
export class Inputs {
  private readonly inputs: readonly Input[];

  constructor(
    { inputs, clips }: Loadable,
    private readonly cells: Float64Array,
    private readonly external: ExternalInputs,
  ) {
    this.inputs = inputs.map(({ cell, clip: index, channel, loops, live }) => {
      const clip = clips[index];
      return {
        block: new Float32Array(cells.buffer, cell * CELL, BLOCK),
        source: live ? undefined : (clip?.channels ?? external.microphone)[channel],
        channel,
        resampler: clip && new Resampler(clip.sampleRate, cells[HEADER.rate]!),
        loops,
      };
    });
  }

  /** For the block at the header's position. It runs on the audio thread. */
  fill(): void {
    for (let i = 0; i < this.inputs.length; i++) {
      const { block, source, channel, resampler, loops } = this.inputs[i]!;
      if (!source) {
        this.external.live?.read(channel, block);
      } else if (resampler) {
        resampler.position = this.cells[HEADER.position]!;
        resampler.fill(source, block, loops);
      } else {
        block.set(source);
      }
    }
  }
}
