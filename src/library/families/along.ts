import {
  abs,
  add,
  atMost,
  clamp,
  div,
  floor,
  fract,
  max,
  min,
  mul,
  neg,
  round,
  select,
  sub,
  unchanged,
} from '../../graph/arithmetic';
import { CURRENT, type Cycle, retime, travels } from '../../graph/cycle';
import type { Shape } from '../../graph/point';
import { discover } from '../../graph/rewrite';
import { type Operand, signal, type Signal } from '../../graph/signal';
import { signalsOf } from '../../graph/value';
import { builtin, type Context } from '../builtin';
import { litWhere, unwrapped } from '../kernels/jumps';
import { END, MOST_TRAVEL, openShape } from '../kernels/travel';
import { number, shape } from '../parameters';

const OWN_FREQUENCY =
  'This does not follow the cycle, so it stays as it is. Leave its frequency out, and add |> at(f) afterward.';
/** The share of a slot that a travel may take, for each share of the path that it skips. */
const GAP_ROOM = 4;

/** A shape at another position in its cycle, which it passes at `pace` times the cycle's speed. */
function retraced(
  figure: Shape,
  position: Signal,
  pace: Operand,
  { warn, spanOf }: Context,
  cycle = CURRENT,
): Shape {
  if (!discover(signalsOf(figure)).includes(CURRENT.position)) warn(spanOf('shape'), OWN_FREQUENCY);
  const moved = { ...cycle, position: fract(position), speed: mul(cycle.speed, pace) };
  // The shape's own end may now come anywhere in a slot, so it must close by itself.
  return retime(
    [figure],
    travels ? { ...moved, travel: mul(cycle.travel, abs(pace)), closes: signal(1) } : moved,
  )[0]!;
}

/** As a gap closes, so does the travel across it. */
const roomBeside = (share: Signal): Signal => min(mul(sub(1, abs(share)), GAP_ROOM), MOST_TRAVEL);

/** A whole cycle's light on a share of the path would be brighter, so it is dimmed by that share. */
const dimmed = (figure: Shape, share: Signal): Shape =>
  figure.type === 'number' ? figure : { ...figure, brightness: mul(figure.brightness, share) };

export default {
  trace: builtin({
    summary: 'Draws only a share of the way along a shape, beginning at another share of it.',
    params: { shape: shape(), amount: number(), from: number({ default: 0 }) },
    example: 'star() |> trace(lfo(0.25, 0.2, 1), from: t / 5)',
    build({ shape: figure, amount, from }, context) {
      const share = clamp(amount, -1, 1);
      const part = openShape(
        CURRENT,
        (cycle) => retraced(figure, add(from, mul(share, cycle.position)), share, context, cycle),
        roomBeside(share),
      );
      return litWhere(
        dimmed(part, abs(share)),
        select(atMost(1, abs(share)), 1, unwrapped(CURRENT.position)),
      );
    },
  }),
  dash: builtin({
    summary:
      'Breaks a shape into dashes. The beam jumps the gaps, so they show on a two-channel scope too. offset moves them, by whole dashes.',
    params: {
      shape: shape(),
      count: number({ default: 12, min: 1 }),
      width: number({ default: 0.5 }),
      offset: number({ default: 0 }),
    },
    example: 'circle() |> dash(16, offset: 2 * t)',
    build({ shape: figure, count, width, offset }, context) {
      const [dashes, share] = [max(round(count), 1), clamp(width, 0, 1)];
      if (travels) {
        const draw = (cycle: Cycle, dash: Signal): Shape => {
          const position = div(add(add(dash, mul(share, cycle.position)), offset), dashes);
          return retraced(figure, position, div(share, dashes), context, cycle);
        };
        const all = travels.inSlots(dashes, draw, CURRENT, roomBeside(share));
        return litWhere(dimmed(all, share), unwrapped(CURRENT.position));
      }
      const scaled = mul(CURRENT.position, dashes);
      const position = div(add(add(floor(scaled), mul(share, fract(scaled))), fract(offset)), dashes);
      // With a single dash the dash's number never changes, so the jump is also found from the position.
      const smooth = mul(unchanged(floor(scaled)), unwrapped(CURRENT.position));
      return litWhere(
        dimmed(retraced(figure, position, share, context), share),
        mul(smooth, unwrapped(fract(offset))),
      );
    },
  }),
  reverse: builtin({
    summary: 'Draws a shape backward. Alone it looks the same, but in a sum or a morph it does not.',
    params: { shape: shape() },
    example: 'mix(star(), reverse(star()), lfo(0.1, 0, 0.4))',
    build: ({ shape: figure }, context) =>
      // A travel must arrive at the shape's end, which a position of exactly 0 would not give.
      retraced(figure, neg(travels ? max(CURRENT.position, 1 - END) : CURRENT.position), -1, context),
  }),
  shift: builtin({
    summary: 'Begins a shape a share of the way along it.',
    params: { shape: shape(), amount: number() },
    example: 'mix(triangle(), triangle() |> shift(t / 8), 0.4)',
    build: ({ shape: figure, amount }, context) =>
      retraced(figure, add(CURRENT.position, amount), 1, context),
  }),
};
