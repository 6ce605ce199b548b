import { Resampler } from '../engine/resampler';

/** Changes the rate of a stream that comes in pieces. It keeps only the samples that are still needed. */
export class RateConverter {
  private readonly resampler: Resampler;
  private held: Float32Array[] = [];
  /** The number, at the old rate, of the next sample to push. */
  next: number;

  /** `first` is the number, at the new rate, of the first sample to take. */
  constructor(
    private readonly from: number,
    private readonly to: number,
    first = 0,
  ) {
    this.resampler = new Resampler(from, to);
    this.resampler.position = first;
    this.resampler.origin = this.next = Math.max(0, this.placeOf(first) - this.resampler.reach);
  }

  /** How many samples can be taken without a push. */
  get ready(): number {
    const { position, reach } = this.resampler;
    return Math.max(0, Math.floor(((this.next - reach) * this.to) / this.from) - position);
  }

  /** How many samples must be pushed before `count` can be taken. */
  lack(count: number): number {
    const { position, reach } = this.resampler;
    return Math.max(0, this.placeOf(position + count - 1) + reach + 1 - this.next);
  }

  push(channels: readonly Float32Array[]): void {
    const { resampler } = this;
    const needed = Math.min(this.placeOf(resampler.position) - resampler.reach, this.next);
    const spent = Math.max(0, needed - resampler.origin);
    this.held = channels.map((fresh, i) => {
      const kept = this.held[i]?.subarray(spent) ?? [];
      const joined = new Float32Array(kept.length + fresh.length);
      joined.set(kept);
      joined.set(fresh, kept.length);
      return joined;
    });
    resampler.origin += spent;
    this.next += channels[0]!.length;
  }

  /** What has not been pushed counts as silence. */
  take(count: number): Float32Array[] {
    const { resampler } = this;
    const { position } = resampler;
    return this.held.map((source) => {
      const taken = new Float32Array(count);
      resampler.position = position;
      resampler.fill(source, taken);
      return taken;
    });
  }

  private placeOf(position: number): number {
    return Math.floor((position * this.from) / this.to);
  }
}
