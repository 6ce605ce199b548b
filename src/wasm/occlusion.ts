import { RECORD } from '../graph/occlusion';
import type { Table } from '../graph/signal';
import { type Code, control, i32, i32x4, v128 } from './instructions';
import { FLOATS, type VectorMaths } from './lanes';

/** Records that one vector of rays may visit, whatever the model. Beyond that they count as unblocked. */
const MAX_VISITS = 2048;
/** Triangles are this share larger, so that no ray slips between two. */
const OVERLAP = 1e-4;

type Vector = readonly Code[];

/** 1 where a ray meets a triangle of the tree. `ray` is its start, its direction, and the distance that it goes freely. */
export function blocked(lanes: VectorMaths, tree: Table, ray: readonly Code[]): Code {
  const { add, and, atMost, code, div, equal, hold, max, min, mul, routine, sqrt, sub } = lanes;
  const { array, bytes, instructions } = FLOATS[lanes.type];
  const [address, stride] = [lanes.image.share(tree, array, tree), RECORD.size * bytes];
  const each = (of: (axis: number) => Code): Vector => [0, 1, 2].map((axis) => hold(of(axis)));
  const dot = (p: Vector, q: Vector): Code =>
    p.map((part, i) => mul(part, q[i])).reduce((sum, part) => add(sum, part));
  const cross = (p: Vector, q: Vector): Vector =>
    each((i) => sub(mul(p[(i + 1) % 3]!, q[(i + 2) % 3]), mul(p[(i + 2) % 3]!, q[(i + 1) % 3])));

  const [start, way, free] = [ray.slice(0, 3), ray.slice(3, 6), ray[6]!];
  const length = hold(sqrt(dot(way, way)));
  const direction = each((i) => div(way[i]!, length));
  const inverse = each((i) => div(1, direction[i]));
  const [at, next, visits, hit] = [
    routine.local('i32'),
    routine.local('i32'),
    routine.local('i32'),
    routine.local(),
  ];
  const field = (place: number): Code => instructions.loadSplat(address + place * bytes, at.value);
  const inside = i32.add(at.value, i32.constant(stride));
  routine.write(at.set(i32.constant(0)), visits.set(i32.constant(0)), hit.set(code(0)), control.loop);

  const [low, high] = [RECORD.low, RECORD.high].map((side) =>
    each((i) => mul(sub(field(side + i), start[i]), inverse[i])),
  );
  const enters = low!.reduce((latest, part, i) => max(latest, min(part, high![i])), free);
  const leaves = low!.reduce((soonest, part, i) => min(soonest, max(part, high![i])), code(Infinity));
  routine.write(
    next.set(i32x4.extract(0, instructions.toI32x4(mul(field(RECORD.after), stride)))),
    control.if(v128.anyTrue(and(atMost(enters, leaves), equal(hit.value, 0)))),
    control.if(i32.equal(next.value, inside)),
  );

  // Möller and Trumbore's test.
  const [first, second] = [0, 3].map((side) => each((i) => field(RECORD.sides + side + i)));
  const from = each((i) => sub(start[i]!, field(RECORD.corner + i)));
  const [p, q] = [cross(direction, second!), cross(from, first!)];
  const scale = hold(div(1, dot(first!, p)));
  const [u, v] = [dot(from, p), dot(direction, q)].map((part) => hold(mul(part, scale)));
  const within = and(and(atMost(-OVERLAP, u), atMost(-OVERLAP, v)), atMost(add(u!, v), 1 + OVERLAP));
  const meets = and(within, atMost(free, mul(dot(second!, q), scale)));

  routine.write(
    hit.set(v128.or(hit.value, and(meets, 1))),
    control.end,
    next.set(inside),
    control.end,
    at.set(next.value),
    visits.set(i32.add(visits.value, i32.constant(1))),
    control.branchIf(
      i32.and(
        i32.less(at.value, i32.constant(tree.length * bytes)),
        i32.less(visits.value, i32.constant(MAX_VISITS)),
      ),
    ),
    control.end,
  );
  return hit.value;
}
