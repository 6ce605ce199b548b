import {
  abs,
  add,
  atMost,
  clamp,
  cosTurns,
  div,
  exp,
  floor,
  fract,
  lerp,
  less,
  max,
  min,
  mod,
  mul,
  neg,
  pow,
  round,
  select,
  sinTurns,
  sub,
  TAU,
  turns,
} from '../../graph/arithmetic';
import { pickShape } from '../../graph/choice';
import { harmonic, inSlots, retime } from '../../graph/cycle';
import { DARK, mixPoints, type Point, point, zipShapes } from '../../graph/point';
import { type Operand, signal, type Signal, valueOf } from '../../graph/signal';
import { builtin } from '../builtin';
import { alongCurve, evenly } from '../kernels/even';
import { litWhere, unwrapped } from '../kernels/jumps';
import { fromPolar, hypot } from '../kernels/plane';
import { alongStrokes } from '../kernels/strokes';
import { grow, readRules, walk } from '../kernels/turtle';
import * as parameter from '../parameters';
import { along } from '../shapes';
import { thereAndBack } from '../waves';

const { angle, callback, cycle, fixed, listOf, number, text } = parameter;

/** Catmull and Rom's curve through some points, with each pair an equal share of its parameter. */
function splineThrough(points: readonly Point[], closed: boolean): (parameter: Signal) => Point {
  const count = closed ? points.length : points.length - 1;
  const neighbours = [-1, 0, 1, 2].map((offset) =>
    Array.from({ length: count }, (_, i) =>
      closed ? points.at((i + offset) % count)! : points[Math.min(Math.max(i + offset, 0), count)]!,
    ),
  );
  return (parameter) => {
    const index = min(floor(mul(parameter, count)), count - 1);
    const part = sub(mul(parameter, count), index);
    const known = valueOf(index);
    const [p, q, r, s] = neighbours.map((all) => (known === undefined ? pickShape(all, index) : all[known]!));
    const between = (from: typeof p, to: typeof p, amount: Signal): Point => mixPoints(from!, to!, amount);
    // Barry and Goldman's pyramid of straight lines.
    const [first, second, third] = [
      between(p, q, add(part, 1)),
      between(q, r, part),
      between(r, s, sub(part, 1)),
    ];
    return between(
      between(first, second, mul(add(part, 1), 0.5)),
      between(second, third, mul(part, 0.5)),
      part,
    );
  };
}

