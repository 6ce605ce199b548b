// Integrated loudness, as in ITU-R BS.1770: K-weighting, blocks of 400 ms every 100 ms, and two gates.

/** LUFS of a weighted power of 1. */
const OFFSET = -0.691;
/** Blocks under this many LUFS do not count, nor do those this many LU under the mean of the rest. */
const [ABSOLUTE_GATE, RELATIVE_GATE] = [-70, 10];
const STEPS_A_SECOND = 10;
const STEPS_A_BLOCK = 4;
/** Blocks are sorted into bins of this many LU, so that memory does not grow. The last takes all that is louder. */
const [BIN, BINS] = [0.01, 12_000];

/** The analogue filters that give the standard's coefficients at 48 kHz. */
const SHELF = { hertz: 1681.974450955533, q: 0.7071752369554196, gain: 10 ** (3.999843853973347 / 20) };
const LOW_CUT = { hertz: 38.13547087602444, q: 0.5003270373238773 };
/** A filter's state under this is let go, before it decays into slow, subnormal numbers. */
const FAINT = 1e-30;

const loudnessOf = (power: number): number => OFFSET + 10 * Math.log10(power);
const binOf = (loudness: number): number => Math.min(Math.floor((loudness - ABSOLUTE_GATE) / BIN), BINS - 1);
const total = (values: ArrayLike<number>): number =>
  Array.from(values).reduce((sum, value) => sum + value, 0);

/** By the bilinear transform. At the lowest rates the shelf is moved down to stay under half the rate. */
function poles({ hertz, q }: typeof LOW_CUT, rate: number): Record<'k' | 'a0' | 'a1' | 'a2', number> {
  const k = Math.tan(Math.PI * Math.min(hertz / rate, 0.49));
  const a0 = 1 + k / q + k * k;
  return { k, a0, a1: (2 * (k * k - 1)) / a0, a2: (1 - k / q + k * k) / a0 };
}

/** The K-weighting of one channel. */
class Weighting {
  private readonly coefficients: readonly [number, number, number, number, number, number, number];
  private readonly state = new Float64Array(4);

  constructor(rate: number) {
    const [{ k, a0, a1, a2 }, cut] = [poles(SHELF, rate), poles(LOW_CUT, rate)];
    const [high, band, low] = [SHELF.gain / a0, (Math.sqrt(SHELF.gain) * k) / SHELF.q / a0, (k * k) / a0];
    this.coefficients = [high + band + low, 2 * (low - high), high - band + low, a1, a2, cut.a1, cut.a2];
  }

  /** The sum of the squares of the next samples, once weighted. */
  energyOf(samples: Float32Array): number {
    const [b0, b1, b2, a1, a2, c1, c2] = this.coefficients;
    let [s1 = 0, s2 = 0, t1 = 0, t2 = 0] = this.state.map((value) => (Math.abs(value) < FAINT ? 0 : value));
    let energy = 0;
    for (let i = 0; i < samples.length; i++) {
      const sample = samples[i]!;
      const shelved = b0 * sample + s1;
      s1 = b1 * sample - a1 * shelved + s2;
      s2 = b2 * sample - a2 * shelved;
      const weighted = shelved + t1;
      t1 = t2 - 2 * shelved - c1 * weighted;
      t2 = shelved - c2 * weighted;
      energy += weighted * weighted;
    }
    this.state.set([s1, s2, t1, t2]);
    return energy;
  }
}

export class Loudness {
  private readonly weightings: readonly Weighting[];
  /** Samples in a step, and those of the present one that are still to come. */
  private readonly step: number;
  private left: number;
  private energy = 0;
  private readonly recent: number[] = [];
  private readonly counts = new Float64Array(BINS);
  private readonly powers = new Float64Array(BINS);

  constructor(rate: number) {
    this.weightings = [new Weighting(rate), new Weighting(rate)];
    this.left = this.step = Math.ceil(rate / STEPS_A_SECOND);
  }

  /** LUFS. There is none for silence, or for less than one block. */
  get integrated(): number | undefined {
    const meanFrom = (bin: number): number =>
      loudnessOf(total(this.powers.subarray(bin)) / total(this.counts.subarray(bin)));
    if (total(this.counts) === 0) return undefined;
    return meanFrom(Math.max(0, binOf(meanFrom(0) - RELATIVE_GATE)));
  }

  add(pair: readonly Float32Array[]): void {
    const { length } = pair[0]!;
    for (let done = 0; done < length;) {
      const count = Math.min(this.left, length - done);
      this.weightings.forEach((weighting, i) => {
        this.energy += weighting.energyOf(pair[i]!.subarray(done, done + count));
      });
      done += count;
      this.left -= count;
      if (this.left === 0) this.endStep();
    }
  }

  private endStep(): void {
    const { recent } = this;
    recent.push(this.energy);
    [this.energy, this.left] = [0, this.step];
    if (recent.length < STEPS_A_BLOCK) return;
    const power = total(recent) / (STEPS_A_BLOCK * this.step);
    recent.shift();
    const bin = binOf(loudnessOf(power));
    if (!(bin >= 0)) return;
    this.counts[bin]!++;
    this.powers[bin]! += power;
  }
}
