import type { Samples, ScopeOptions } from '../../../src/scope';
import { applyOptions, DEFAULTS } from '../../../src/scope/options';
import { Viewer } from '../../../src/scope/views/viewer';

export const TURN = 2 * Math.PI;
/** Points in one frame of the time, spectrum or radial view. */
const FRAME = 2048;

export type Wave = (t: number) => number;
export type Point = readonly [x: number, y: number];

export const sine =
  (hertz: number, size = 1, phase = 0): Wave =>
  (t) =>
    size * Math.sin(TURN * hertz * t + phase);

export const mixed =
  (...waves: Wave[]): Wave =>
  (t) =>
    waves.reduce((sum, wave) => sum + wave(t), 0);

/** White noise in ±1, which is the same on every run. */
export function noise(seed = 1): Wave {
  return () => ((seed = (seed * 48271) % 2147483647) / 2147483647) * 2 - 1;
}

export function sampled(seconds: number, left: Wave, right?: Wave, rate = 48_000) {
  const channel = (wave: Wave) =>
    Float32Array.from({ length: Math.round(seconds * rate) }, (_, n) => wave(n / rate));
  const x = channel(left);
  return { x, y: right ? channel(right) : x };
}

/** Feeds samples to a viewer, cycling through the block sizes in `blocks`, and returns the whole path. */
export function watch(samples: Samples, options: ScopeOptions, rate = 48_000, blocks = [Infinity]) {
  const viewer = new Viewer();
  const settings = applyOptions(DEFAULTS, options);
  const channels: Record<string, number[]> = { x: [], y: [], brightness: [], r: [], g: [], b: [] };
  let pathRate = 0;
  for (let start = 0, turn = 0; start < samples.x.length; turn++) {
    const end = start + blocks[turn % blocks.length]!;
    const cut = Object.entries(samples).map(([name, channel]) => [name, channel.slice(start, end)]);
    const path = viewer.follow(Object.fromEntries(cut), rate, settings);
    for (const [name, channel] of Object.entries(path.samples))
      for (const value of channel) channels[name]!.push(value);
    if (path.samples.x.length > 0) pathRate = path.sampleRate;
    start = end;
  }
  const { x, y } = channels as { x: number[]; y: number[] };

  /** The unbroken lines of a frame, in the order drawn. A frame below 0 counts from the end. */
  const traces = (frame = -1): Point[][] => {
    const from = FRAME * (frame < 0 ? Math.floor(x.length / FRAME) + frame : frame);
    const lines: Point[][] = [[]];
    for (let n = from; n < from + FRAME; n++) {
      if (Number.isNaN(x[n])) lines.push([]);
      else lines.at(-1)!.push([x[n]!, y[n]!]);
    }
    return lines.filter(({ length }) => length > 0);
  };
  return { channels, x, y, traces, seconds: x.length / pathRate, reading: viewer.reading };
}

/** How far a trace strays from a curve. */
export const stray = (trace: readonly Point[], curve: (x: number) => number): number =>
  Math.max(...trace.map(([x, y]) => Math.abs(y - curve(x))));
