import { add, div, floor, less, max, mod, mul, neg, round, select, sub, turns } from '../../graph/arithmetic';
import { CURRENT, travels } from '../../graph/cycle';
import { type Point, point, zipShapes } from '../../graph/point';
import { signal, type Signal } from '../../graph/signal';
import { builtin } from '../builtin';
import { copies } from '../kernels/copies';
import { litWhere, previous, unwrapped } from '../kernels/jumps';
import { bearingOf, fromPolar, moved, placed, radiusOf } from '../kernels/plane';
import { rememberAll } from '../kernels/state';
import * as parameter from '../parameters';
import { turn } from '../transforms';

const { angle, number, oneOf, optional } = parameter;

const whole = (count: Signal): Signal => max(round(count), 1);
/** 1 for an even number, and -1 for an odd. */
const signOf = (index: Signal): Signal => sub(1, mul(2, mod(index, 2)));
const flipped = (shape: Point, axis: 'x' | 'y', index: Signal): Point => ({
  ...shape,
  [axis]: mul(shape[axis], signOf(index)),
});

/** A bearing that runs on past half a turn. It is the plain bearing at the start of the cycle, whichever way that runs. */
function unbroken(bearing: Signal): Signal {
  const passed = round(sub(previous(bearing), bearing));
  const goesOn = unwrapped(CURRENT.position);
  return rememberAll('turns', 2, ([lastTurns, lastBase]) => {
    const turned = select(goesOn, add(lastTurns!, passed), 0);
    // A cycle that runs backward begins with the turns that it will undo.
    const base = select(goesOn, lastBase!, mul(less(0.5, CURRENT.position), neg(lastTurns!)));
    return { next: [turned, base], result: add(bearing, add(base, turned)) };
  });
}

export default {
  kaleidoscope: builtin({
    summary: 'A shape and its mirror image, n times round the centre.',
    params: { shape: parameter.point(), n: number({ default: 6, min: 1 }) },
    example: 'triangle() * 0.3 |> spin(0.1) |> move(0.55, 0.15) |> kaleidoscope(5)',
    build: ({ shape, n }) =>
      copies(mul(2, whole(n)), (i) => turn(flipped(shape, 'y', i), div(floor(mul(i, 0.5)), whole(n)), 'z')),
  }),
  mirror: builtin({
    summary: 'A shape and its reflection: left and right for "x", up and down for "y", or all four.',
    params: { shape: parameter.point(), axis: oneOf(['x', 'y', 'both'], 'x') },
    example: 'spiral(2) * 0.4 + b |> mirror("both")',
    build: ({ shape, axis }) =>
      axis === 'both'
        ? copies(signal(4), (i) => flipped(flipped(shape, 'x', i), 'y', floor(mul(i, 0.5))))
        : copies(signal(2), (i) => flipped(shape, axis, i)),
  }),
  tile: builtin({
    summary: 'Copies of a shape in columns and rows, made small enough for all to fit where one did.',
    params: {
      shape: parameter.point(),
      columns: number({ default: 3, min: 1 }),
      rows: optional(number({ min: 1 })),
    },
    example: 'star() * 0.9 |> spin(0.2) |> tile(3)',
    build({ shape, columns, rows = columns }) {
      const [across, up] = [whole(columns), whole(rows)];
      const size = max(across, up);
      const middle = (index: Signal, count: Signal): Signal => div(sub(add(mul(2, index), 1), count), size);
      return copies(mul(across, up), (i) => {
        const row = floor(div(add(i, 0.5), across));
        // The rows are drawn back and forth, so that each jump is short.
        const place = point(mul(middle(sub(i, mul(row, across)), across), signOf(row)), middle(row, up));
        return moved(zipShapes(shape, size, div) as Point, place);
      });
    },
  }),
  around: builtin({
    summary: 'n copies of a shape on a ring, each turned to face outward.',
    params: {
      shape: parameter.point(),
      n: number({ default: 6, min: 1 }),
      radius: number({ default: 0.6 }),
      angle: angle(0),
    },
    example: 'heart() * 0.25 |> around(7, 0.65)',
    build: ({ shape, n, radius, angle: first }) =>
      copies(whole(n), (i) => turn(moved(shape, point(0, radius)), add(turns(first), div(i, whole(n))), 'z')),
  }),
  unfold: builtin({
    summary: 'Closes a shape up like a fan, into one of n wedges, and draws it in each.',
    params: { shape: parameter.point(), n: number({ default: 3, min: 1 }) },
    example: 'heart() * 0.8 |> spin(0.1) |> unfold(4)',
    build({ shape, n }) {
      // The wedges are alike, so with `beam` a copy runs on into the next one. A travel back would leave a gap.
      const bearing = travels ? unbroken(bearingOf(shape)) : bearingOf(shape);
      const cut = travels ? shape : litWhere(shape, unwrapped(bearing));
      return copies(whole(n), (i) => placed(cut, fromPolar(radiusOf(shape), div(add(bearing, i), whole(n)))));
    },
  }),
};
