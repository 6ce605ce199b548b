// The flat shape that a lathe turns or an extrusion deepens, as a few places along it.
import { CURRENT, placeholder, retime } from '../../graph/cycle';
import type { Point } from '../../graph/point';
import { discover } from '../../graph/rewrite';
import { signal, type Signal } from '../../graph/signal';
import { FINE } from '../drawing/drafts';
import { simplify } from '../drawing/simplify';
import { distance } from '../drawing/wire';
import { finishAll } from '../kernels/pending';
import { tabulate } from '../kernels/tabulate';
import { END, JUMP, OVERSAMPLE } from '../kernels/travel';

export interface Profile {
  /** x, y and z of each stop. If it moves, they are only typical. */
  readonly places: Float64Array;
  /** The stops of each unbroken line. A loop ends with its first. */
  readonly strokes: readonly (readonly number[])[];
  /** If it moves, each stop as a signal. */
  readonly stops?: readonly Point[] | undefined;
}

/** The steps in which it is looked at. With so many factors, one falls on each corner of most polygons and stars. */
const STEPS = 5040;
/** One that moves is worked out at each stop in every sample, so it has few. They are at most so many steps apart, in case it bends. */
const MOVING = { most: 96, apart: STEPS / 40 };
const MOST_FIXED = 2048;
/** Ends that are this near are joined. */
const MEETING = 1e-3;
/** Hertz. A drawing is at its most detailed in so slow a cycle. */
const SLOW = 0.25;

const ALONG = placeholder(0, 1);

/** The value of a node that is no formula, in a typical sample. */
function typical(node: Signal): number {
  if (node.kind === 'rate') return 48_000;
  if (node.kind === 'control') return (node.min + node.max) / 2;
  if (node.kind !== 'placeholder') return 0;
  return [Math.floor((node.min + node.max) / 2), node.min].find(Number.isFinite) ?? 0;
}

const holdsStill = (node: Signal): boolean =>
  [ALONG, JUMP, OVERSAMPLE].includes(node) ||
  ['constant', 'rate', 'operation', 'table', 'mark'].includes(node.kind);

/** Of a run that goes there and back, from wherever on the way, only the part between its turns. */
function oneWay(places: Float64Array, run: number[]): number[] {
  const count = run.length - 1;
  const at = (i: number): number => run[(i + count) % count]!;
  const mismatch = (turn: number, by: number): number => distance(places, at(turn - by), at(turn + by));
  let turn = 0;
  for (let i = 1; i < count; i++) if (mismatch(i, count >> 3) < mismatch(turn, count >> 3)) turn = i;
  const half = Array.from({ length: (count >> 1) + 1 }, (_, by) => by);
  return count > 8 && half.every((by) => mismatch(turn, by) < 2 * MEETING)
    ? half.map((by) => at(turn + by))
    : run;
}

/** The runs of steps between jumps. */
function runsOf(places: Float64Array, lit: Float64Array): number[][] {
  const runs: number[][] = [[]];
  for (let step = 0; step <= STEPS; step++) {
    const isFinite = Number.isFinite(distance(places, step, step));
    if (lit[step] === 0 || !isFinite) runs.push([]);
    if (isFinite) runs.at(-1)!.push(step);
  }
  return runs
    .map((run) => oneWay(places, run))
    .filter((run) => run.some((step) => distance(places, step, run[0]!) > MEETING));
}

/** Whether a run ends within a few of its steps of where it began. */
const closes = (places: Float64Array, run: readonly number[]): boolean =>
  run.length > 8 && distance(places, run[0]!, run.at(-1)!) < MEETING + 3 * distance(places, run[0]!, run[1]!);

const atPosition = (shape: Point, position: Signal, speed = CURRENT.speed): Point =>
  retime([shape], {
    position,
    phase: position,
    speed,
    frequency: speed,
    travel: signal(0),
    closes: signal(1),
  })[0] as Point;

/** Returns undefined for a shape that does not follow the cycle, or that moves and has too many parts. */
export function profileOf(shape: Point): Profile | undefined {
  const along = atPosition(shape, ALONG, signal(SLOW));
  const signals = finishAll([along.x, along.y, along.z, along.lit], []);
  const moves = !discover(signals.slice(0, 3)).every(holdsStill);
  const places = new Float64Array(STEPS + 1).map((_, step) => Math.min(step / STEPS, END));
  const columns = tabulate(signals, ALONG, places, typical);
  const all = new Float64Array(3 * (STEPS + 1)).map((_, i) => columns[i % 3]![Math.floor(i / 3)]!);
  const runs = runsOf(all, columns[3]!);
  const most = moves ? MOVING.most : MOST_FIXED;
  if (runs.length === 0 || runs.length > most / 8) return undefined;

  let kept: number[][];
  let tolerance = moves ? FINE : FINE / 2;
  do {
    kept = runs.map((run) =>
      simplify(all, run, tolerance, (i) => moves && run[i]! % MOVING.apart === 0).map((i) => run[i]!),
    );
    tolerance *= 1.5;
  } while (kept.flat().length > most);

  const steps: number[] = [];
  const strokes = kept.map((run, i) => {
    const isLoop = closes(all, runs[i]!);
    const stops = (isLoop ? run.slice(0, -1) : run).map((step) => steps.push(step) - 1);
    return isLoop ? [...stops, stops[0]!] : stops;
  });
  return {
    places: Float64Array.from(steps.flatMap((step) => [...all.subarray(3 * step, 3 * step + 3)])),
    strokes,
    stops: moves ? steps.map((step) => atPosition(shape, signal(Math.min(step / STEPS, END)))) : undefined,
  };
}
