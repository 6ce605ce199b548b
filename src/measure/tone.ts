import { TAU } from '../graph/arithmetic';
import { powerOf, parabolaPeak } from './spectrum';

/** One channel that repeats. */
export interface Tone {
  /** Hertz. */
  readonly frequency: number;
  /** Hertz: the standard error of the frequency, if all that is not the tone is white noise. */
  readonly standardError: number;
  /** Whether the channel has no other tone. It may still have noise. */
  readonly alone: boolean;
  /** Half of the way from trough to crest. */
  readonly amplitude: number;
  /** The level that it swings about. */
  readonly offset: number;
  /** Radians: its fundamental is the sine of this at the last sample. */
  readonly phase: number;
  /** Its harmonics, from the first. Harmonic n is `sine` × sin(n × phase) + `cosine` × cos(n × phase). */
  readonly harmonics: readonly (readonly [sine: number, cosine: number])[];
}

/** The RMS level under which a channel is at rest: -66 dB. */
const SILENT = 5e-4;
/** With fewer cycles than this, a tone cannot be told from a drift. */
const FEWEST_CYCLES = 2.5;
const HARMONICS = 15;
/** A harmonic that is weaker than this share of the strongest counts as noise. */
const FAINT = 0.02;
/** The share of a channel's power that its harmonics must have, with one phase from end to end. */
const COHERENT = 0.85;
/** Another tone counts if it has SHOWING of the strongest one's amplitude, and is more than SKIRT bins from any harmonic. */
const SHOWING = 0.08;
const SKIRT = 3;

/** A channel under a Hann window, less its mean. */
class WindowedSignal {
  readonly weights: Float64Array;
  readonly weighted: Float64Array;
  readonly mean: number;
  readonly variance: number;
  private spectrum: Float64Array | undefined;

  constructor(samples: Float32Array) {
    const { length } = samples;
    // The weights sum to 1.
    const weights = new Float64Array(length).map(
      (_, i) => (1 - Math.cos((TAU * (i + 0.5)) / length)) / length,
    );
    const mean = weights.reduce((sum, weight, i) => sum + weight * samples[i]!, 0);
    this.weights = weights;
    this.mean = mean;
    this.weighted = weights.map((weight, i) => weight * (samples[i]! - mean));
    this.variance = this.weighted.reduce((sum, value, i) => sum + value * (samples[i]! - mean), 0);
  }

  /** The least-squares sinusoid of `step` radians a sample, with its angle 0 at the last, and the power that it explains. */
  fit(step: number): { sine: number; cosine: number; mean: number; power: number } {
    const { weights, weighted } = this;
    const [turnCos, turnSin] = [Math.cos(step), Math.sin(step)];
    // The loop takes over twice as long if its variables are declared by array patterns.
    let c = 1;
    let s = 0;
    let meanC = 0;
    let meanS = 0;
    let cc = 0;
    let cs = 0;
    let valueC = 0;
    let valueS = 0;
    for (let i = weights.length - 1; i >= 0; i--) {
      const weightC = weights[i]! * c;
      const weightS = weights[i]! * s;
      meanC += weightC;
      meanS += weightS;
      cc += weightC * c;
      cs += weightC * s;
      valueC += weighted[i]! * c;
      valueS += weighted[i]! * s;
      const next = c * turnCos + s * turnSin;
      s = s * turnCos - c * turnSin;
      c = next;
    }
    const [varianceC, varianceS, shared] = [cc - meanC ** 2, 1 - cc - meanS ** 2, cs - meanC * meanS];
    const determinant = varianceC * varianceS - shared ** 2;
    const cosine = (valueC * varianceS - valueS * shared) / determinant;
    const sine = (valueS * varianceC - valueC * shared) / determinant;
    return { sine, cosine, mean: sine * meanS + cosine * meanC, power: sine * valueS + cosine * valueC };
  }

  private get power(): Float64Array {
    return (this.spectrum ??= powerOf(this.weighted));
  }

