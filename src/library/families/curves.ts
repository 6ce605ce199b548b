import {
  abs,
  add,
  atMost,
  clamp,
  cosTurns,
  div,
  exp,
  less,
  max,
  mul,
  neg,
  pow,
  select,
  sinTurns,
  sub,
  TAU,
  turns,
} from '../../graph/arithmetic';
import { type Cycle, harmonic } from '../../graph/cycle';
import { DARK, mixPoints, type Point, point, zipShapes } from '../../graph/point';
import { type Operand, signal, type Signal } from '../../graph/signal';
import { replace } from '../../syntax/diagnostic';
import { builtin } from '../builtin';
import { alongCurve } from '../kernels/even';
import { litWhere, unwrapped } from '../kernels/jumps';
import { fromPolar } from '../kernels/plane';
import { placedText } from '../kernels/quoted';
import { alongSpline } from '../kernels/spline';
import { alongStrokes } from '../kernels/strokes';
import { MOST_TRAVEL, openShape } from '../kernels/travel';
import { grow, readSystem, walk } from '../kernels/turtle';
import * as parameter from '../parameters';
import { thereAndBack } from '../waves';

const { angle, callback, cycle, fixed, listOf, number } = parameter;

const harmonics = (wave: (turns: Operand) => Signal, at: Signal, sizes: readonly number[]): Signal =>
  sizes.reduce((sum, size, i) => add(sum, mul(size, wave(mul(i + 1, at)))), signal(0));

export default {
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
        { pieces: (usual) => 2 * usual },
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
      return alongSpline(points, closed !== 0, closed ? freq.position : thereAndBack(freq.position));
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
      const curve = ({ position }: Cycle): Point =>
        alongCurve((at) => fromPolar(radius(at), at), position, {
          pieces: (usual, fixed) => (fixed ? 5 : 4) * usual,
        });
      return litWhere(
        openShape(freq, curve, select(closes, 0, MOST_TRAVEL)),
        select(closes, 1, unwrapped(freq.position)),
      );
    },
  }),
  harmonograph: builtin({
    summary:
      'Two pendulums that swing p and q times in each cycle, and die away. Make p or q a little off whole.',
    params: { p: number(), q: number(), damping: number({ default: 2 }), phase: angle(90), freq: cycle() },
    example: 'freq = 20\nharmonograph(18.2, 12)',
    build({ p, q, damping, phase, freq }) {
      const swings = ({ position }: Cycle): Point => {
        const size = exp(neg(mul(damping, position)));
        const [x, y] = [add(mul(p, position), turns(phase)), mul(q, position)].map((at) =>
          mul(size, sinTurns(at)),
        );
        return point(x!, y!);
      };
      return litWhere(openShape(freq, swings), unwrapped(freq.position));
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
      axiom: placedText('word'),
      rules: placedText('list of rules'),
      depth: fixed(3),
      angle: { ...fixed(), absent: { value: Math.PI / 2, shown: '90deg' } },
      freq: cycle(),
    },
    example: 'lsystem("F++F++F", "F = F-F++F-F", 3, 60deg)',
    build({ axiom, rules, depth, angle: turn, freq }, { spanOf, warn }) {
      const strokes = walk(grow(...readSystem(axiom, rules, warn), depth, spanOf('depth')), turn);
      if (Number.isInteger(turn) && Math.abs(turn) > TAU)
        warn(
          spanOf('angle'),
          `This is ${turn} radians. For degrees, write ${turn}deg.`,
          replace(spanOf('angle'), `${turn}deg`),
        );
      if (strokes.length === 0) warn(spanOf('axiom'), 'This draws nothing: only F and G draw.');
      return alongStrokes(strokes, freq);
    },
  }),
};
