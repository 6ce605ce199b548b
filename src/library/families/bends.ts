import {
  abs,
  add,
  clamp,
  cosTurns,
  div,
  equal,
  floor,
  exp,
  fract,
  less,
  log,
  max,
  mul,
  pow,
  round,
  select,
  sinTurns,
  sub,
  TAU,
  turns,
  unchanged,
} from '../../graph/arithmetic';
import { CURRENT, harmonic, phaseOf, travels } from '../../graph/cycle';
import { mapShape, type Point, point } from '../../graph/point';
import { make, type Operand, type Signal, valueOf } from '../../graph/signal';
import { builtin } from '../builtin';
import { acrossTear, afterSteps } from '../kernels/cuts';
import { hash, seedOf } from '../kernels/hash';
import { litWhere, previous } from '../kernels/jumps';
import { bearingOf, fromPolar, moved, placed, radiusOf, stretched } from '../kernels/plane';
import { simplexAt } from '../kernels/simplex';
import * as parameter from '../parameters';
import { turn } from '../transforms';
import { thereAndBack } from '../waves';

const { angle, number, oneOf } = parameter;
const shape = parameter.point();

const noise = (seed: Signal): Signal => make({ kind: 'noise' }, [seed]);
const nearest = (value: Operand, step: Signal): Signal => mul(round(div(value, step)), step);
/** A triangle wave that equals its argument from -1 to 1, and turns back at each of those. */
const zigzag = (value: Signal): Signal => sub(mul(2, thereAndBack(fract(mul(add(value, 1), 0.25)))), 1);

/** The samples since a value last passed a whole number, at the pace that it has now. */
function sinceWhole(value: Signal): Signal {
  const change = sub(value, previous(value));
  return div(select(less(0, change), fract(value), sub(1, fract(value))), max(abs(change), 1e-12));
}

/** Each takes a shape to the nearest point of a lattice whose points are about a step apart. */
const LATTICES = {
  square: (figure: Point, step: Signal): Point => mapShape(figure, (value) => nearest(value, step)) as Point,
  polar(figure: Point, step: Signal): Point {
    const ring = round(div(radiusOf(figure), step));
    return placed(
      figure,
      fromPolar(mul(ring, step), nearest(bearingOf(figure), div(1, max(mul(6, ring), 1)))),
    );
  },
  /** Its cells are squares in the logarithm of the plane, sheared so that each turn ends one cell further out. */
  spiral(figure: Point, step: Signal): Point {
    const cells = max(round(div(TAU / 2, step)), 3);
    const bearing = nearest(bearingOf(figure), div(1, cells));
    const pitch = div(TAU, cells);
    const outward = add(round(sub(div(log(radiusOf(figure)), pitch), bearing)), bearing);
    return placed(figure, fromPolar(exp(mul(outward, pitch)), bearing));
  },
};

