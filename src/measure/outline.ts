import { TAU } from '../graph/arithmetic';
import type { Ratio } from './ratio';
import { levelAt, type Tone } from './tone';

export type OutlinePoint = readonly [x: number, y: number];
export type Edge = 'top' | 'bottom' | 'left' | 'right';

/** What a learner counts on a figure. Where the curve retraces itself, each point counts once, as it does by eye. */
export interface FigureOutline {
  /** Where the figure touches each edge of its box. */
  readonly tangents: Readonly<Record<Edge, readonly OutlinePoint[]>>;
  /** The most times that a line across the figure meets it. */
  readonly crossings: { readonly horizontal: number; readonly vertical: number };
}

/** Points along one cycle of a tone. It is a multiple of 4, so that they fall on the crests of a sine. */
const STEPS = 720;
/** As shares of the amplitude: how near to the edge counts as touching it, and how near two points count as one. */
const TOUCHING = 0.03;
const SAME = 0.02;
/** The lines on which crossings are counted, as shares of the amplitude. One might pass where the curve crosses itself, but not all three. */
const LINES = [0.13, 0.41, -0.59];

const phaseAt = (step: number): number => (TAU * step) / STEPS;

/** The phase in the middle of each interval that a tone spends at its crest, or at its trough if `side` is -1. */
function crests(levels: readonly number[], side: number, amplitude: number): number[] {
  const heights = levels.map((level) => side * level);
  const edge = Math.max(...heights) - TOUCHING * amplitude;
  const touches = (step: number): boolean => heights[(step + STEPS) % STEPS]! >= edge;
  return heights.flatMap((_, first) => {
    if (!touches(first) || touches(first - 1)) return [];
    let last = first;
    while (touches(last + 1)) last++;
    return [phaseAt((first + last) / 2)];
  });
}

/** The phases at which a tone passes a level. */
function passes(levels: readonly number[], line: number): number[] {
  return levels.flatMap((from, step) => {
    const to = levels[(step + 1) % STEPS]!;
    return from < line === to < line ? [] : [phaseAt(step + (line - from) / (to - from))];
  });
}

/** Finds where the tone `own` peaks, and how often it crosses a line. The other tone tells those points apart. */
function countAlong(
  own: Tone,
  cycles: number,
  other: Tone,
  otherCycles: number,
): { high: OutlinePoint[]; low: OutlinePoint[]; crossings: number } {
  const levels = Array.from({ length: STEPS }, (_, step) => levelAt(own, phaseAt(step)));
  const placesAt = (phases: readonly number[]): OutlinePoint[] =>
    phases
      .flatMap((phase) => Array.from({ length: cycles }, (_, cycle) => phase + TAU * cycle))
      .map((phase): OutlinePoint => [
        levelAt(other, other.phase + ((phase - own.phase) * otherCycles) / cycles),
        levelAt(own, phase),
      ])
      .sort(([first], [second]) => first - second)
      .filter(([along], i, all) => i === 0 || along - all[i - 1]![0] > SAME * other.amplitude);
  const [high, low] = [1, -1].map((side) => placesAt(crests(levels, side, own.amplitude)));
  const counts = LINES.map((part) => placesAt(passes(levels, own.offset + part * own.amplitude)).length);
  return { high: high!, low: low!, crossings: Math.max(...counts) };
}

/** The outline of the figure as it stands at the last sample. */
export function outlineOf(x: Tone, y: Tone, { p, q }: Ratio): FigureOutline {
  const [across, up] = [countAlong(y, q, x, p), countAlong(x, p, y, q)];
  const turned = (places: readonly OutlinePoint[]): OutlinePoint[] =>
    places.map(([along, level]) => [level, along]);
  return {
    tangents: { top: across.high, bottom: across.low, left: turned(up.low), right: turned(up.high) },
    crossings: { horizontal: across.crossings, vertical: up.crossings },
  };
}
