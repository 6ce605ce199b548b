// A frame's route at each level of detail. Levels are an octave apart and are the same for every animation, so one plan
// suits any frequency and rate. Each keeps the order of the whole route, so none needs to follow the frame before.
import { type Draft, draft, MERGING, thinnedTrails } from '../drawing/drafts';
import { lengthOf, type Trail } from '../drawing/trails';
import { mergePoints, numberPairs } from '../drawing/wire';

/** The samples of the plainest level. A cycle has just over this many at 880 Hz and 48 kHz. */
export const LEAST_DETAIL = 54;
export const LEVELS = 9;
export const MOST_DETAIL = LEAST_DETAIL * 2 ** (LEVELS - 1);
/** Each draft's tolerance is this many times that of the one before. */
const GROWTH = 1.4;
/** No draft is plainer than one of this tolerance, which is wider than the screen. */
const WIDEST = 8;

/** The samples of the first level that has room for so many, or else of the last. */
export const samplesFor = (detail: number): number =>
  detail <= LEAST_DETAIL
    ? detail
    : Math.min(LEAST_DETAIL * 2 ** Math.ceil(Math.log2(detail / LEAST_DETAIL)), MOST_DETAIL);

export interface Level extends Draft {
  /** For each point of the whole route, the point that it has merged into, or -1. The whole route has none. */
  readonly owners?: Int32Array | undefined;
  /** The points by which the time is shared among its edges, if not its own. */
  readonly timedBy?: Float64Array;
}

/** Merges the junctions, ends and changes of colour that are near each other. A trail is broken where it would go over an edge again. */
function coarser({ points, trails, coloured, tolerance: finer, owners }: Level): Level {
  const tolerance = finer * GROWTH;
  const [used, degrees, index] = [[] as number[], [] as number[], new Int32Array(points.length / 3).fill(-1)];
  const edges: number[] = [];
  // A change of colour is never thinned away, so it must merge as a junction does, or a ring of many colours would never shrink.
  const [colourAt, changes] = [[] as number[], new Set<number>()];
  for (const { stops, colours } of trails) {
    for (let end = 1; end < 2 * stops.length - 1; end++) {
      const stop = stops[end >> 1]!;
      if (index[stop]! < 0) {
        index[stop] = degrees.push(0) - 1;
        used.push(points[3 * stop]!, points[3 * stop + 1]!, points[3 * stop + 2]!);
      }
      // An end counts as a junction. Two trails that only met end to end would otherwise never merge with any other.
      const isEnd = stops[0] !== stops.at(-1) && (end === 1 || end === 2 * stops.length - 2);
      degrees[index[stop]!]! += isEnd ? 3 : 1;
      edges.push(index[stop]!);
      const colour = colours[(end + 1) >> 1]!;
      if ((colourAt[index[stop]!] ??= colour) !== colour) changes.add(index[stop]!);
    }
  }
  const near = mergePoints(
    new Float64Array(used),
    MERGING * tolerance,
    (point) => degrees[point] === 2 && !changes.has(point),
  );
  const ends = new Uint32Array(edges).map((point) => near.ids[point]!);
  const { ids } = numberPairs(ends);

  const pieces: { stops: number[]; colours: number[] }[] = [];
  const left = new Uint32Array(near.points.length / 3);
  let [edge, met] = [0, 0];
  for (const { colours } of trails) {
    for (let i = 1; i < colours.length; i++, edge++) {
      if (ids[edge]! < met) continue;
      met++;
      const from = ends[2 * edge]!;
      const to = ends[2 * edge + 1]!;
      if (from === to) continue;
      if (pieces.at(-1)?.stops.at(-1) !== from) pieces.push({ stops: [from], colours: [colours[0]!] });
      pieces.at(-1)!.stops.push(to);
      pieces.at(-1)!.colours.push(colours[i]!);
      left[from]!++;
      left[to]!++;
    }
  }
  const thinned = thinnedTrails(near.points, pieces, left, tolerance).filter(isDrawn);
  return {
    ...draft({ points: near.points, trails: thinned, coloured, tolerance }),
    owners: (owners ?? index.map((_, point) => point)).map((point) => near.ids[index[point] ?? -1] ?? -1),
  };
}

/** A small loop is simplified to a point. */
export const isDrawn = ({ stops }: Trail): boolean => stops.length > 2 || stops[0] !== stops[1];

/** Keeps as many trails as fit in `samples`, longest first, in their order. */
function longest(whole: Level, samples: number): Level {
  let room = samples;
  const kept = new Set(
    whole.trails
      .map((trail) => ({ trail, length: lengthOf(whole.points, trail) }))
      .sort((first, second) => second.length - first.length)
      .filter(({ trail }) => (room -= trail.stops.length + 1) >= 0)
      .map(({ trail }) => trail),
  );
  return { ...whole, ...draft({ ...whole, trails: whole.trails.filter((trail) => kept.has(trail)) }) };
}

/** Plainest first. Levels that have room for the same draft share it. */
export function levelsOf(whole: Draft): Level[] {
  const levels: Level[] = [];
  let [fits, richer]: [Level, Level] = [whole, whole];
  for (let samples = MOST_DETAIL; samples >= LEAST_DETAIL; samples /= 2) {
    while (fits.detail > samples)
      [richer, fits] = [fits, fits.tolerance < WIDEST ? coarser(fits) : longest(fits, 0)];
    // If many small strokes vanish at once, as on a page of text, part of the draft before is better.
    const part = fits !== whole && fits.detail <= samples / 2 ? longest(richer, samples) : fits;
    const best = part.detail > fits.detail && part.detail <= samples ? part : fits;
    levels.unshift(best.detail > 0 ? best : (levels[0] ?? best));
  }
  return levels;
}

/** A level as it would be if the points of its whole route were these. Each edge keeps its time in the cycle. */
export function movedLevel(level: Level, from: Float64Array): Level {
  if (!level.owners) return { ...level, points: from, timedBy: level.points };
  const [points, members] = [new Float64Array(level.points.length), new Uint32Array(level.points.length / 3)];
  level.owners.forEach((owner, point) => {
    if (owner < 0) return;
    const share = 1 / ++members[owner]!;
    for (let axis = 0; axis < 3; axis++)
      points[3 * owner + axis]! += (from[3 * point + axis]! - points[3 * owner + axis]!) * share;
  });
  return { ...level, points, timedBy: level.points };
}