export default {
  bulge: builtin({
    summary: 'Swells the middle of a shape, or below 0 pinches it. The unit circle stays where it is.',
    params: { shape, amount: number({ default: 0.5 }) },
    example: 'grid(6) * 0.7 |> bulge(lfo(0.2))',
    build: ({ shape, amount }) => stretched(shape, pow(radiusOf(shape), sub(pow(2, mul(amount, -1)), 1))),
  }),
  swirl: builtin({
    summary: 'Turns each point about the centre, further the further out it is.',
    params: { shape, amount: number({ default: 1, unit: 'radians per unit' }) },
    example: 'star(8, 0.2) |> swirl(lfo(0.2) * 3)',
    build: ({ shape, amount }) => turn(shape, mul(turns(amount), radiusOf(shape)), 'z'),
  }),
  twist: builtin({
    summary: 'Wrings a shape about the Y axis: each point turns further the higher it is.',
    params: { shape, amount: number({ default: 1, unit: 'radians per unit' }) },
    example: 'cube() * 0.5 |> twist(lfo(0.2) * 2) |> rotate(20deg, axis: "x")',
    build: ({ shape, amount }) => turn(shape, mul(turns(amount), shape.y), 'y'),
  }),
  ripple: builtin({
    summary:
      'Rings that spread from the centre, as on a pond, and lift the shape in z. Tilt it, or use perspective.',
    params: {
      shape,
      height: number({ default: 0.1 }),
      waves: number({ default: 2, unit: 'waves per unit' }),
      rate: number({ default: 0.5, unit: 'hertz' }),
    },
    example: 'spiral(7) * 0.9 |> ripple() |> rotate(-55deg, axis: "x")',
    build({ shape, height, waves, rate }) {
      const lift = mul(height, sinTurns(sub(mul(waves, radiusOf(shape)), phaseOf(rate, 'lfo'))));
      return { ...shape, solid: true, z: add(shape.z, lift) };
    },
  }),
  wobble: builtin({
    summary: 'Waves that run along a shape, toward the centre and away: so many to a cycle.',
    params: {
      shape,
      amount: number({ default: 0.1 }),
      waves: number({ default: 8 }),
      rate: number({ default: 0.5, unit: 'hertz' }),
    },
    example: 'circle() * 0.8 |> wobble(0.12, 7)',
    build: ({ shape, amount, waves, rate }) =>
      stretched(shape, add(1, mul(amount, sinTurns(sub(harmonic(CURRENT, waves), phaseOf(rate, 'lfo')))))),
  }),
  skew: builtin({
    summary:
      'Leans a shape: x moves each point across by its height, and y moves it up by how far across it is.',
    params: { shape, x: number({ default: 0 }), y: number({ default: 0 }) },
    example: 'square() * 0.5 |> skew(lfo(0.3))',
    build: ({ shape, x, y }) => moved(shape, point(mul(x, shape.y), mul(y, shape.x))),
  }),
  fold: builtin({
    summary:
      'Reflects whatever passes ±limit back inside, again and again. On a wave it adds bright overtones.',
    params: { shape: parameter.shape(), limit: number({ default: 1 }) },
    example: 'circle() * lfo(0.1, 1, 3) |> fold(0.9)',
    build({ shape, limit }) {
      const edge = max(abs(limit), 1e-9);
      return mapShape(shape, (value) => mul(edge, zigzag(div(value, edge))));
    },
  }),
  crush: builtin({
    summary: 'Moves each point to the nearest of a grid, whose points are about a step apart.',
    params: {
      shape: parameter.shape(),
      step: number({ default: 0.1 }),
      grid: oneOf(['square', 'polar', 'spiral'], 'square'),
    },
    example: 'spiral(3) * 0.85 |> spin(0.1) |> crush(0.12, "polar")',
    build({ shape, step, grid }) {
      const size = max(abs(step), 1e-6);
      return shape.type === 'number' ? nearest(shape, size) : LATTICES[grid](shape, size);
    },
  }),
  vortex: builtin({
    summary:
      'Raises each point, as a complex number, to a power: its angle is multiplied, and its distance raised.',
    params: { shape, power: number({ default: 2 }) },
    example: 'square() * 0.6 + (0.1, 0) |> spin(0.05) |> vortex(3)',
    build({ shape, power }) {
      const raised = (bearing: Signal): Point => fromPolar(pow(radiusOf(shape), power), mul(bearing, power));
      // Unless the power is whole, the plane tears along the negative X axis.
      const whole = equal(fract(power), 0);
      if (valueOf(whole)) return placed(shape, raised(bearingOf(shape)));
      const { place, lit } = acrossTear(bearingOf(shape), raised);
      return litWhere(placed(shape, place), select(whole, 1, lit));
    },
  }),
  polygonize: builtin({
    summary:
      'Turns each circle about the centre into a polygon with n corners. With step, the shape snaps to polygons that far apart.',
    params: { shape, n: number({ default: 6, min: 3 }), step: number({ default: 0, min: 0 }) },
    example: 'spiral(5) |> spin(0.2) |> polygonize(6)',
    build({ shape, n, step }) {
      const sides = max(round(n), 3);
      const fromMiddle = div(sub(fract(mul(sub(bearingOf(shape), 0.25), sides)), 0.5), sides);
      const radius = radiusOf(shape);
      const snapped = select(less(0, step), nearest(radius, max(step, 1e-6)), radius);
      return stretched(
        shape,
        mul(div(snapped, radius), div(cosTurns(div(0.5, sides)), cosTurns(fromMiddle))),
      );
    },
  }),
  glitch: builtin({
    summary: 'Tears bands out of a shape and throws them sideways, anew so many times a second.',
    params: {
      shape,
      amount: number({ default: 0.2 }),
      rate: number({ default: 8, unit: 'hertz' }),
      bands: number({ default: 10 }),
    },
    example: 'circle() * 0.7 |> glitch(0.25)',
    build({ shape, amount, rate, bands }, { freshSeed }) {
      const [seed, draw] = [seedOf(freshSeed()), floor(phaseOf(rate, 'count'))];
      const height = mul(mul(shape.y, bands), 0.5);
      const chance = hash(seed, draw, floor(height));
      // Half of the bands do not move.
      const swing = sub(mul(4, chance), 2);
      const thrown = sub(swing, clamp(swing, -1, 1));
      const { rest, lit } = travels
        ? afterSteps(sub(thrown, previous(thrown)), sinceWhole(height))
        : { rest: 0, lit: unchanged(thrown) };
      return litWhere(moved(shape, point(mul(amount, add(thrown, rest)), 0)), max(lit, equal(amount, 0)));
    },
  }),
  jitter: builtin({
    summary: 'Shakes every sample by noise, up to an amount. It hisses.',
    params: { shape, amount: number({ default: 0.02 }) },
    example: 'star() * 0.9 |> jitter(0.02)',
    build: ({ shape, amount }, { freshSeed }) =>
      moved(shape, point(mul(amount, noise(freshSeed())), mul(amount, noise(freshSeed())))),
  }),
  rays: builtin({
    summary:
      'Streaks that run from a shape toward the centre, by up to a share of the way, or below 0 outward.',
    params: { shape, length: number({ default: 0.4 }) },
    example: 'heart() |> rays(0.6)',
    // A high power keeps most samples on the line.
    build: ({ shape, length }, { freshSeed }) =>
      stretched(shape, sub(1, mul(length, pow(noise(freshSeed()), 6)))),
  }),
  thicken: builtin({
    summary: 'Draws with a nib of some width, which is a small circle at a high frequency.',
    params: { shape, width: number({ default: 0.06 }), freq: number({ default: 9000, unit: 'hertz' }) },
    example: 'triangle() * 0.8 |> thicken(0.12)',
    build: ({ shape, width, freq }) => moved(shape, fromPolar(mul(width, 0.5), phaseOf(freq))),
  }),
  bounce: builtin({
    summary: 'Shrinks a shape to a size, and sends it bouncing between the edges of the screen.',
    params: {
      shape,
      size: number({ default: 0.3 }),
      speed: number({ default: 0.5, unit: 'units per second' }),
      angle: angle(35),
    },
    example: 'star() |> bounce(0.3, 2)',
    build({ shape, size, speed, angle: heading }) {
      const room = max(sub(1, abs(size)), 1e-3);
      const { x, y } = fromPolar(div(speed, mul(4, room)), turns(heading));
      const [across, up] = [x, y].map((rate) => mul(room, zigzag(mul(4, phaseOf(rate, 'lfo')))));
      return moved(stretched(shape, size), point(across!, up!));
    },
  }),
  warp: builtin({
    summary: 'Pushes a shape about with smooth noise, as if seen through water.',
    params: {
      shape,
      amount: number({ default: 0.15 }),
      scale: number({ default: 1, unit: 'features per unit' }),
      rate: number({ default: 0.3, unit: 'hertz' }),
    },
    example: 'grid(5) * 0.75 |> warp()',
    build({ shape, amount, scale, rate }, { freshSeed }) {
      const place = [mul(shape.x, scale), mul(shape.y, scale), phaseOf(rate, 'count')];
      const push = (): Signal => mul(amount, simplexAt(place, seedOf(freshSeed())));
      return moved(shape, point(push(), push()));
    },
  }),
};
