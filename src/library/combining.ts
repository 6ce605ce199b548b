import { add, lerp } from '../graph/arithmetic';
import { cycleAt, retime } from '../graph/cycle';
import { mixPoints, type Shape, zipShapes } from '../graph/point';
import { signal } from '../graph/signal';
import { expectShape, list } from '../graph/value';
import { builtin } from './builtin';
import { anything, callback, listOf, number, optional, shape } from './parameters';

const items = listOf(anything('value'));

export const combining = {
  at: builtin({
    summary: 'Gives everything inside a shape a cycle at the frequency f.',
    params: { shape: anything('shape'), f: number({ unit: 'hertz' }) },
    example: 'ring = circle() * 0.4\nring + (ring |> at(330))',
    build({ shape, f }, { spanOf }) {
      const given = shape.type === 'list' ? shape.items : [shape];
      const shapes = given.map((each) => expectShape(each, spanOf('shape'), 'The shape of at'));
      const retimed = retime(shapes, cycleAt(f));
      return shape.type === 'list' ? list(retimed) : retimed[0]!;
    },
  }),
  sum: builtin({
    summary: 'Adds what a function gives for each item of a list, or the items themselves.',
    params: { list: items, term: optional(callback('k => value', shape())) },
    example: '1..5 |> sum(k => circle(55 * k) / k) * 0.4',
    build: ({ list, term }, { spanOf }) =>
      list.reduce<Shape>((total, item) => {
        const next = term ? term(item) : expectShape(item, spanOf('list'), 'Each item of a sum');
        return zipShapes(total, next, add);
      }, signal(0)),
  }),
  map: builtin({
    summary: 'The list of what a function gives for each item.',
    params: { list: items, each: callback('k => value', anything('value')) },
    example: '3..6 |> map(n => polygon(n) * n / 6) |> draw',
    build: ({ list: given, each }) => list(given.map(each)),
  }),
  mix: builtin({
    summary: 'Goes from p to q as amount goes from 0 to 1. Between shapes, a morph.',
    params: { p: shape(), q: shape(), amount: number() },
    example: 'mix(polygon(4), triangle(), lfo(0.25, 0, 1))',
    build: ({ p, q, amount }) =>
      p.type === 'number' && q.type === 'number' ? lerp(p, q, amount) : mixPoints(p, q, amount),
  }),
};
