// All of this runs on the audio thread.
import { BLOCK } from '../wasm/layout';
import { blocksIn, EASE, FADE, MEASURE, REFIT } from './timing';

/** Seconds for which the gain holds before it may rise, and seconds that it then takes. */
const HOLD = 10;
const RELEASE = 2;
/** A figure this large is likely a spike, such as a division by nearly 0, so it is held only a second. */
const SPIKE = 16;
/** Left to itself, the gain rises only for a figure that has shrunk to this part of its size, or fits. */
const SHRUNK = 0.9;
/** What rounding can add to a figure of size 1. So little is cut off, and the rest left as it is. */
const ROUNDING = 1 + 2 ** -20;

// The state is in one array, where it is never boxed and is easily copied.
/** The size that is scaled to 1. */
const CEILING = 0;
/** What the ceiling is sinking to, and the factor that takes it there from sample to sample. */
const TARGET = 1;
const SINK = 2;
/** The largest size in the blocks that have been watched, and their number, which is negative while waiting. */
const SEEN = 3;
const WATCHED = 4;
/** When the figure has just been changed, the seconds for which it is to be measured anew. Otherwise 0. */
const CHANGED = 5;

/** The gain that fits a figure into ±1. It falls at once, as far as it must, and then holds. */
export class Fit {
  readonly state = new Float64Array(6);

  /** A block's peak is read from the cell `peak`, since a number passed in would be boxed. */
  constructor(
    private readonly sampleRate: number,
    private readonly peak: number,
  ) {
    this.reset();
  }

  get gain(): number {
    return 1 / this.state[CEILING]!;
  }

  get scales(): boolean {
    return this.state[CEILING]! > 1;
  }

  reset(): void {
    this.state.fill(0).fill(1, CEILING, SEEN);
  }

  /** Makes room for a block's peak before it comes. */
  expect(cells: Float64Array): void {
    const size = cells[this.peak]!;
    if (size > ROUNDING * this.state[CEILING]!) this.state[CEILING] = this.state[TARGET] = size;
  }

  /** The figure has been changed. Once its phases have eased it is measured again. */
  disturb(seconds = MEASURE): void {
    this.state[CHANGED] = seconds;
    this.state[SEEN] = 0;
    this.state[WATCHED] = -blocksIn(FADE + EASE, this.sampleRate);
  }

  /** Scales one block in place, by the gain as it stands. */
  scale(x: Float32Array, y: Float32Array): void {
    const gain = 1 / this.state[CEILING]!;
    for (let i = 0; i < BLOCK; i++) {
      x[i]! *= gain;
      y[i]! *= gain;
    }
  }

  /** Scales one block in place, and moves the gain as the block needs. */
  apply(x: Float32Array, y: Float32Array, cells: Float64Array): void {
    const { state } = this;
    this.watch(cells);
    let ceiling = state[CEILING]!;
    if (ceiling === 1 && cells[this.peak]! <= 1) return;
    let target = state[TARGET]!;
    if (ceiling === target && cells[this.peak]! <= ceiling) {
      this.scale(x, y);
      return;
    }
    const sink = state[SINK]!;
    for (let i = 0; i < BLOCK; i++) {
      const size = Math.max(Math.abs(x[i]!), Math.abs(y[i]!));
      if (size > target && size > ROUNDING) target = size;
      ceiling = Math.max(ceiling * sink, target);
      x[i] = Math.max(-1, Math.min(1, x[i]! * (1 / ceiling)));
      y[i] = Math.max(-1, Math.min(1, y[i]! * (1 / ceiling)));
    }
    state[CEILING] = ceiling;
    state[TARGET] = target;
  }

  private watch(cells: Float64Array): void {
    const { state, sampleRate } = this;
    if (state[WATCHED]!++ < 0) return;
    const seen = (state[SEEN] = Math.max(state[SEEN]!, cells[this.peak]!));
    const ceiling = state[CEILING]!;
    const changed = state[CHANGED]! > 0;
    const urgent = changed || ceiling > SPIKE;
    if (state[WATCHED]! * BLOCK < (changed ? state[CHANGED]! : urgent ? 1 : HOLD) * sampleRate) return;
    const target = seen > ROUNDING ? seen : 1;
    if (target < ceiling && (changed || target === 1 || target < SHRUNK * ceiling)) {
      state[TARGET] = target;
      state[SINK] = (target / ceiling) ** (1 / ((urgent ? REFIT : RELEASE) * sampleRate));
    }
    state[SEEN] = state[WATCHED] = state[CHANGED] = 0;
  }
}
