import type { Clip } from '../graph/signal';
import { BLOCK, CELL, HEADER, REACH } from '../wasm/layout';
import type { LiveInputs } from './live-inputs';
import type { Loadable } from './loadable';
import { Resampler } from './resampler';
import type { Streams } from './streams';

/** A block of the left channel, and one of the right. */
export type Microphone = readonly [Float32Array, Float32Array];

/** What comes into an engine from outside. */
export interface ExternalInputs {
  readonly microphone: Microphone;
  /** The same, after the `2 * REACH` samples that came before. */
  readonly longMicrophone: Microphone;
  /** Without them, the blocks of live inputs stay at 0. */
  readonly live?: LiveInputs | undefined;
  /** Without them, a stream shows its clip's own frame. */
  readonly streams?: Streams | undefined;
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
  private readonly factor: number;
  private readonly reach: number;

  constructor(
    { inputs, clips, oversample }: Loadable,
    private readonly cells: Float64Array,
    private readonly external: ExternalInputs,
  ) {
    this.factor = oversample;
    this.reach = oversample > 1 ? REACH : 0;
    const microphone = oversample > 1 ? external.longMicrophone : external.microphone;
    this.inputs = inputs.map(({ cell, clip: index, channel, loops, live }) => {
      const clip = clips[index] as Clip | undefined;
      return {
        block: new Float32Array(cells.buffer, cell * CELL, live ? BLOCK : BLOCK + 2 * this.reach),
        source: live ? undefined : (clip?.channels ?? microphone)[channel],
        channel,
        resampler: clip && new Resampler(clip.sampleRate, cells[HEADER.rate]! / oversample),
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
        resampler.position = this.cells[HEADER.position]! / this.factor - this.reach;
        resampler.fill(source, block, loops);
      } else {
        block.set(source);
      }
    }
  }
}
