import type { Measurement } from '../../measure';

/** Where a figure touches its left or right edge, and whether the dot is then going up. */
export interface Arrow {
  readonly x: number;
  readonly y: number;
  readonly rising: boolean;
}

/** The share of its top speed under which Y is turning too: the dot is in a corner, and goes back the way it came. */
const TURNING = 0.05;

/** For two sines that stand still. A dot that retraces its path goes both ways, and has none. */
export function arrowsOf({ x, y, ratio, figure }: Measurement): Arrow[] {
  if (typeof x === 'string' || typeof y === 'string' || !ratio || figure?.beatPeriod !== Infinity) return [];
  const turns = Array.from({ length: 2 * ratio.p }, (_, half) => ({
    side: half % 2 === 0 ? 1 : -1,
    phase: y.phase + ((Math.PI * (half + 0.5) - x.phase) * ratio.q) / ratio.p,
  }));
  if (turns.some(({ phase }) => Math.abs(Math.cos(phase)) < TURNING)) return [];
  return turns.map(({ side, phase }) => ({
    x: x.offset + side * x.amplitude,
    y: y.offset + y.amplitude * Math.sin(phase),
    rising: Math.cos(phase) > 0,
  }));
}
