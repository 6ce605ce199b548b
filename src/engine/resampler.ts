/** Zero crossings of the sinc on each side, and entries of its table between two of them. */
const LOBES = 24;
const STEPS = 512;
/** The cut-off, as a part of the lower Nyquist frequency. It puts the whole transition below that. */
const CUTOFF = 0.9;

let table: Float32Array | undefined;

/** Half of a sinc under Nuttall's four-term window. It is made at the first call, which takes longer than a block. */
export function kernel(): Float32Array {
  return (table ??= Float32Array.from({ length: LOBES * STEPS + 2 }, (_, i) => {
    const x = (Math.PI * i) / STEPS;
    const turn = Math.min(x / LOBES, Math.PI);
    const window =
      0.355768 + 0.487396 * Math.cos(turn) + 0.144232 * Math.cos(2 * turn) + 0.012604 * Math.cos(3 * turn);
    return i === 0 ? 1 : (window * Math.sin(x)) / x;
  }));
}

/**
 * Reads a signal at another rate. It has no memory, so any stretch can be had at once and pieces join
 * without a seam. At equal rates it copies. `fill` allocates nothing.
 */
export class Resampler {
  /** The number of the next sample to make, at the new rate. */
  position = 0;
  /** The number, at the old rate, of the first sample in the array given to `fill`. */
  origin = 0;
  /** Samples at the old rate that are read on either side of each place. */
  readonly reach: number;
  private readonly table = kernel();
  private readonly squeeze: number;

  constructor(
    private readonly from: number,
    private readonly to: number,
  ) {
    this.squeeze = CUTOFF * Math.min(1, to / from);
    this.reach = from === to ? 0 : Math.ceil(LOBES / this.squeeze);
  }

  /** Fills `into`, and moves the position on. Outside `source` there is silence, or with `loops` more of it. */
  fill(source: Float32Array, into: Float32Array, loops = false): void {
    const { from, to, reach, squeeze, table } = this;
    const { length } = source;
    for (let i = 0; i < into.length; i++) {
      let place = ((this.position + i) * from) / to - this.origin;
      if (loops) place -= Math.floor(place / length) * length;
      const centre = Math.floor(place);
      if (reach === 0) {
        into[i] = centre >= 0 && centre < length ? source[centre]! : 0;
        continue;
      }
      const first = loops ? centre - reach : Math.max(centre - reach, 0);
      const last = loops ? centre + reach : Math.min(centre + reach, length - 1);
      let sum = 0;
      for (let k = first; k <= last; k++) {
        const distance = Math.abs(k - place) * squeeze * STEPS;
        const entry = distance | 0;
        if (entry >= LOBES * STEPS) continue;
        const weight = table[entry]! + (table[entry + 1]! - table[entry]!) * (distance - entry);
        sum += weight * source[k >= 0 && k < length ? k : ((k % length) + length) % length]!;
      }
      into[i] = sum * squeeze;
    }
    this.position += into.length;
  }
}
