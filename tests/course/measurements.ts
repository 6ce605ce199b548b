// Simple ways to measure a figure from its samples. They share no code with the bench, so they are an independent check.
import type { Samples } from '../../src/engine/engine';

export const RATE = 48_000;
export const DEGREES = 180 / Math.PI;

type Channel = Float32Array;

export const highest = (channel: Channel) => channel.reduce((most, value) => Math.max(most, value));

/** The fractional indices at which a channel rises through a level. */
export function risings(channel: Channel, level = 0): number[] {
  return [...channel.keys()]
    .filter((i) => channel[i - 1] < level && channel[i] >= level)
    .map((i) => i - (channel[i] - level) / (channel[i] - channel[i - 1]));
}

export function at(channel: Channel, place: number): number {
  const before = Math.floor(place);
  return channel[before] + (place - before) * (channel[before + 1] - channel[before]);
}

export function hertz(channel: Channel, level = 0): number {
  const places = risings(channel, level);
  return (RATE * (places.length - 1)) / (places.at(-1) - places[0]);
}

/** The smallest whole numbers of cycles that X and Y make in the same time. */
export function cycles({ x, y }: Samples): [number, number] {
  const ratio = hertz(x) / hertz(y);
  const q = [1, 2, 3, 4, 5, 6, 7].find((each) => Math.abs(each * ratio - Math.round(each * ratio)) < 1e-3);
  return [Math.round(q * ratio), q];
}

export const intercept = ({ x, y }: Samples) => Math.abs(at(y, risings(x)[0]));

/** The distinct values that `other` has at the crests of `channel`. */
export function touches(channel: Channel, other: Channel): number[] {
  const slope = channel.map((value, i) => channel[i - 1] - value);
  const places = risings(slope).map((place) => at(other, place - 0.5));
  return places.sort((a, b) => a - b).filter((place, i) => !(place - places[i - 1] < 0.02));
}

/** The local maxima of a channel. */
export const crests = (channel: Channel) =>
  [...channel].filter((value, i) => value > channel[i - 1] && value >= channel[i + 1]);

/** The amplitude of the circular motion at a frequency. The samples must hold a whole number of its cycles. */
export function strength({ x, y }: Samples, frequency: number): number {
  let [real, imaginary] = [0, 0];
  x.forEach((_, i) => {
    const angle = (2 * Math.PI * frequency * i) / RATE;
    real += x[i] * Math.cos(angle) + y[i] * Math.sin(angle);
    imaginary += y[i] * Math.cos(angle) - x[i] * Math.sin(angle);
  });
  return Math.hypot(real, imaginary) / x.length;
}

/** How many times a second the figure returns to the same shape. X is sampled once in each round of Y, and swings at that rate. */
export function rollsASecond({ x, y }: Samples, cyclesOfY: number): number {
  const strobed = Float32Array.from(
    risings(y).filter((_, i) => i % cyclesOfY === 0),
    (place) => at(x, place),
  );
  // That is the rate for one of X's strands, and another takes its place `cyclesOfY` times as often.
  return (hertz(strobed) / RATE) * hertz(y);
}
