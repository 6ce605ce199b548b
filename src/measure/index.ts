// Everything here is found from samples, so it works on a microphone or a file as well as on a patch.
import { TAU } from '../graph/arithmetic';
import { type FigureOutline, outlineOf } from './outline';
import { nearestRatio, type Ratio } from './ratio';
import { findRepetition } from './repetition';
import { findTone, type Tone } from './tone';

export type { Edge, OutlinePoint } from './outline';
export type { Ratio, Tone };

/** A tone on each axis, near enough to a simple ratio for the eye to follow. */
export interface LissajousFigure extends FigureOutline {
  /**
   * Radians: the δ of (sin(pθ + δ), sin qθ) at the last sample, so it is positive when X leads. The same figure comes
   * round every 2π/q, so it is given above -π/q and up to π/q.
   */
  readonly phase: number;
  /** Seconds until the figure has the same shape again: Infinity if it stands still. */
  readonly beatPeriod: number;
}

export interface Measurement {
  readonly x: Tone | 'silent' | 'unsteady';
  readonly y: Tone | 'silent' | 'unsteady';
  /** Present whenever both channels are tones. */
  readonly ratio?: Ratio;
  readonly figure?: LissajousFigure;
  /** The rate, in hertz, of a figure that holds still but is not one tone against another. */
  readonly repeats?: number | undefined;
}

export const WINDOW = 2 ** 15;

/** In hertz. A figure that rolls faster than BLURRED is a blur, and one that rolls slower than STILL counts as still. */
const BLURRED = 10;
const STILL = 1 / 200;
/** In radians. A phase this near to the open end of its range is reported at the closed end, so that it does not flicker between them. */
const WRAP_SLACK = 0.005;

/** `ago` is in seconds before the last sample. */
function phaseOf(x: Tone, y: Tone, { p, q }: Ratio, ago: number): number {
  const span = TAU / q;
  const lead = x.phase - (y.phase * p) / q - TAU * ago * (x.frequency - (y.frequency * p) / q);
  return lead - span * Math.round((lead - WRAP_SLACK) / span);
}

/** Measures both channels. The samples must hold two and a half cycles of the slower tone, and `WINDOW` samples give the accuracy that the manual states. */
export function measure(samples: { x: Float32Array; y: Float32Array }, rate: number): Measurement {
  const [x, y] = [findTone(samples.x, rate), findTone(samples.y, rate)];
  if (typeof x === 'string' || typeof y === 'string') {
    if (x === 'unsteady' || y === 'unsteady')
      return { x, y, repeats: findRepetition([samples.x, samples.y], rate) };
    return { x, y, repeats: [x, y].find((tone) => typeof tone !== 'string')?.frequency };
  }
  const ratio = nearestRatio(x.frequency, y.frequency);
  // A slow dot shows no figure until it has been round one several times.
  const blurred = ratio.beat > Math.min(BLURRED, x.frequency / ratio.p / 4);
  if (blurred || !x.alone || !y.alone)
    return { x, y, ratio, repeats: findRepetition([samples.x, samples.y], rate) };
  const still =
    ratio.beat < Math.max(STILL, 4 * Math.hypot(ratio.q * x.standardError, ratio.p * y.standardError));
  // A phase is most accurate in the middle of the samples, and a still figure's phase is the same there as at the end.
  const phase = phaseOf(x, y, ratio, still ? samples.x.length / rate / 2 : 0);
  return {
    x,
    y,
    ratio,
    figure: { ...outlineOf(x, y, ratio), phase, beatPeriod: still ? Infinity : 1 / ratio.beat },
  };
}

/** How many seconds are usually measured. */
const USUAL_SECONDS = WINDOW / 48_000;
/** In hertz. A faster tone does not survive the downsampling of a long measurement. */
const SLOW = 100;

function downsampled(channel: Float32Array, by: number): Float32Array {
  const skipped = channel.length % by;
  const means = new Float32Array(Math.floor(channel.length / by));
  for (let i = skipped; i < channel.length; i++) means[Math.floor((i - skipped) / by)]! += channel[i]! / by;
  return means;
}

/** Measures the last USUAL_SECONDS of the samples, or all of them if a channel may be too slow for that. */
export function measureLatest({ x, y }: Record<'x' | 'y', Float32Array>, rate: number): Measurement {
  const count = Math.round(USUAL_SECONDS * rate);
  const usual = measure({ x: x.subarray(-count), y: y.subarray(-count) }, rate);
  const maybeSlow = ({ x, y }: Measurement): boolean =>
    [x, y].every((tone) => typeof tone === 'string' || tone.frequency < SLOW);
  const by = Math.floor(x.length / WINDOW);
  if (by < 2 || usual.repeats || ![usual.x, usual.y].includes('unsteady') || !maybeSlow(usual)) return usual;
  const long = measure({ x: downsampled(x, by), y: downsampled(y, by) }, rate / by);
  return maybeSlow(long) && ![long.x, long.y].includes('unsteady') ? long : usual;
}
