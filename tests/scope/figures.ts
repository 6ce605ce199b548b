import type { Path } from './oracle';

export const TURN = 2 * Math.PI;

export type SampledPath = Record<'x' | 'y' | 'brightness', Float32Array>;

/** Samples 0 to seconds × rate, both included, so that the strokes between them last `seconds`. */
export function record(path: Path, seconds: number, sampleRate: number): SampledPath {
  const points = Array.from({ length: Math.round(seconds * sampleRate) + 1 }, (_, n) => path(n / sampleRate));
  const channel = (index: number): Float32Array => Float32Array.from(points, (point) => point[index] ?? 1);
  return { x: channel(0), y: channel(1), brightness: channel(2) };
}

export const circle =
  (hertz: number, radius = 0.8): Path =>
  (t) => [radius * Math.cos(TURN * hertz * t), radius * Math.sin(TURN * hertz * t)];

export const lissajous: Path = (t) => [
  0.1 + 0.8 * Math.sin(TURN * 1503 * t + 0.4),
  0.2 + 0.7 * Math.sin(TURN * 1001 * t),
];

export const crawl: Path = (t) => [0.1 + 0.25 * t, -0.3 + 0.02 * Math.sin(TURN * 3 * t)];

export const dot: Path = () => [0.3137, -0.4211];

/** Rests at scattered points, some of them off the screen, and jumps 900 times a second. */
export const jumps: Path = (t) => {
  const stop = Math.floor(900 * t);
  return [1.3 * Math.sin(stop * 2.4), 0.9 * Math.cos(stop * 1.7)];
};

/** Two circles of radius 0.3 about x = ±0.5 that take turns, with the first sample after each jump dark. */
export function twoCircles(hertz: number, sampleRate: number): Path {
  const slot = (t: number): number => Math.floor(2 * hertz * t);
  return (t) => {
    const [x, y] = circle(2 * hertz, 0.3)(t);
    const arrival = Math.ceil(t * sampleRate - 1e-6);
    const lit = slot(arrival / sampleRate) === slot((arrival - 1) / sampleRate);
    return [x + (slot(t) % 2 ? 0.5 : -0.5), y, lit ? 1 : 0];
  };
}
