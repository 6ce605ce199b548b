// The regular solids, each as one closed walk along its edges.
import { floor, fract, lerp, mul } from '../../graph/arithmetic';
import { table } from '../../graph/fold';
import type { Signal } from '../../graph/signal';

export type Vertex = readonly number[];
type Edge = readonly [from: number, to: number];

/** Every choice of sign for the numbers that are not 0. */
export const signed = (vertex: Vertex): Vertex[] =>
  vertex.reduce<Vertex[]>(
    (all, value) => all.flatMap((start) => [...new Set([value, -value])].map((each) => [...start, each])),
    [[]],
  );

/** Those, with the axes taken round in turn. */
export const cyclic = (vertex: Vertex): Vertex[] =>
  vertex.flatMap((_, by) => signed([...vertex.slice(by), ...vertex.slice(0, by)]));

/** In a regular solid, the edges join the nearest vertices. */
function edgesOf(vertices: readonly Vertex[]): Edge[] {
  const pairs = vertices.flatMap((_, to) => vertices.slice(0, to).map((_, from): Edge => [from, to]));
  const length = ([from, to]: Edge): number =>
    Math.hypot(...vertices[from]!.map((value, axis) => value - vertices[to]![axis]!));
  const shortest = Math.min(...pairs.map(length));
  return pairs.filter((pair) => length(pair) < shortest * 1.001);
}

/** Edges that pair off some vertices. No walk can retrace less, since each odd vertex needs one more. */
function pairOff([first, ...rest]: readonly number[], edges: readonly Edge[]): Edge[] | undefined {
  if (first === undefined) return [];
  for (const edge of edges.filter(([from, to]) => from === first && rest.includes(to))) {
    const others = pairOff(
      rest.filter((vertex) => vertex !== edge[1]),
      edges,
    );
    if (others) return [edge, ...others];
  }
  return undefined;
}

/** Hierholzer's method, for edges that meet in even numbers. It ends on the vertex where it began. */
function circuit(edges: readonly Edge[]): number[] {
  const [unused, trail, walk] = [[...edges], [0], [] as number[]];
  for (let here = trail.at(-1); here !== undefined; here = trail.at(-1)) {
    const index = unused.findIndex((edge) => edge.includes(here));
    if (index < 0) walk.push(trail.pop()!);
    else trail.push(unused.splice(index, 1)[0]!.find((end) => end !== here)!);
  }
  return walk;
}

/** The place on the walk, axis by axis. An edge that is drawn twice is half as bright each time, so that all look alike. */
export function alongEdges(
  vertices: readonly Vertex[],
  position: Signal,
): { place: Signal[]; brightness: Signal } {
  const edges = edgesOf(vertices);
  const odd = [...vertices.keys()].filter(
    (vertex) => edges.filter((edge) => edge.includes(vertex)).length % 2 === 1,
  );
  const twice = pairOff(odd, edges)!;
  const walk = circuit([...edges, ...twice]);
  const steps = walk.slice(1).map((to, i): Edge => [walk[i]!, to]);
  const scaled = mul(position, steps.length);
  const index = floor(scaled);
  // A position may round up to 1, which is the first step again.
  const look = (of: (step: Edge) => number): Signal => table([...steps, steps[0]!].map(of), index);
  return {
    place: vertices[0]!.map((_, axis) =>
      lerp(
        look(([from]) => vertices[from]![axis]!),
        look(([, to]) => vertices[to]![axis]!),
        fract(scaled),
      ),
    ),
    brightness: look((step) => (twice.some((edge) => edge.every((end) => step.includes(end))) ? 0.5 : 1)),
  };
}
