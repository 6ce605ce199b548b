// The memory that outlines are traced in. All sizes and places here are in bytes.
import { INPUT, TRIANGLE, VERTEX } from '../../graph/outline';
import type { Outlined } from '../../graph/signal';
import { type Image, VECTOR } from '../image';
import { type Code, f32, f32x4, i32, i32x4, v128 } from '../instructions';
import { FLOAT, int, type Writer } from './writer';

/** Whatever more a surface has in one view is left out. */
export const MAX_STROKES = 512;
const MAX_STOPS = 4096;

/** A `Level`, whose runs are addresses. */
export const LEVEL = { samples: 0, vertices: 4, triangles: 12, folds: 20, size: 28 } as const;

/** A vertex where it is now. `facing` is above 0 if it faces the eye. */
export const POSED = { place: 0, normal: 16, facing: 28, size: 32 } as const;

/** `visited` is the number of the last trace that went through it. */
export const FACE = { corners: 0, neighbours: 12, visited: 24, size: 28 } as const;

/** A point on a stroke. `gone` is the length of the stroke up to it, as the eye sees it. */
export const STOP = { place: 0, gone: 12, lift: 16, size: 32 } as const;

/** Between which two vertices a stop lies, and how far along. It is kept only for a surface that follows its inputs. */
export const EDGE = { from: 0, to: 4, share: 8 } as const;

/** The beam enters a loop `entry` along it. Strokes are in the order of `rank`, and `before` is the length of those before. */
export const STROKE = {
  first: 0,
  end: 4,
  length: 8,
  entry: 12,
  rank: 16,
  before: 20,
  index: 24,
  closed: 28,
  size: 32,
} as const;

/** What each node keeps. Its inputs, four samples of each, come after its strokes and stops. */
export const STATE = {
  /** The samples on which it last traced and last drew, as float64. */
  traced: 0,
  drew: 16,
  /** Where the beam was then. */
  tracedAt: 32,
  place: 48,
  /** Where the eye was when it traced. */
  eye: 64,
  position: 80,
  /** The address of the stroke that it was on, or 0. */
  stroke: 84,
  /** The samples until it may trace again. */
  rest: 88,
  /** The end of the strokes, their number and their length. */
  end: 92,
  count: 96,
  length: 100,
  strokes: 112,
  stops: 112 + MAX_STROKES * STROKE.size,
} as const;

export const number = (field: number, record: Code): Code => f32x4.loadSplat(field, record);
export const setNumber = (field: number, value: Code, record: Code): Code =>
  f32.store(field, f32x4.extract(0, value), record);

/** Records of `FACE`, which will lie at an address. */
function linked(triangles: Float32Array, address: number): number[] {
  const words: number[] = [];
  for (let at = 0; at < triangles.length; at += TRIANGLE.size) {
    for (let i = 0; i < 3; i++) words.push(triangles[at + TRIANGLE.corners + i]! * POSED.size);
    for (let i = 0; i < 3; i++) {
      const neighbour = triangles[at + TRIANGLE.neighbours + i]!;
      words.push(neighbour && address + neighbour * FACE.size);
    }
    words.push(0);
  }
  return words;
}

/** What all the nodes that trace one surface share. */
export class SurfaceMemory {
  readonly levels: number;
  readonly lastLevel: number;
  readonly posed: number;
  /** The level and the frame that `posed` holds, and the number of traces so far. */
  readonly status: { readonly level: number; readonly frame: number; readonly traces: number };
  /** In a node's state, the end of its stops. */
  readonly stopsEnd: number;
  /** From a stop to its `EDGE`, or 0 if none is kept. */
  readonly edges: number;
  readonly inputs: number;

  constructor(
    image: Image,
    readonly surface: Outlined,
  ) {
    const { levels } = surface;
    const vertices = image.put(Float32Array, surface.vertices);
    // Faces hold each other's addresses, so their own must be known first.
    const faces = image.reserve(0);
    image.put(Int32Array, linked(surface.triangles, faces));

    const vertexAt = (index: number): number => vertices + index * VERTEX.size * FLOAT;
    const records = levels.flatMap((level) => [
      level.samples,
      ...level.vertices.map(vertexAt),
      ...level.triangles.map((index) => faces + index * FACE.size),
      ...level.folds.map(vertexAt),
    ]);
    this.levels = image.put(Int32Array, records);
    this.lastLevel = this.levels + (levels.length - 1) * LEVEL.size;

    const most = (run: 'vertices' | 'triangles' | 'folds'): number =>
      Math.max(...levels.map((level) => level[run][1] - level[run][0]));
    this.posed = image.reserve(most('vertices') * POSED.size);
    const status = image.reserve(3 * FLOAT);
    this.status = { level: status, frame: status + FLOAT, traces: status + 2 * FLOAT };
    const stops = Math.min(most('folds') + 2 * most('triangles') + 1, MAX_STOPS) * STOP.size;
    this.stopsEnd = STATE.stops + stops;
    this.edges = surface.source === 'inputs' ? stops : 0;
    this.inputs = this.stopsEnd + this.edges;
  }
}

/** One sample of a node's inputs. `at` is the address of its state, plus the sample's place among the four. */
export class Inputs {
  constructor(
    private readonly writer: Writer,
    private readonly address: number,
    private readonly at: Code,
  ) {}

  number(name: keyof typeof INPUT, offset = 0): Code {
    return this.writer.maths.hold(number(this.address + (INPUT[name] + offset) * VECTOR, this.at));
  }

  direction(name: 'eye' | 'right'): Code {
    return this.gather(name, int);
  }

  /** The eye's x, y, z and w. */
  eye(): Code {
    return this.writer.maths.hold(this.writer.withLast(this.direction('eye'), this.number('eye', 3)));
  }

  /** Where a vertex is, on a surface that follows its inputs. */
  placeOf(vertex: Code): Code {
    const { hold, mul } = this.writer.maths;
    const indexes = hold(f32x4.toI32x4(v128.load(VERTEX.index * FLOAT, vertex)));
    const numbers = this.gather('source', (axis) => i32x4.extract(axis, indexes));
    return hold(mul(v128.load(VERTEX.weight * FLOAT, vertex), numbers));
  }

  /** Three inputs, counted from a named one. */
  private gather(name: keyof typeof INPUT, indexOf: (axis: number) => Code): Code {
    return this.writer.gather(this.address + INPUT[name] * VECTOR, (axis) =>
      i32.add(this.at, i32.shiftLeft(indexOf(axis), int(Math.log2(VECTOR)))),
    );
  }
}
