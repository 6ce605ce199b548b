// Cuts a frame's wire into trails that cross each junction the way that the route of the frame before did.
import { isClosed, type Trail } from '../drawing/trails';
import { degreesOf, distance, WHITE, type Wire } from '../drawing/wire';
import { Nearest } from './nearest';
import type { Stroke } from './stroke';

/** An edge's end is known by its place and by the way that it leaves. */
const TRAITS = 6;
/** A turn of one radian counts as this much distance. */
const TURNING = 0.15;
/** The most ends that are compared at a junction, since the hub of a fan may have thousands. */
const CHOICES = 8;

function addTraits(traits: number[], points: Float64Array, here: number, toward: number): number[] {
  const scale = TURNING / (distance(points, here, toward) || 1);
  for (let axis = 0; axis < 3; axis++) traits.push(points[3 * here + axis]!);
  for (let axis = 0; axis < 3; axis++)
    traits.push(scale * (points[3 * toward + axis]! - points[3 * here + axis]!));
  return traits;
}

/** The ends of a route's edges. Two have the same `passage` if the beam went from one to the other. */
function endsOf(route: readonly Stroke[]): { tree: Nearest; passages: number[] } {
  const [traits, passages] = [[] as number[], [] as number[]];
  let first = 0;
  for (const { points, trail } of route) {
    const { stops } = trail;
    for (let i = 1; i < stops.length; i++) {
      addTraits(traits, points, stops[i - 1]!, stops[i]!);
      addTraits(traits, points, stops[i]!, stops[i - 1]!);
      passages.push(first + i - 1, i === stops.length - 1 && isClosed(trail) ? first : first + i);
    }
    first += stops.length;
  }
  return { tree: new Nearest(traits, TRAITS), passages };
}

/** For each end of an edge, the end by which the beam goes on, or -1. */
function partnersIn(wire: Wire, last: readonly Stroke[]): Int32Array {
  const { points, edges } = wire;
  const partners = new Int32Array(edges.length).fill(-1);
  const meeting = Array.from(degreesOf(wire), (): number[] => []);
  edges.forEach((point, end) => meeting[point]!.push(end));
  const pair = (p: number, q: number): void => {
    partners[p] = q;
    partners[q] = p;
  };
  let old: ReturnType<typeof endsOf> | undefined;

  const cross = (ends: readonly number[]): void => {
    const { tree, passages } = (old ??= endsOf(last));
    const traits = ends.map((end) => addTraits([], points, edges[end]!, edges[end ^ 1]!));
    const was = traits.map((each) => passages[tree.find(each)]!);
    const ways: { p: number; q: number; cost: number }[] = [];
    for (let p = 0; p < ends.length; p++) {
      for (let q = 0; q < p; q++) {
        let bend = 0;
        for (let axis = 3; axis < TRAITS; axis++) bend += traits[p]![axis]! * traits[q]![axis]!;
        ways.push({ p: ends[p]!, q: ends[q]!, cost: bend - Number(was[p] === was[q]) });
      }
    }
    for (const { p, q } of ways.sort((first, second) => first.cost - second.cost))
      if (partners[p]! < 0 && partners[q]! < 0) pair(p, q);
  };
  for (const ends of meeting) {
    if (ends.length === 2) pair(ends[0]!, ends[1]!);
    else if (ends.length > 2)
      for (let i = 0; i < ends.length; i += CHOICES) cross(ends.slice(i, i + CHOICES));
  }
  return partners;
}

/** Trails that use every edge once. Where the last route does not tell, they go straightest. */
export function trailsLike(wire: Wire, last: readonly Stroke[]): Trail[] {
  const { edges, colours: painted } = wire;
  const partners = partnersIn(wire, last);
  const used = new Uint8Array(edges.length / 2);
  const trails: Trail[] = [];
  const walkFrom = (first: number): void => {
    if (used[first >> 1]) return;
    const [stops, colours] = [[edges[first]!], [WHITE]];
    for (let end = first; end >= 0 && !used[end >> 1]; end = partners[end ^ 1]!) {
      used[end >> 1] = 1;
      stops.push(edges[end ^ 1]!);
      colours.push(painted?.[end >> 1] ?? WHITE);
    }
    trails.push({ stops, colours });
  };
  for (let end = 0; end < edges.length; end++) if (partners[end]! < 0) walkFrom(end);
  for (let end = 0; end < edges.length; end += 2) walkFrom(end);
  return trails;
}