  /** Whether there is a sinusoid that is not a harmonic of `step` radians a sample. */
  hasOtherThan(step: number): boolean {
    const power = this.power.subarray(0, this.power.length / 2);
    const showing = SHOWING ** 2 * power.reduce((most, each) => Math.max(most, each));
    const skirt = (TAU * SKIRT) / this.weights.length;
    return power.some((each, bin) => {
      const at = (Math.PI * bin) / power.length;
      return each > showing && Math.abs(at - step * Math.round(at / step)) > skirt;
    });
  }

  /** The frequency of the strongest sinusoid, in radians a sample. */
  strongest(): number {
    const { power } = this;
    let best = 1;
    for (let bin = 2; bin < power.length / 2; bin++) if (power[bin]! > power[best]!) best = bin;
    let step = (TAU * best) / power.length;
    for (const bins of [1, 0.1, 0.01]) {
      const width = (TAU * bins) / power.length;
      const powerAt = (side: number): number => this.fit(step + side * width).power;
      step += width * parabolaPeak(powerAt(-1), powerAt(0), powerAt(1)).at;
    }
    return step;
  }
}

/** The level of a tone when its fundamental has some phase. */
export function levelAt({ offset, harmonics }: Pick<Tone, 'offset' | 'harmonics'>, phase: number): number {
  return harmonics.reduce(
    (sum, [sine, cosine], i) => sum + sine * Math.sin((i + 1) * phase) + cosine * Math.cos((i + 1) * phase),
    offset,
  );
}

function toneAt(windowed: WindowedSignal, step: number, rate: number): Tone | undefined {
  if (step * windowed.weights.length < TAU * FEWEST_CYCLES) return undefined;
  const count = Math.min(HARMONICS, Math.floor((0.99 * Math.PI) / step));
  const fits = Array.from({ length: count }, (_, i) => windowed.fit((i + 1) * step));
  const least = FAINT ** 2 * Math.max(...fits.map(({ power }) => power));
  const found = fits.filter(({ power }) => power > least);
  const [first] = fits;
  if (!first || first !== found[0]) return undefined;
  const noise = Math.max(0, windowed.variance - found.reduce((sum, { power }) => sum + power, 0));
  if (noise > (1 - COHERENT) * windowed.variance) return undefined;

  const phase = Math.atan2(first.cosine, first.sine);
  const harmonics = fits.slice(0, fits.indexOf(found.at(-1)!) + 1).map(({ sine, cosine, power }, i) => {
    const size = power > least ? Math.hypot(sine, cosine) : 0;
    const lead = Math.atan2(cosine, sine) - (i + 1) * phase;
    return [size * Math.cos(lead), size * Math.sin(lead)] as const;
  });
  const offset = windowed.mean - first.mean;
  const levels = Array.from({ length: 360 }, (_, i) => levelAt({ offset, harmonics }, (TAU * i) / 360));
  const amplitude = (Math.max(...levels) - Math.min(...levels)) / 2;
  // The Cramér-Rao bound, times 1.5 to allow for the window.
  const standardError = 1.5 * Math.sqrt((12 * noise) / (first.power * windowed.weights.length ** 3));
  return {
    frequency: (step * rate) / TAU,
    standardError: (standardError * rate) / TAU,
    alone: !windowed.hasOtherThan(step),
    amplitude,
    offset,
    phase,
    harmonics,
  };
}

/** The tone in a channel, or why there is none. */
export function findTone(samples: Float32Array, rate: number): Tone | 'silent' | 'unsteady' {
  const windowed = new WindowedSignal(samples);
  if (!(windowed.variance > SILENT ** 2)) return 'silent';
  const step = windowed.strongest();
  // A voice or an instrument may be strongest in its second or third harmonic.
  return (
    toneAt(windowed, step, rate) ??
    toneAt(windowed, step / 2, rate) ??
    toneAt(windowed, step / 3, rate) ??
    'unsteady'
  );
}
