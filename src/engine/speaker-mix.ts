// All of this runs on the audio thread.
import { BLOCK, HEADER } from '../wasm/layout';
import { type Channels, HEARD, SPEAKERS } from './channels';
import { Fit } from './fit';
import { MEASURE } from './timing';

/** Seconds for which sound is measured after a change: a bar, so that its level does not rise between two beats. */
const MEASURE_SOUND = 2;

/**
 * Adds what `hear` plays to the beam, for the speakers. The heard channels have a fit gain of their own, and the sum
 * has another. Each holds still between peaks, so neither distorts, and neither touches the beam.
 */
export class SpeakerMix {
  readonly heardFit: Fit;
  readonly sumFit: Fit;
  /** The sum's peak, in the place where a header has one. */
  private readonly cells = new Float64Array(HEADER.size);

  constructor(
    sampleRate: number,
    private readonly fits: boolean,
  ) {
    this.heardFit = new Fit(sampleRate, HEADER.heardPeak);
    this.sumFit = new Fit(sampleRate, HEADER.peak);
  }

  /** Whether a gain has yet to come back to 1. */
  get scales(): boolean {
    return this.heardFit.scales || this.sumFit.scales;
  }

  /** The patch has been changed. One with no `hear` has only the beam to measure. */
  disturb(heard: boolean): void {
    this.heardFit.disturb(heard ? MEASURE_SOUND : MEASURE);
    this.sumFit.disturb(heard ? MEASURE_SOUND : MEASURE);
  }

  /** Makes room for a block that is yet to be played, and whose beam is yet to be scaled by `beamFit`. It spoils the block. */
  expect(block: Channels, cells: Float64Array, beamFit: Fit): void {
    const { heardFit, sumFit } = this;
    findPeak(block, HEARD, cells, HEADER.heardPeak);
    heardFit.expect(cells);
    heardFit.scale(block[HEARD]!, block[HEARD + 1]!);
    beamFit.scale(block[0]!, block[1]!);
    this.add(block);
    sumFit.expect(this.cells);
  }

  /** Scales a block's heard channels, and fills its speakers'. `cells` are those of the instance that is playing. */
  apply(block: Channels, cells: Float64Array): void {
    findPeak(block, HEARD, cells, HEADER.heardPeak);
    if (this.fits) this.heardFit.apply(block[HEARD]!, block[HEARD + 1]!, cells);
    this.add(block);
    if (this.fits) this.sumFit.apply(block[SPEAKERS]!, block[SPEAKERS + 1]!, this.cells);
  }

  private add(block: Channels): void {
    for (let side = 0; side < 2; side++) {
      const beam = block[side]!;
      const heard = block[HEARD + side]!;
      const sum = block[SPEAKERS + side]!;
      for (let i = 0; i < BLOCK; i++) sum[i] = beam[i]! + heard[i]!;
    }
    findPeak(block, SPEAKERS, this.cells, HEADER.peak);
  }
}

/** Puts the largest size in a pair of channels into a cell, since a number that was returned would be boxed. */
function findPeak(block: Channels, first: number, cells: Float64Array, cell: number): void {
  const left = block[first]!;
  const right = block[first + 1]!;
  let peak = 0;
  for (let i = 0; i < BLOCK; i++) peak = Math.max(peak, Math.abs(left[i]!), Math.abs(right[i]!));
  cells[cell] = peak;
}
