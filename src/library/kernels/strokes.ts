import { add, clamp, lerp, mul, sub, unchanged } from '../../graph/arithmetic';
import { search } from '../../graph/choice';
import { type Cycle, travels } from '../../graph/cycle';
import { table } from '../../graph/fold';
import { DARK, type Point, point } from '../../graph/point';
import { signal, type Signal } from '../../graph/signal';
import type { Place } from '../drawing/simplify';
import { thereAndBack } from '../waves';
import { litWhere } from './jumps';
import { amongStrokes, outsideTravel } from './travel';

/** Places that the pen joins without lifting. */
export type Stroke = readonly Place[];

const distance = ([x, y]: Place, [toX, toY]: Place): number => Math.hypot(toX - x, toY - y);
/** Ends nearer than this meet. */
const TOUCHING = 1e-9;
const AXES = [0, 1] as const;

/** A fixed drawing at an even speed, with the jumps between its strokes blanked. One open stroke goes there and back. */
export function alongStrokes(strokes: readonly Stroke[], cycle: Cycle): Point {
  const pieces = strokes
    .flatMap((places, stroke) =>
      places.slice(1).map((to, i) => ({ stroke, from: places[i]!, to, length: distance(places[i]!, to) })),
    )
    .filter(({ length }) => length > TOUCHING);
  const [first, last] = [pieces[0], pieces.at(-1)];
  if (!first || !last) return DARK;
  const marks = [0];
  for (const { length } of pieces) marks.push(marks.at(-1)! + length);

  const length = marks.pop()!;

  const look = (index: Signal, of: (piece: (typeof pieces)[number]) => number): Signal =>
    table(pieces.map(of), index);
  const placeAt = (gone: Signal, index: Signal): Signal[] => {
    const past = sub(gone, table(marks, index));
    return AXES.map((axis) =>
      add(
        look(index, ({ from }) => from[axis]),
        mul(
          past,
          look(index, ({ from, to, length }) => (to[axis] - from[axis]) / length),
        ),
      ),
    );
  };

  const single = first.stroke === last.stroke;
  if (single || !travels) {
    const open = single && distance(first.from, last.to) > TOUCHING;
    const gone = mul(open ? thereAndBack(cycle.position) : cycle.position, length);
    const index = search(marks.map(signal), gone);
    const [x, y] = placeAt(gone, index);
    return litWhere(point(x!, y!), single ? 1 : unchanged(look(index, ({ stroke }) => stroke)));
  }

  // The first piece of each stroke.
  const firsts = [...pieces.keys()].filter((i) => pieces[i]!.stroke !== pieces[i - 1]?.stroke);
  const starts = [...firsts.map((i) => marks[i]!), length];
  const startOf = (stroke: Signal): Signal => table(starts, stroke);
  const progress = amongStrokes({ count: signal(firsts.length), most: firsts.length, startOf }, cycle);
  const gone = add(startOf(progress.index), progress.along);
  const following = [...firsts.slice(1), pieces.length];
  const index = clamp(
    search(marks.map(signal), gone),
    table(firsts, progress.index),
    table(
      following.map((i) => i - 1),
      progress.index,
    ),
  );
  const [x, y] = placeAt(gone, index).map((place, axis) => {
    const arrivals = following.map((i) => (pieces[i] ?? first).from[axis]!);
    return lerp(place, table(arrivals, progress.index), progress.amount);
  });
  return litWhere(point(x!, y!), outsideTravel(progress));
}
