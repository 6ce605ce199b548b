import * as is from '../graph/arithmetic';
import { asPoint, byComponent, point, zipShapes } from '../graph/point';
import { signal, type Signal } from '../graph/signal';
import { expectShape } from '../graph/value';
import { CompileError } from '../syntax/diagnostic';
import { type Builtin, builtin } from './builtin';
import * as parameter from './parameters';
import { magnitude } from './shapes';

const { add, atan2, clamp, cosTurns, div, exp, floor, less, mul, neg, sinTurns, sqrt, square, sub, turns } =
  is;
const { anything, number, shape } = parameter;

function ofOne(summary: string, example: string, operation: (x: Signal) => Signal): Builtin {
  return builtin({ summary, example, params: { x: shape() }, build: ({ x }) => byComponent([x], operation) });
}

function ofMany(name: string, summary: string, example: string, operation: is.Binary): Builtin {
  return builtin({
    summary,
    example,
    params: { values: { ...parameter.listOf(anything('value')), passing: 'rest' } },
    build({ values }, { span }) {
      const shapes = values
        .flatMap((value) => (value.type === 'list' ? value.items : [value]))
        .map((value) => expectShape(value, span, `Each value of ${name}`));
      if (shapes.length === 0)
        throw new CompileError(span, `${name} needs something to compare: ${name}(p, q).`);
      return shapes.reduce((best, next) => zipShapes(best, next, operation));
    },
  });
}

/** The other side of a right triangle whose hypotenuse is 1. Factored, to stay exact near ±1. */
const complement = (x: Signal): Signal => sqrt(mul(sub(1, x), add(1, x)));

const cosh = (x: Signal): Signal => mul(add(exp(x), exp(neg(x))), 0.5);

export const maths = {
  sin: ofOne('The sine of an angle in radians.', '(sine(), sin(4 * sine()))', (x) => sinTurns(turns(x))),
  cos: ofOne('The cosine of an angle in radians.', '(sine(), cos(4 * sine()))', (x) => cosTurns(turns(x))),
  tan: ofOne('The tangent of an angle in radians.', 'tan(circle() * 1.2) / 3', (x) =>
    div(sinTurns(turns(x)), cosTurns(turns(x))),
  ),
  asin: ofOne('The angle that has this sine.', 'asin(lissajous(3, 2) * 0.99) / 2', (x) =>
    atan2(x, complement(x)),
  ),
  acos: ofOne('The angle that has this cosine.', 'acos(circle() * 0.99) / 2 - 0.8', (x) =>
    atan2(complement(x), x),
  ),
  atan: ofOne('The angle that has this tangent.', 'atan(circle() * 4) / 2', (x) => atan2(x, 1)),
  atan2: builtin({
    summary: 'The angle of the point (x, y), from -π to π. Note that y comes first.',
    params: { y: shape(), x: shape() },
    example: '(sine(), atan2(sine(110), 1.2 + cosine()))',
    build: ({ y, x }) => zipShapes(y, x, atan2),
  }),
  sinh: ofOne('The hyperbolic sine.', 'sinh(circle() * 3) / 10.1', (x) =>
    // The difference of two exponentials would have no digits left near 0.
    mul(is.tanh(x), cosh(x)),
  ),
  cosh: ofOne('The hyperbolic cosine: a hanging chain.', '(sine(), cosh(1.5 * sine()) - 1.7)', cosh),
  tanh: ofOne('The hyperbolic tangent: a soft limit at ±1.', 'tanh(circle() * 2)', is.tanh),
  exp: ofOne('e to this power.', '(sine(), exp(-9 * sine() ^ 2) - 0.5)', exp),
  log: ofOne('The natural logarithm.', '(sine(), log(1.5 + sine(165)))', is.log),
  ln: ofOne('The natural logarithm, as log is.', '(sine(), ln(1.5 + sine(110)))', is.log),
  log2: ofOne('The logarithm to base 2: octaves.', '(sine(), log2(1.25 + 0.75 * sine()))', is.log2),
  log10: ofOne('The logarithm to base 10.', '(sine(), log10(5.05 + 4.95 * sine()))', is.log10),
  sqrt: ofOne('The square root.', 'circle(440) * sqrt(0.5 + 0.45 * sine())', sqrt),
  abs: ofOne('The size, without its sign.', '(sine(), abs(sine(110)) - 0.5)', is.abs),
  sign: ofOne('-1, 0 or 1.', 'circle() * 0.4 + sign(circle()) * 0.3', (x) => sub(less(0, x), less(x, 0))),
  floor: ofOne('Rounds down.', '(sine(), floor(3.5 * sine()) / 4)', floor),
  ceil: ofOne('Rounds up.', '(sine(), ceil(3.5 * sine()) / 4)', (x) => neg(floor(neg(x)))),
  round: ofOne('Rounds to the nearest whole number; a half goes up.', 'round(circle() * 6) / 6', is.round),
  fract: ofOne(
    'What is left after rounding down, from 0 to 1.',
    '(sine(), fract(1.5 * sine()) - 0.5)',
    is.fract,
  ),
  min: ofMany('min', 'The least of some values, or of a list.', 'min(circle(), 0.5)', is.min),
  max: ofMany('max', 'The greatest of some values, or of a list.', 'max(circle(), -0.5)', is.max),
  clamp: builtin({
    summary: 'Keeps a value between low and high.',
    params: {
      x: shape(),
      low: { ...shape(), absent: { value: signal(0), shown: '0' } },
      high: { ...shape(), absent: { value: signal(1), shown: '1' } },
    },
    example: 'clamp(circle(), -0.85, 0.85)',
    build: ({ x, low, high }) => byComponent([x, low, high], clamp),
  }),
  smoothstep: builtin({
    summary: 'Eases from 0 to 1 as x goes from low to high.',
    params: { low: shape(), high: shape(), x: shape() },
    example: '(sine(), smoothstep(-0.5, 0.5, sine()) - 0.5)',
    build: ({ low, high, x }) =>
      byComponent([low, high, x], (from, to, value) => {
        const part = clamp(div(sub(value, from), sub(to, from)), 0, 1);
        return mul(square(part), sub(3, mul(2, part)));
      }),
  }),
  length: builtin({
    summary: "A point's distance from the centre, or the number of items in a list.",
    params: { x: anything('point or list') },
    example: 'p = triangle()\np / sqrt(length(p))',
    build({ x }, { spanOf }) {
      if (x.type === 'list') return signal(x.items.length);
      const value = expectShape(x, spanOf('x'), 'The x of length');
      return value.type === 'number' ? is.abs(value) : magnitude(value);
    },
  }),
  angle: builtin({
    summary: "A point's direction from the centre, from -π to π.",
    params: { point: shape() },
    example: 'p = circle()\np * (0.8 + 0.15 * cos(7 * angle(p)))',
    build: ({ point: given }) => atan2(asPoint(given).y, asPoint(given).x),
  }),
  polar: builtin({
    summary: 'The point at a distance and an angle from the centre.',
    params: { radius: { ...number(), alias: 'r' }, angle: number({ unit: 'radians' }) },
    example: 'polar(cos(4 * tau * u), tau * u)',
    build: ({ radius, angle }) =>
      point(mul(radius, cosTurns(turns(angle))), mul(radius, sinTurns(turns(angle)))),
  }),
};
