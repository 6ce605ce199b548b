// Turns a route into a shape.
import { abs, add, clamp, div, floor, log2, max, mul, neg, sub } from '../../graph/arithmetic';
import { type Cycle, travels } from '../../graph/cycle';
import { table } from '../../graph/fold';
import { DARK, type Point } from '../../graph/point';
import { Pace, RATE, signal, type Signal } from '../../graph/signal';
import type { Context } from '../builtin';
import { pending, type WholePatch } from '../kernels/pending';
import { JUMP, OVERSAMPLE } from '../kernels/travel';
import { type Followed, MAX_DETAIL } from './route';
import { warnIfShort } from './sample-budget';

/** In hertz. At a sample rate outside this range, a drawing has the detail of the nearer limit. */
const [LOWEST_RATE, HIGHEST_RATE] = [8000, 192_000];

/** The first and the last level that the cycle can need. */
function levelsFor(route: Followed, speed: Signal, { rangeOf }: WholePatch): [number, number] {
  const [slowest, fastest] = rangeOf(abs(speed));
  return [route.levelFor(HIGHEST_RATE / slowest), route.levelFor(LOWEST_RATE / fastest)];
}

/** The level to play, counted from `first`. */
function chosen(
  route: Followed,
  [first, last]: readonly [number, number],
  position: Signal,
  speed: Signal,
  rate: Signal,
): Signal {
  if (first === last) return signal(0);
  const wanted = neg(floor(mul(-2, log2(div(mul(route.detail, max(abs(speed), 1e-6)), rate)))));
  const level = sub(clamp(wanted, first, last), first);
  // A steady signal slides to its next value over a block. Rounding it at every sample keeps the level a whole number meanwhile.
  return level.pace === Pace.steady ? floor(add(level, mul(position, 0.5))) : level;
}

export interface Drawn {
  readonly shape: Point;
  /** How far the beam may be from the drawing. */
  readonly slack: Signal;
}

export const follow = (route: Followed, cycle: Cycle, context: Context): Point =>
  drawnAlong(route, cycle, context).shape;

export function drawnAlong(route: Followed, cycle: Cycle, context: Context): Drawn {
  if (route.detail === 0) return { shape: DARK, slack: signal(0) };
  const { solid, coloured } = route.kind;
  // Finer detail than the output's rate can carry would be filtered away again.
  const rate = travels ? div(RATE, OVERSAMPLE) : RATE;
  const [x, y, z, lit, r, g, b, slack] = pending(
    context,
    8,
    [
      cycle.position,
      cycle.speed,
      cycle.frequency,
      rate,
      cycle.travel,
      cycle.closes,
      travels ? JUMP : signal(0),
    ],
    ([position, speed, frequency, rate, travel, closes, jump], patch) => {
      warnIfShort(context, patch, speed!, frequency!, {
        samples: Math.min(route.detail, MAX_DETAIL),
        subject: 'This drawing',
        outcome: 'so it is simplified',
        gain: route.detail > MAX_DETAIL ? 'as much of it shows as ever can' : 'all of it shows',
      });
      const range = levelsFor(route, speed!, patch);
      const { routeTables, slack } = route.levels(...range);
      const level = chosen(route, range, position!, speed!, rate!);
      const { x, y, z, lit, r, g, b } = routeTables.read(level, {
        position: position!,
        travel: travel!,
        closes: closes!,
        jump: jump!,
      });
      return [x, y, z, lit, r, g, b, table(slack, level)];
    },
  ) as [Signal, Signal, Signal, Signal, Signal, Signal, Signal, Signal];
  const shape = { ...DARK, x, y, lit, ...(solid && { z, solid }), ...(coloured && { r, g, b, coloured }) };
  return { shape, slack };
}
