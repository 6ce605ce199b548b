// Makes the tables from which a module traces a mesh's outline, at every level of detail.
import { type Level, type Run, TRIANGLE, VERTEX } from '../../graph/outline';
import type { Outlined } from '../../graph/signal';
import { FINE } from '../drawing/drafts';
import type { Mesh } from '../drawing/mesh';
import { simplify } from '../drawing/simplify';
import { inOrder, lengthOf, type Trail, trailsOf } from '../drawing/trails';
import { distance, numberPairs, TOUCHING } from '../drawing/wire';
import { coarser, untangled } from './coarser';
import { nextCorner, type Skin, skinOf, twinsOf } from './skin';

/** A level has at most this many triangles for each sample of its cycle, which bounds the cost of a sample at any pitch. */
const TRIANGLES_A_SAMPLE = { still: 48, moving: 20 } as const;
/** Of the finest level. Its tables go to the audio thread with each edit, and these make 2 MB. */
const MAX_TRIANGLES = 2 ** 14;
const [MOST_SAMPLES, FEWEST_SAMPLES] = [2048, 4];
/** Each fold's stroke counts as this many samples besides its corners, for the jump. That leaves at most 410 of them. */
const JUMP_SAMPLES = 3;
const [FIRST_CELL, GROWTH] = [0.01, 1.2];
/** A shorter fold is only a dot. */
const SPECK = 0.01;
/** When they must be simplified, folds shorter than this many times the tolerance are left out. */
const SHORTEST = 16;
/** A fold that may bend keeps a corner at least this often, in tolerances. */
const SPACING = 32;
/** The lift at a vertex: this share of the most that a neighbour leaves its tangent plane, and a little more. */
const [LIFT, LEAST_LIFT] = [0.75, 0.003];
/** A vertex is in a hollow if its neighbours are this many times further above its tangent plane than below. */
const HOLLOW = 4;
/** The tip of a cone has at least so many triangles, whose angles fall short of a turn by so many radians. */
const TIP = { triangles: 8, shortfall: Math.PI / 4 };

/** Radians. Faces that meet at less are taken to be parts of a curve, as those of a limb with eight sides are. */
export const FOLD = (50 / 180) * Math.PI;

export interface Plan {
  /** As it stands still. */
  readonly mesh: Mesh;
  /** Pairs of points: the edges that are drawn in every view. The surface is not smooth across them. */
  readonly folds: Uint32Array;
  /** For a surface that moves, where its numbers come from, and which gives each coordinate of the mesh's points. */
  readonly motion?:
    | undefined
    | {
        readonly source: Exclude<Outlined['source'], 'fixed'>;
        readonly termOf: (coordinate: number) => readonly [weight: number, index: number];
      };
}

type Vector = readonly [number, number, number];

const dot = (p: Vector, q: Vector): number => p[0] * q[0] + p[1] * q[1] + p[2] * q[2];

/** The side that leaves a corner. */
function sideOf({ points, corners }: Skin, places: Float64Array, corner: number): Vector {
  const from = 3 * points[corners[corner]!]!;
  const to = 3 * points[corners[nextCorner(corner)]!]!;
  return [
    places[to]! - places[from]!,
    places[to + 1]! - places[from + 1]!,
    places[to + 2]! - places[from + 2]!,
  ];
}

interface Measured {
  readonly lift: number;
  /** Of length 1. The tip of a cone has none. */
  readonly normal?: Vector | undefined;
}

/** If the surface `bends`, its hollows may not stay hollow. */
function measure(skin: Skin, twins: Int32Array, places: Float64Array, bends: boolean): Measured[] {
  const vertices = Array.from(skin.points, () => ({
    sides: [] as Vector[],
    shortfall: 2 * Math.PI,
  }));
  skin.corners.forEach((index, corner) => {
    const vertex = vertices[index]!;
    const [p, q] = [sideOf(skin, places, nextCorner(nextCorner(corner))), sideOf(skin, places, corner)];
    const cross = [p[1] * q[2] - p[2] * q[1], p[2] * q[0] - p[0] * q[2], p[0] * q[1] - p[1] * q[0]];
    vertex.sides.push([-p[0], -p[1], -p[2]], q);
    vertex.shortfall -= twins[corner]! < 0 ? Infinity : Math.atan2(Math.hypot(...cross), -dot(p, q));
  });
  return vertices.map(({ sides, shortfall }, index) => {
    const isTip = sides.length >= 2 * TIP.triangles && shortfall > TIP.shortfall;
    const sum = skin.normals.subarray(3 * index, 3 * index + 3);
    const partOf = (axis: number): number => sum[axis]! / Math.hypot(...sum) || 0;
    const normal = isTip ? undefined : ([partOf(0), partOf(1), partOf(2)] as const);
    const heights = normal ? sides.map((side) => dot(side, normal)) : [];
    const [above, below] = [1, -1].map((way) =>
      heights.reduce((most, each) => Math.max(most, way * each), 0),
    );
    // Where a surface is hollow, its outline can be seen only from the other side.
    const way = !bends && above! > HOLLOW * below! + TOUCHING ? -1 : 1;
    return { normal, lift: way * (LEAST_LIFT + LIFT * Math.max(above!, below!)) };
  });
}

function withoutRepeats(edges: Uint32Array): Uint32Array {
  const { ids } = numberPairs(edges);
  let met = 0;
  const kept = ids.map((id, i) => Number(id === met && ++met > 0 && edges[2 * i] !== edges[2 * i + 1]));
  return edges.filter((_, end) => kept[end >> 1]);
}

