// Everything here is found from samples, so it works on a microphone or a file as well as on a patch.
import { TAU } from '../graph/arithmetic';
import { type Outline, outlineOf } from './outline';
import { nearestRatio, type Ratio } from './ratio';
import { findRepetition } from './repetition';
import { findTone, type Tone } from './tone';

export type { Edge, Place } from './outline';
export type { Ratio, Tone };

/** A tone on each axis, near enough to a simple ratio for the eye to follow. */
export interface Figure extends Outline {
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
  /** There is one whenever both channels are tones. */
  readonly ratio?: Ratio;
  readonly figure?: Figure;
  /** Hertz, of a figure that holds still but is not one tone against another. */
  readonly repeats?: number | undefined;
}

export const WINDOW = 2 ** 15;

/** Hertz. A figure that comes round faster than the first is a blur, and slower than the second stands still. */
const BLURRED = 10;
const STILL = 1 / 200;
/** Radians. So near to the open end of the range, a phase is given at the closed end, and does not flicker. */
const WRAP_SLACK = 0.005;

/** `ago` is in seconds before the last sample. */
function phaseOf(x: Tone, y: Tone, { p, q }: Ratio, ago: number): number {
  const span = TAU / q;
  const lead = x.phase - (y.phase * p) / q - TAU * ago * (x.frequency - (y.frequency * p) / q);
  return lead - span * Math.round((lead - WRAP_SLACK) / span);
}

/**
 * Measures a stretch of both channels. It must hold two and a half cycles of the slower tone, and `WINDOW`
 * samples give the accuracy that the manual states.
 */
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
  const still = ratio.beat < Math.max(STILL, 4 * Math.hypot(ratio.q * x.doubt, ratio.p * y.doubt));
  // A phase is known best in the middle of the stretch, and a still figure has the same one there.
  const phase = phaseOf(x, y, ratio, still ? samples.x.length / rate / 2 : 0);
  return {
    x,
    y,
    ratio,
    figure: { ...outlineOf(x, y, ratio), phase, beatPeriod: still ? Infinity : 1 / ratio.beat },
  };
}
