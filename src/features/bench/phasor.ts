import { TAU } from '../../graph/arithmetic';
import type { Axis, History } from './history';

/** A channel's fundamental at one moment: `length` times the sine of `angle`. */
export interface Phasor {
  readonly length: number;
  readonly angle: number;
}

/** Under a Hann window of two whole cycles, neither an offset nor a harmonic leaks into the fundamental. */
const CYCLES = 2;
const STEPS = 64;

/** From the two cycles that lead up to a place, so it follows a change that the last measurement has not seen. */
export function phasorAt(history: History, axis: Axis, frequency: number, place: number): Phasor {
  let [sine, cosine] = [0, 0];
  for (let step = 0; step < STEPS; step++) {
    const ago = (CYCLES * step) / STEPS;
    const weight = (2 * (1 - Math.cos((TAU * step) / STEPS))) / STEPS;
    const level = weight * history.level(axis, place - (ago * history.rate) / frequency);
    sine += level * Math.cos(TAU * ago);
    cosine -= level * Math.sin(TAU * ago);
  }
  return { length: Math.hypot(sine, cosine), angle: Math.atan2(sine, cosine) };
}