const samplesFor = (trails: readonly Trail[]): number =>
  trails.reduce((sum, { stops }) => sum + stops.length + JUMP_SAMPLES, 0);

/** Simplifies a mesh and its folds step by step, and adds each level to the tables. */
class Levels {
  private readonly levels: Level[] = [];
  private readonly vertices: number[] = [];
  private readonly triangles = Array<number>(TRIANGLE.size).fill(0);
  private readonly places: Float64Array;
  private readonly density: number;
  private skin: Skin;
  private cell = FIRST_CELL;
  private trails: Trail[];
  private tolerance = FINE;
  /** The skin that was added last, which the next level may share. */
  private added: (Pick<Level, 'vertices' | 'triangles'> & { skin: Skin }) | undefined;

  constructor(private readonly plan: Plan) {
    this.places = plan.mesh.points;
    this.density = TRIANGLES_A_SAMPLE[plan.motion ? 'moving' : 'still'];
    this.skin = skinOf(plan.mesh, plan.folds);
    const trails = trailsOf({ points: this.places, edges: withoutRepeats(plan.folds) });
    this.trails = this.thinned(trails.filter((trail) => lengthOf(this.places, trail) > SPECK));
  }

  build(): Outlined {
    for (let most = MOST_SAMPLES; most >= FEWEST_SAMPLES; most = this.levels.at(-1)!.samples / 2) {
      this.simplifyFor(most);
      const triangles = this.skin.corners.length / 3;
      const samples = Math.ceil(Math.max(triangles / this.density, samplesFor(this.trails)));
      if (samples === 0 && this.added) break;
      if (this.added?.skin !== this.skin) this.added = { skin: this.skin, ...this.addSkin() };
      const { vertices, triangles: faces } = this.added;
      this.levels.push({ samples, vertices, triangles: faces, folds: this.addFolds() });
    }
    return {
      levels: this.levels,
      vertices: Float32Array.from(this.vertices),
      triangles: Float32Array.from(this.triangles),
      source: this.plan.motion?.source ?? 'fixed',
    };
  }

  private simplifyFor(samples: number): void {
    while (this.skin.corners.length / 3 > Math.min(samples * this.density, MAX_TRIANGLES)) {
      this.skin = coarser(this.skin, this.places, (this.cell *= GROWTH));
      if (this.plan.motion) this.skin = untangled(this.skin, this.places);
    }
    while (samplesFor(this.trails) > samples) {
      this.tolerance *= GROWTH;
      const long = this.trails.filter((trail) => lengthOf(this.places, trail) > SHORTEST * this.tolerance);
      // Many strokes of one length would all go at once.
      const kept = long.length < this.trails.length / 2 ? this.longerHalf() : long;
      this.trails = this.thinned(kept);
    }
  }

  private longerHalf(): Trail[] {
    const measured = this.trails.map((trail) => ({ trail, length: lengthOf(this.places, trail) }));
    return measured
      .sort((p, q) => q.length - p.length)
      .slice(0, measured.length >> 1)
      .map(({ trail }) => trail);
  }

  private thinned(trails: readonly Trail[]): Trail[] {
    const { places, tolerance } = this;
    return trails.map(({ stops, colours }) => {
      let gone = 0;
      const marks = stops.map((stop, i) =>
        Math.floor((gone += distance(places, stop, stops[i - 1] ?? stop)) / (SPACING * tolerance)),
      );
      const kept = simplify(places, stops, tolerance, (i) => !!this.plan.motion && marks[i] !== marks[i - 1]);
      return { stops: kept.map((i) => stops[i]!), colours: kept.map((i) => colours[i]!) };
    });
  }

  private addVertex(point: number, flag: boolean, { lift, normal }: Measured = { lift: 0 }): void {
    const record = Array<number>(VERTEX.size).fill(0);
    for (let axis = 0; axis < 3; axis++) {
      const coordinate = 3 * point + axis;
      const term = this.plan.motion?.termOf(coordinate) ?? [this.places[coordinate]!, normal?.[axis] ?? 0];
      [record[VERTEX.weight + axis], record[VERTEX.index + axis]] = term;
    }
    [record[VERTEX.lift], record[VERTEX.flag]] = [lift, Number(flag)];
    this.vertices.push(...record);
  }

  private adding(add: () => void): Run {
    const first = this.vertices.length / VERTEX.size;
    add();
    return [first, this.vertices.length / VERTEX.size];
  }

  private addSkin(): Pick<Level, 'vertices' | 'triangles'> {
    const { skin, triangles } = this;
    const twins = twinsOf(skin.corners, true);
    const first = triangles.length / TRIANGLE.size;
    for (let i = 0; i < twins.length; i += 3) {
      const neighbours = Array.from(twins.subarray(i, i + 3), (twin) =>
        twin < 0 ? 0 : first + Math.floor(twin / 3),
      );
      triangles.push(...skin.corners.subarray(i, i + 3), ...neighbours);
    }
    const vertices = this.adding(() =>
      measure(skin, twins, this.places, typeof this.plan.motion?.source === 'object').forEach((vertex, i) =>
        this.addVertex(skin.points[i]!, vertex.normal !== undefined, vertex),
      ),
    );
    return { vertices, triangles: [first, triangles.length / TRIANGLE.size] };
  }

  private addFolds(): Run {
    return this.adding(() => {
      for (const { stops } of this.trails.length > 0 ? inOrder(this.places, this.trails) : [])
        stops.forEach((point, i) => this.addVertex(point, i < stops.length - 1));
    });
  }
}

export const surfaceOf = (plan: Plan): Outlined => new Levels(plan).build();
