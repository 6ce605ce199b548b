// The highest that a channel goes between its samples, as a converter would play it.

/** Samples on each side of a point that are used to find it. */
const REACH = 16;
/** Points in each gap between samples. A tone at 0.4 of the rate is then missed by 0.03 dB at most. */
const POINTS = 16;
/** With half a sample between the points that are known, the peak is no more than this many times the higher. */
const HEADROOM = Math.SQRT2;

/** A sinc under a Blackman window, for each point. Each adds up to 1, so that a constant stays as it is. */
const KERNELS = Array.from({ length: POINTS }, (_, point) => {
  const weights = Float64Array.from({ length: 2 * REACH }, (_, tap) => {
    const angle = Math.PI * (tap - (REACH - 1) - point / POINTS);
    const window = 0.42 + 0.5 * Math.cos(angle / REACH) + 0.08 * Math.cos((2 * angle) / REACH);
    return angle === 0 ? 1 : (window * Math.sin(angle)) / angle;
  });
  const sum = weights.reduce((first, second) => first + second);
  return weights.map((weight) => weight / sum);
});

function sizeAfter(samples: Float32Array, index: number, point: number): number {
  const [kernel, first] = [KERNELS[point]!, index - (REACH - 1)];
  let value = 0;
  for (let tap = 0; tap < 2 * REACH; tap++) value += kernel[tap]! * samples[first + tap]!;
  return Math.abs(value);
}

/** Near the two ends only the samples count. To take what lies beyond as silence would add the ringing of a cut. */
export class TruePeak {
  size = 0;
  /** In samples, with a fraction. */
  place = 0;
  /** The last samples, whose gaps wait for what follows, and the number of the first of them. */
  private held = new Float32Array();
  private origin = 0;

  add(fresh: Float32Array): void {
    const samples = new Float32Array(this.held.length + fresh.length);
    samples.set(this.held);
    samples.set(fresh, this.held.length);
    for (let i = this.held.length; i < samples.length; i++) this.meet(Math.abs(samples[i]!), i);
    for (let i = REACH - 1; i + REACH < samples.length; i++) {
      const before = samples[i]!;
      const after = samples[i + 1]!;
      const bend =
        Math.abs(samples[i - 1]! - 2 * before + after) + Math.abs(before - 2 * after + samples[i + 2]!);
      const higher = Math.max(Math.abs(before), Math.abs(after));
      // A curve leaves the line between two samples by about a tenth of its bend there, so most gaps are passed over.
      if (higher + bend > this.size) this.search(samples, i, higher);
    }
    const spent = Math.max(0, samples.length - (2 * REACH - 1));
    this.held = samples.slice(spent);
    this.origin += spent;
  }

  private search(samples: Float32Array, index: number, higher: number): void {
    const middle = sizeAfter(samples, index, POINTS / 2);
    if (Math.max(higher, middle) * HEADROOM <= this.size) return;
    // It climbs from the middle, whichever way is up.
    this.meet(middle, index + 0.5);
    for (let way = -1; way <= 1; way += 2) {
      for (let point = POINTS / 2 + way, last = middle; point > 0 && point < POINTS; point += way) {
        const size = sizeAfter(samples, index, point);
        if (size <= last) break;
        this.meet((last = size), index + point / POINTS);
      }
    }
  }

  private meet(size: number, index: number): void {
    if (size <= this.size) return;
    this.size = size;
    this.place = this.origin + index;
  }
}
