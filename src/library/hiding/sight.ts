// Whether any solid of a scene lies between the beam and the eye.
import { div, mul, sqrt, sub } from '../../graph/arithmetic';
import { nextId } from '../../graph/counters';
import { CURRENT, placeholder } from '../../graph/cycle';
import { findRanges } from '../../graph/ranges';
import { dependents, reachable } from '../../graph/rewrite';
import { type Signal, valueOf } from '../../graph/signal';
import { CompileError } from '../../syntax/diagnostic';
import type { Context } from '../builtin';
import {
  AFFINE_PARTS,
  affineFrom,
  affineOf,
  axisAmong,
  dot,
  type Eye,
  eyeBefore,
  inverseOf,
  mapped,
  partsOf,
  peel,
  turned,
  vector,
} from './affine';
import { isMark, type Vector } from './marks';
import { boundsAfter, type Obstacle, obstacleOf } from './obstacles';
import { type Copy, copiesIn, MAX_SOLIDS, MOST_UNCOUNTED, type Solid, type Trouble } from './scene';
import { type Ray, search } from './search';

/** A ray goes this far freely, so that a line which lies on another solid is not hidden by it. */
const NEAR = 1e-4;

const LIMIT = MAX_SOLIDS.toLocaleString('en');

const TROUBLES: Readonly<Record<Trouble, string>> = {
  bent:
    'This solid is bent before hide, so it hides nothing. ' +
    'It may be moved, scaled, turned and mirrored, but bends, filters and lenses must come after hide.',
  blended: 'This solid is added to another or mixed with one, so it hides nothing. Join them with &.',
  wandering:
    'This solid moves in the course of the cycle, so it may hide the wrong lines. For copies of it, use repeat.',
  uncounted: `The number of copies of this solid may pass the limit of ${LIMIT}, so only the first ${MOST_UNCOUNTED} hide anything. Keep it lower with clamp.`,
};

/** The scene before what is done to all of it alike, such as a spin. Its solids may then be still, and their boxes small. */
function atRest(scene: Vector, eye: Eye): { place: Vector; eye: Eye } {
  const nodes = reachable(scene);
  const solid = dependents(
    nodes,
    nodes.filter((node) => isMark(node, 'solid')),
  );
  const cyclic = dependents(nodes, [
    CURRENT.position,
    CURRENT.phase,
    ...nodes.filter(({ kind }) => kind === 'mark'),
  ]);
  const inner = peel(
    scene,
    (node) => solid.has(node),
    (node) => !cyclic.has(node),
  );
  if (inner === scene) return { place: scene, eye };
  const map = affineOf(scene, axisAmong(inner))!;
  return { place: vector((axis) => inner[axis]!), eye: eyeBefore(map, eye) };
}

const keyOf = (signals: readonly Signal[]): string =>
  signals.map((each) => valueOf(each) ?? `#${each.id}`).join();

/** The obstacle of each solid, for one ray. Calls of one built-in with the same numbers share theirs. */
class Obstacles {
  private readonly known = new Map<unknown, Map<string, Obstacle | string>>();

  constructor(private readonly ray: Ray) {}

  of(solid: Solid): Obstacle | string {
    const { surface, parameters } = solid;
    const alike = this.known.get(surface) ?? this.known.set(surface, new Map()).get(surface)!;
    const key = keyOf(parameters);
    return alike.get(key) ?? alike.set(key, obstacleOf(solid, this.ray)).get(key)!;
  }
}

/** From the scene's ray, as its start, direction and far end, and the parts of the map into a solid's space. */
function localRay(parts: readonly Signal[]): Ray {
  const [start, direction] = [vector((axis) => parts[axis]!), vector((axis) => parts[3 + axis]!)];
  const inverse = affineFrom(parts.slice(-AFFINE_PARTS));
  const near = div(NEAR, sqrt(dot(direction, direction)));
  return { start: mapped(inverse, start), direction: turned(inverse, direction), near, far: parts[6]! };
}

/** 1 where the scene's own point is hidden. */
export function hiddenIn(scene: Vector, from: Eye, { warn, span }: Context): Signal {
  const { place, eye } = atRest(scene, from);
  const direction = vector((axis) => sub(eye.place[axis]!, mul(place[axis]!, eye.weight)));
  const ray = { start: place, direction, near: 0, far: div(1, eye.weight) };

  const said = new Set<string>();
  const report = ({ span: where }: Solid, message: string): void => {
    const key = `${where.file ?? ''} ${where.start} ${message}`;
    if (!said.has(key)) warn(where, message);
    said.add(key);
  };

  const since = nextId();
  // The beam's own place depends on the slots too, so it is kept out of what each copy fills in.
  const shared = [...place, ...direction, ray.far];
  const placeholders = Array.from({ length: shared.length + AFFINE_PARTS }, () => placeholder());
  const obstacles = new Obstacles(localRay(placeholders));

  const found = new Map<string, Obstacle & Pick<Copy, 'map'>>();
  let count = 0;
  for (const { solid, map, own } of copiesIn(place, (solid, trouble) => report(solid, TROUBLES[trouble]))) {
    if (++count > MAX_SOLIDS)
      throw new CompileError(span, `This scene has more than ${LIMIT} solids, which is the limit for hide.`);
    const obstacle = obstacles.of(solid);
    if (typeof obstacle === 'string') report(solid, `This hides nothing, since ${obstacle}.`);
    else if (valueOf(obstacle.test) === undefined) {
      const test = own(obstacle.test);
      found.set(keyOf([test, ...partsOf(map)]), { ...obstacle, test, map });
    }
  }

  const ranges = findRanges(reachable([...found.values()].flatMap(({ map }) => partsOf(map))));
  const items = [...found.values()].map(({ test, bounds, map }) => {
    const box = boundsAfter(map.rows, map.offset, bounds, (node) => ranges.get(node)!);
    return {
      test,
      box: [0, 1].flatMap((end) => box.map((range) => range[end]!)),
      values: [...shared, ...partsOf(inverseOf(map))],
    };
  });
  return search(ray, items, placeholders, since);
}
