import { add, clamp, div, mul, neg, sub } from '../../graph/arithmetic';
import { asPoint, type Point, point, type Shape } from '../../graph/point';
import { type Operand, RATE, signal, type Signal } from '../../graph/signal';
import { builtin } from '../builtin';
import { rememberAll } from '../kernels/state';
import { callback, number, shape } from '../parameters';

type Vector = readonly Signal[];

/** Integrates by the classical Runge-Kutta method, one step per sample. The state is the offset from `start`. */
function rungeKutta(
  name: string,
  velocity: (place: Vector) => Vector,
  start: Vector,
  step: Signal,
): Signal[] {
  const ahead = (from: Vector, by: Vector, time: Operand): Signal[] =>
    from.map((value, i) => add(value, mul(by[i]!, time)));
  const [half, sixth] = [mul(step, 0.5), div(step, 6)];
  return rememberAll(name, start.length, (offset) => {
    const here = ahead(offset, start, 1);
    const first = velocity(here);
    const second = velocity(ahead(here, first, half));
    const third = velocity(ahead(here, second, half));
    const fourth = velocity(ahead(here, third, step));
    return {
      next: ahead(offset, ahead(ahead(first, fourth, 1), ahead(second, third, 1), 2), sixth),
      result: here,
    };
  });
}

/** The step in the system's own time, limited to the longest for which the method is stable. */
const stepOf = (speed: Signal, longest: number): Signal => clamp(div(speed, RATE), 0, longest);

const SPEED = 'units of its time per second';

export default {
  integrate: builtin({
    summary:
      'Where something gets to from start, if a function gives its velocity at each place. ' +
      'The start is a number or a point, and so is the result.',
    params: {
      velocity: callback('p => velocity', shape()),
      start: shape(),
      speed: number({ default: 1, unit: SPEED }),
    },
    example:
      "// Van der Pol's oscillator.\nintegrate(p => (p.y, 1.5 * (1 - p.x ^ 2) * p.y - p.x), (0.1, 0), 800) / 3.5",
    build({ velocity, start, speed }) {
      const size = start.type === 'number' ? 1 : start.solid ? 3 : 2;
      const spread = (value: Shape): Vector => {
        const { x, y, z } = asPoint(value, size === 3);
        return [x, y, z].slice(0, size);
      };
      const gather = ([x, y, z]: Vector): Shape => (y ? point(x!, y, z) : x!);
      return gather(
        rungeKutta('integral', (place) => spread(velocity(gather(place))), spread(start), div(speed, RATE)),
      );
    },
  }),
  lorenz: builtin({
    summary:
      "Lorenz's butterfly, upright and at a 28th of its size. It circles a wing about 1.3 times in each unit of its time.",
    params: { speed: number({ default: 40, unit: SPEED, min: 0 }), rho: number({ default: 28 }) },
    example: 'lorenz() |> spin(0.05, axis: "y")\nscreen(persistence: 400ms)',
    build({ speed, rho }): Point {
      const velocity = ([x, y, z]: Vector): Vector => [
        mul(10, sub(y!, x!)),
        sub(mul(x!, sub(rho, z!)), y!),
        sub(mul(x!, y!), mul(8 / 3, z!)),
      ];
      const [x, y, z] = rungeKutta('lorenz', velocity, [-8, 7, 27].map(signal), stepOf(speed, 0.05));
      return point(div(x!, 28), div(sub(z!, 25), 28), div(y!, 28));
    },
  }),
  rossler: builtin({
    summary:
      "Rössler's folded band, at a 14th of its size, with its fold in z. " +
      'It goes round once in about 6 units of its time. Below c = 4.2 it settles into loops.',
    params: { speed: number({ default: 330, unit: SPEED, min: 0 }), c: number({ default: 5.7 }) },
    example: 'rossler() * 0.9 |> rotate(-50deg, axis: "x")\nscreen(persistence: 300ms)',
    build({ speed, c }): Point {
      const velocity = ([x, y, z]: Vector): Vector => [
        neg(add(y!, z!)),
        add(x!, mul(0.2, y!)),
        add(0.2, mul(z!, sub(x!, c))),
      ];
      const [x, y, z] = rungeKutta('rossler', velocity, [0, -6, 0].map(signal), stepOf(speed, 0.1));
      return point(div(x!, 14), div(y!, 14), div(z!, 14));
    },
  }),
};
