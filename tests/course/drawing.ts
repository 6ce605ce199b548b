// Plain ways to read numbers off a figure's samples. They share nothing with the bench.
import type { Samples } from '../../src/engine/engine';

export const RATE = 48_000;
export const DEGREES = 180 / Math.PI;

type Lane = Float32Array;

export const highest = (lane: Lane) => lane.reduce((most, value) => Math.max(most, value));

/** The places, between samples, where a lane rises through a level. */
export function risings(lane: Lane, level = 0): number[] {
  return [...lane.keys()]
    .filter((i) => lane[i - 1] < level && lane[i] >= level)
    .map((i) => i - (lane[i] - level) / (lane[i] - lane[i - 1]));
}

export function at(lane: Lane, place: number): number {
  const before = Math.floor(place);
  return lane[before] + (place - before) * (lane[before + 1] - lane[before]);
}

export function hertz(lane: Lane, level = 0): number {
  const places = risings(lane, level);
  return (RATE * (places.length - 1)) / (places.at(-1) - places[0]);
}

/** The least whole numbers of cycles that X and Y make in one time. */
export function cycles({ x, y }: Samples): [number, number] {
  const ratio = hertz(x) / hertz(y);
  const q = [1, 2, 3, 4, 5, 6, 7].find((each) => Math.abs(each * ratio - Math.round(each * ratio)) < 1e-3);
  return [Math.round(q * ratio), q];
}

export const intercept = ({ x, y }: Samples) => Math.abs(at(y, risings(x)[0]));

/** Where `other` is at each crest of `lane`, with each place once. */
export function touches(lane: Lane, other: Lane): number[] {
  const slope = lane.map((value, i) => lane[i - 1] - value);
  const places = risings(slope).map((place) => at(other, place - 0.5));
  return places.sort((a, b) => a - b).filter((place, i) => !(place - places[i - 1] < 0.02));
}

/** The crests of a lane, each above the samples round it. */
export const crests = (lane: Lane) =>
  [...lane].filter((value, i) => value > lane[i - 1] && value >= lane[i + 1]);

/** The strength of a turning at some hertz, in a whole number of its cycles. */
export function strength({ x, y }: Samples, frequency: number): number {
  let [real, imaginary] = [0, 0];
  x.forEach((_, i) => {
    const angle = (2 * Math.PI * frequency * i) / RATE;
    real += x[i] * Math.cos(angle) + y[i] * Math.sin(angle);
    imaginary += y[i] * Math.cos(angle) - x[i] * Math.sin(angle);
  });
  return Math.hypot(real, imaginary) / x.length;
}

/** How often the figure has the same shape: X is sampled once in each round of Y, and swings at that rate. */
export function rollsASecond({ x, y }: Samples, cyclesOfY: number): number {
  const strobed = Float32Array.from(
    risings(y).filter((_, i) => i % cyclesOfY === 0),
    (place) => at(x, place),
  );
  // That is the rate for one of X's strands, and another takes its place `cyclesOfY` times as often.
  return (hertz(strobed) / RATE) * hertz(y);
}