const harmonics = (wave: (turns: Operand) => Signal, at: Signal, sizes: readonly number[]): Signal =>
  sizes.reduce((sum, size, i) => add(sum, mul(size, wave(mul(i + 1, at)))), signal(0));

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
      // Each quarter is the last in reverse.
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
      // r = cos kθ has k petals in half a turn if k is odd, and else 2k in a whole one. A 2 × odd count needs |r|.
      const odd = mod(count, 2);
      const radius = cosTurns(mul(mul(count, 0.5), freq.position));
      const folded = select(sub(mod(count, 4), 2), radius, abs(radius));
      return fromPolar(folded, add(0.25, mul(freq.position, lerp(1, 0.5, odd))));
    },
  }),
  heart: builtin({
    summary: 'A heart, from its notch.',
    params: { freq: cycle() },
    example: 'heart() * lfo(1.2, 0.8, 0.9)',
    build: ({ freq }) =>
      alongCurve(
        (at) =>
          point(
            div(harmonics(sinTurns, at, [-12, 0, 4]), 16),
            div(add(harmonics(cosTurns, at, [13, -5, -2, -1]), 2.5), 16),
          ),
        freq.position,
        2,
      ),
  }),
  bezier: builtin({
    summary: 'From one point to another and back, pulled toward two between them.',
    params: {
      from: parameter.point(),
      p: parameter.point(),
      q: parameter.point(),
      to: parameter.point(),
      freq: cycle(),
    },
    example: 'bezier(a, c, d, b)',
    build({ from, p, q, to, freq }) {
      const curve = (points: readonly Point[], at: Signal): Point =>
        points.length === 1
          ? points[0]!
          : curve(
              points.slice(1).map((next, i) => mixPoints(points[i]!, next, at)),
              at,
            );
      return alongCurve((at) => curve([from, p, q, to], at), thereAndBack(freq.position));
    },
  }),
  spline: builtin({
    summary: 'A smooth curve through the points: there and back, or round if closed.',
    params: { points: listOf(parameter.point()), freq: cycle(), closed: fixed(0) },
    example: 'spline([a, b, c, d], closed: 1)',
    build({ points, freq, closed }) {
      if (points.length < 2) return points[0] ?? DARK;
      const detail = Math.min(Math.ceil(points.length / 8), 3);
      return alongCurve(
        splineThrough(points, closed !== 0),
        closed ? freq.position : thereAndBack(freq.position),
        detail,
      );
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
        // Each line runs against the last, so that the jump between them is short.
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
  spirograph: builtin({
    summary:
      'A pen in a wheel that rolls inside a ring, which is ratio times as large. pen is how far out it is, in radii of the wheel. ' +
      'A ratio that is not whole takes several cycles to close.',
    params: { ratio: number({ default: 5 }), pen: number({ default: 0.8 }), freq: cycle() },
    example: 'spirograph(7 / 3, 0.9, 165)',
    build({ ratio, pen, freq }) {
      const arm = sub(ratio, 1);
      const reach = max(add(abs(arm), abs(pen)), 1e-9);
      return zipShapes(
        fromPolar(div(arm, reach), freq.position),
        fromPolar(div(pen, reach), harmonic(freq, neg(arm))),
        add,
      );
    },
  }),
  superformula: builtin({
    summary: "Gielis's curve, whose radius is (|cos(mθ/4)|^n2 + |sin(mθ/4)|^n3)^(-1/n1). It has m lobes.",
    params: {
      m: number({ default: 6 }),
      n1: number({ default: 1 }),
      n2: number({ default: 1 }),
      n3: parameter.optional(number()),
      freq: cycle(),
    },
    example: 'superformula(7, 0.4, 1.4)',
    build({ m, n1, n2, n3 = n2, freq }) {
      const radius = (at: Operand): Signal => {
        const term = (wave: typeof sinTurns, power: Signal): Signal =>
          pow(max(abs(wave(mul(mul(m, 0.25), at))), 1e-9), power);
        return pow(add(term(cosTurns, n2), term(sinTurns, n3)), div(-1, n1));
      };
      const closes = less(abs(sub(radius(1), radius(0))), 1e-3);
      return litWhere(
        alongCurve((at) => fromPolar(radius(at), at), freq.position, 3),
        select(closes, 1, unwrapped(freq.position)),
      );
    },
  }),
  harmonograph: builtin({
    summary:
      'Two pendulums that swing p and q times in each cycle, and die away. Make p or q a little off whole.',
    params: { p: number(), q: number(), damping: number({ default: 2 }), phase: angle(90), freq: cycle() },
    example: 'freq = 20\nharmonograph(18.2, 12)',
    build({ p, q, damping, phase, freq: { position } }) {
      const size = exp(neg(mul(damping, position)));
      const [x, y] = [add(mul(p, position), turns(phase)), mul(q, position)].map((at) =>
        mul(size, sinTurns(at)),
      );
      return litWhere(point(x!, y!), unwrapped(position));
    },
  }),
  plot: builtin({
    summary: 'The graph of a function, for x from -1 to 1 and back. What is beyond ±1 is left out.',
    params: { f: callback('x => y', number()), freq: cycle() },
    example: 'plot(x => sin(12 * x + 3 * t) * exp(-3 * x ^ 2))',
    build({ f, freq }) {
      const x = sub(mul(2, thereAndBack(freq.position)), 1);
      const y = f(x);
      const inside = atMost(abs(y), 1);
      return litWhere(point(x, clamp(y, -1, 1)), inside);
    },
  }),
  lsystem: builtin({
    summary:
      'A word that is rewritten depth times, then drawn: F and G go forward, f skips, + and - turn, | turns back, and [ ] branch. ' +
      'It is fitted to the screen, and may have 8,192 lines.',
    params: {
      axiom: text('word'),
      rules: text('list of rules'),
      depth: fixed(3),
      angle: { ...fixed(), absent: { value: Math.PI / 2, shown: '90deg' } },
      freq: cycle(),
    },
    example: 'lsystem("F++F++F", "F = F-F++F-F", 3, 60deg)',
    build({ axiom, rules, depth, angle: turn, freq }, { spanOf, warn }) {
      const strokes = walk(grow(axiom, readRules(rules, spanOf('rules')), depth, spanOf('depth')), turn);
      if (strokes.length === 0) warn(spanOf('axiom'), 'This draws nothing: only F and G draw.');
      return alongStrokes(strokes, freq.position);
    },
  }),
};
