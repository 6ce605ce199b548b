import {
  abs,
  add,
  atMost,
  cosTurns,
  div,
  floor,
  fract,
  lerp,
  less,
  max,
  mod,
  mul,
  round,
  select,
  sinTurns,
  sub,
  TAU,
  turns,
} from '../../graph/arithmetic';
import { inSlots, retime } from '../../graph/cycle';
import { mixPoints, type Point, point } from '../../graph/point';
import type { Signal } from '../../graph/signal';
import { builtin } from '../builtin';
import { evenly } from '../kernels/even';
import { fromPolar, hypot } from '../kernels/plane';
import * as parameter from '../parameters';
import { along } from '../shapes';
import { thereAndBack } from '../waves';

const { angle, cycle, number } = parameter;

export default {
  rect: builtin({
    summary: 'A rectangle about the centre, from its top right corner and anticlockwise.',
    params: { width: number({ default: 2 }), height: number({ default: 1 }), freq: cycle() },
    example: 'rect(1.6, lfo(0.3, 0.4, 1.4))',
    build({ width, height, freq }) {
      const corner = (x: number, y: number): Point => point(mul(width, x / 2), mul(height, y / 2));
      return along([corner(1, 1), corner(-1, 1), corner(-1, -1), corner(1, -1), corner(1, 1)], freq.position);
    },
  }),
  ellipse: builtin({
    summary: 'An ellipse at an even speed. For one made of two pure tones, scale a circle.',
    params: { width: number({ default: 2 }), height: number({ default: 1 }), freq: cycle() },
    example: 'ellipse(1.8, 0.7) |> spin(0.1)',
    build({ width, height, freq }) {
      // Each quarter is the one before in reverse.
      const halves = mul(2, freq.position);
      const quarter = evenly(thereAndBack(fract(halves)), (part) =>
        hypot(mul(width, Math.sin((TAU * part) / 4)), mul(height, Math.cos((TAU * part) / 4))),
      );
      const turn = div(
        add(mul(2, floor(halves)), select(less(fract(halves), 0.5), quarter, sub(2, quarter))),
        4,
      );
      return point(mul(mul(width, 0.5), cosTurns(turn)), mul(mul(height, 0.5), sinTurns(turn)));
    },
  }),
  arc: builtin({
    summary: 'Part of the unit circle, from one angle to another and back.',
    params: { from: angle(0), to: angle(180), freq: cycle() },
    example: 'arc(200deg, 340deg) * 0.6 & circle() * 0.9',
    build: ({ from, to, freq }) => fromPolar(1, lerp(turns(from), turns(to), thereAndBack(freq.position))),
  }),
  star: builtin({
    summary: 'A star with its points on the unit circle, from the top. inner is the radius of the notches.',
    params: { points: number({ default: 5, min: 2 }), inner: number({ default: 0.4 }), freq: cycle() },
    example: 'star(7, lfo(0.3, 0.3, 0.8))',
    build({ points, inner, freq }) {
      const sides = mul(2, max(round(points), 2));
      const distance = mul(freq.position, sides);
      const corner = (index: Signal): Point =>
        fromPolar(lerp(1, inner, mod(index, 2)), add(0.25, div(index, sides)));
      return mixPoints(corner(floor(distance)), corner(add(floor(distance), 1)), fract(distance));
    },
  }),
  spiral: builtin({
    summary: 'Evenly spaced turns from the centre out to the unit circle, and back.',
    params: { turns: number({ default: 4 }), freq: cycle() },
    example: 'spiral(5) |> spin(-0.5)',
    build({ turns: count, freq }) {
      const radius = evenly(thereAndBack(freq.position), (part) => hypot(1, mul(count, TAU * part)));
      return fromPolar(radius, mul(count, radius));
    },
  }),
  rose: builtin({
    summary:
      'A flower of petals that meet at the centre. It is two pure tones, and so is slower at the tips.',
    params: { petals: number({ default: 5, min: 1 }), freq: cycle() },
    example: 'rose(6) |> spin(0.05)',
    build({ petals, freq }) {
      const count = max(round(petals), 1);
      // r = cos kθ has k petals in half a turn if k is odd, and otherwise 2k in a whole turn. A count that is twice an odd number needs |r|.
      const odd = mod(count, 2);
      const radius = cosTurns(mul(mul(count, 0.5), freq.position));
      const folded = select(sub(mod(count, 4), 2), radius, abs(radius));
      return fromPolar(folded, add(0.25, mul(freq.position, lerp(1, 0.5, odd))));
    },
  }),
  dot: builtin({
    summary: 'The beam at rest on a point.',
    params: { x: number({ default: 0 }), y: number({ default: 0 }) },
    example: 'repeat(12, i => dot(0.8, 0) |> rotate(i * 30deg))',
    build: ({ x, y }) => point(x, y),
  }),
  grid: builtin({
    summary: 'The lines that cut the square from -1 to 1 into columns and rows.',
    params: {
      columns: number({ default: 4, min: 1 }),
      rows: parameter.optional(number({ min: 1 })),
      freq: cycle(),
    },
    example: 'grid(4) * 0.7 |> swirl(lfo(0.2))',
    build({ columns, rows = columns, freq }) {
      const [across, up] = [columns, rows].map((count) => max(round(count), 1)) as [Signal, Signal];
      const lines = inSlots(add(add(across, up), 2), ({ position }, index) => {
        // Each line runs in the opposite direction to the one before, so that the jump between them is short.
        const run = mul(sub(mul(2, position), 1), sub(1, mul(2, mod(index, 2))));
        const place = (line: Signal, count: Signal): Signal => sub(div(mul(2, line), count), 1);
        const upright = atMost(index, across);
        return point(
          select(upright, place(index, across), run),
          select(upright, run, place(sub(sub(index, across), 1), up)),
        );
      });
      return retime([lines], freq)[0]!;
    },
  }),
};
