// What the library and the module agree on about outlines. `library/outlines/` fills the tables, and `wasm/outline/` reads them.

/** A surface at several levels of detail, finest first. It is cut open along its folds, so each vertex has one normal. */
export interface Surface<Frames> {
  readonly levels: readonly Level[];
  /** Records of `VERTEX`. */
  readonly vertices: Float32Array;
  /** Records of `TRIANGLE`. The first is unused, so that 0 can mean no neighbour. */
  readonly triangles: Float32Array;
  /** What a vertex's coordinates are multiples of: 1, the numbers of a frame, or the last inputs of the node. */
  readonly source: 'fixed' | 'inputs' | Frames;
}

/** From one record up to another. */
export type Run = readonly [first: number, end: number];

export interface Level {
  /** It is used in a cycle of at least so many samples. */
  readonly samples: number;
  readonly vertices: Run;
  readonly triangles: Run;
  /** The vertices along its folds and rims, stroke after stroke. */
  readonly folds: Run;
}

/**
 * Each coordinate is its `weight` times the source's number at its `index`. A fixed surface has its `normal` there instead.
 * `lift` is how far the faces nearby may stand above the outline.
 * `flag` is 0 at the tip of a cone, which has no normal, and at the last vertex of a fold's stroke.
 */
export const VERTEX = { weight: 0, lift: 3, index: 4, normal: 4, flag: 7, size: 8 } as const;

/** Corners are counted from the level's first vertex. Each neighbour is across the side that leaves the corner of its number. */
export const TRIANGLE = { corners: 0, neighbours: 3, size: 6 } as const;

/** The inputs of the node that traces. */
export const INPUT = {
  position: 0,
  /** In one cycle. */
  samples: 1,
  oversample: 2,
  travel: 3,
  closes: 4,
  /** 0 while the beam is on some other shape. */
  drawn: 5,
  /** Its fraction is the share of the way to the next frame. */
  frame: 6,
  /** x, y, z and w, of length 1. The eye is at (x, y, z) / w, and with w = 0 it is infinitely far that way. */
  eye: 7,
  /** The direction that is to the right on the screen. */
  right: 11,
  source: 14,
} as const;

/** The node of index 0 traces, and gives `lit`. Each other has that node as its input, and gives one more of its results. */
export const RESULT = { lit: 0, place: 1, lift: 4, size: 7 } as const;
