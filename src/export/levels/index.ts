import { Loudness } from './loudness';
import { TruePeak } from './true-peak';

/** What is measured of the sound in an export. Plain data. Sizes are shares of full scale. */
export interface Levels {
  /** Integrated, in LUFS. There is none for silence, or for less than 0.4 s. */
  readonly loudness: number | undefined;
  readonly truePeak: number;
  /** From the start of the file. */
  readonly peakSeconds: number;
  /** The mean of the left channel, and of the right. */
  readonly dc: readonly number[];
}

/** Measures two channels that come in pieces, in memory that does not grow. */
export class Meter {
  private readonly loudness: Loudness;
  private readonly peaks = [new TruePeak(), new TruePeak()] as const;
  private readonly sums = [0, 0];
  private frames = 0;

  constructor(private readonly rate: number) {
    this.loudness = new Loudness(rate);
  }

  get levels(): Levels {
    const [left, right] = this.peaks;
    const { size, place } = right.size > left.size ? right : left;
    return {
      loudness: this.loudness.integrated,
      truePeak: size,
      peakSeconds: place / this.rate,
      dc: this.sums.map((sum) => sum / Math.max(this.frames, 1)),
    };
  }

  add(pair: readonly Float32Array[]): void {
    this.loudness.add(pair);
    this.peaks.forEach((peak, i) => {
      peak.add(pair[i]!);
      this.sums[i]! += sumOf(pair[i]!);
    });
    this.frames += pair[0]!.length;
  }
}

function sumOf(samples: Float32Array): number {
  let sum = 0;
  for (let i = 0; i < samples.length; i++) sum += samples[i]!;
  return sum;
}
