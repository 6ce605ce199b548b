import {
  add,
  atMost,
  clamp,
  div,
  equal,
  less,
  max,
  mul,
  not,
  select,
  sub,
  unchanged,
} from '../../graph/arithmetic';
import { pickShape, pickSignal, search } from '../../graph/choice';
import { CURRENT, type Cycle, join, retime, travels } from '../../graph/cycle';
import { marking } from '../../graph/marks';
import { asPoint, mapShape, type Shape } from '../../graph/point';
import { discover } from '../../graph/rewrite';
import { signal, type Signal } from '../../graph/signal';
import { signalsOf, WrongKind } from '../../graph/value';
import { CompileError } from '../../syntax/diagnostic';
import { builtin } from '../builtin';
import { alongSlots, marked } from '../kernels/eased-slots';
import { litWhere } from '../kernels/jumps';
import { lengthsOf } from '../kernels/lengths';
import { END, Layout } from '../kernels/travel';
import { listOf, number, type Parameter, shape } from '../parameters';

const KIND = 'list of numbers, or "length"';
const OWN_FREQUENCY =
  'A shape here has a frequency of its own, so its length cannot be measured. Leave the frequency out, or give the weights as numbers.';
/** A weight under this counts as 0, as the tail of an envelope comes to. */
const LEAST_WEIGHT = 1e-9;

const weighting: Parameter<Signal[] | 'length' | undefined> = {
  kind: KIND,
  words: ['length'],
  absent: { value: undefined },
  read(value, span, subject) {
    if (value.type === 'list') return listOf(number({ min: 0 })).read(value, span, subject);
    if (value.type !== 'string') throw new WrongKind(span, subject, `a ${KIND}`, value);
    if (value.text === 'length') return 'length';
    throw new CompileError(span, `${subject} must be a ${KIND}, not "${value.text}".`);
  },
};

const sumOf = (terms: readonly Signal[]): Signal => terms.reduce((sum, term) => add(sum, term), signal(0));

/** For each piece, the first after it that is drawn, going round. */
function successors(drawn: readonly Signal[]): Signal[] {
  let next = drawn.reduceRight((later, each, i) => select(each, i, later), signal(0));
  const found: Signal[] = [];
  for (let i = drawn.length - 1; i >= 0; i--) {
    found.push(next);
    next = select(drawn[i]!, i, next);
  }
  return found.reverse();
}

/** The time that travels leave is shared out by weight. */
function inShares(shapes: readonly Shape[], weights: readonly Signal[]): Shape {
  const drawn = weights.map((weight) => less(0, weight));
  const count = sumOf(drawn);
  const total = max(sumOf(weights), LEAST_WEIGHT);
  const shares = weights.map((weight) => clamp(div(weight, total), 0, 1));
  const layout = new Layout(count, 1, CURRENT);
  const starts = [signal(0)];
  for (const [i, share] of shares.slice(0, -1).entries())
    starts.push(add(starts[i]!, add(share, mul(layout.gap, drawn[i]!))));

  const index = search(starts, layout.gone);
  const [start, share, next] = [starts, shares, successors(drawn)].map((each) => pickSignal(each, index)) as [
    Signal,
    Signal,
    Signal,
  ];
  const { along, ...travel } = layout.within(
    sub(layout.gone, start),
    share,
    equal(start, 0),
    atMost(next, index),
  );
  const cycle = {
    ...CURRENT,
    position: clamp(mul(along, div(1, max(share, 1e-12))), 0, END),
    closes: mul(CURRENT.closes, not(less(1, count))),
  };
  // Each shape is told its own speed, which holds still if its weight does.
  const pick = (inner: Cycle, which: Signal): Shape => {
    const retimed = shapes.map((each, i) => {
      const pace = select(drawn[i]!, div(layout.span, shares[i]!), 1);
      return retime([each], { ...inner, speed: mul(inner.speed, pace), travel: mul(inner.travel, pace) })[0]!;
    });
    return pickShape(retimed, which, 'slot');
  };
  const progress = marked({ ...travel, index }, signal(shapes.length));
  const all = travels
    ? alongSlots({ ...progress, next, cycle, outer: CURRENT }, shapes.length, pick)
    : litWhere(pick(cycle, progress.index), unchanged(index));
  const any = less(0, count);
  // A solid of no weight hides nothing.
  const size = marking?.assuming(any, pickSignal(drawn, progress.index)) ?? any;
  return litWhere(
    mapShape(all, (place) => mul(place, size)),
    any,
  );
}

export default {
  draw: builtin({
    summary:
      'Draws every shape of a list, as & does. With weights, each gets the share of the cycle that its weight is of their sum, ' +
      'and with weights: "length" all are equally bright.',
    params: { list: listOf(shape()), weights: weighting },
    example: 'draw([circle(), triangle(), circle() / 2], weights: "length")',
    build({ list, weights }, { spanOf, warn }) {
      if (Array.isArray(weights) && weights.length !== list.length) {
        throw new CompileError(
          spanOf('weights'),
          `Each shape needs one weight, but the list has ${list.length} and this has ${weights.length}.`,
        );
      }
      if (!weights || list.length === 0) return join(list);
      if (weights !== 'length')
        return inShares(
          list,
          weights.map((weight) => mul(weight, less(LEAST_WEIGHT, weight))),
        );
      const hasOwnCycle = (each: Shape): boolean => {
        const nodes = discover(signalsOf(each));
        return (
          !nodes.includes(CURRENT.position) &&
          nodes.some((node) => node.kind === 'phase' && node.role === 'cycle')
        );
      };
      if (list.some(hasOwnCycle)) warn(spanOf('list'), OWN_FREQUENCY);
      return inShares(list, lengthsOf(list.map((each) => asPoint(each))));
    },
  }),
};
