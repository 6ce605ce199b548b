// What a `blocked` node casts its ray through.
import type { Operation } from './operations';
import type { FrameClip, Table } from './signal';

/**
 * The numbers in each record of a tree of boxes round triangles. Records lie depth first, and `after` is the number
 * of the first that is not inside this one, so a ray needs no stack. One with nothing inside it holds a triangle,
 * as a corner and the two sides from it.
 */
export const RECORD = { low: 0, high: 3, after: 6, corner: 7, sides: 10, size: 16 } as const;

/** Boxes are this much larger than what they hold, so that rounding cannot slip a ray past a flat one. */
export const BOX_MARGIN = 1e-4;

/** The records of a `Search` are shorter. A leaf holds the place of its row. */
export const SEARCH_RECORD = { row: 7, size: 8 } as const;

/** The first inputs of a node with `Obstacles`: a ray's start and its direction, and the least and the most of that which count. */
export const RAY = { start: 0, direction: 3, near: 6, far: 7, size: 8 } as const;

export type Obstacles = Triangles | Search;

/** If they move, the node has one more input, which is the frame. Its fraction is the share of the way to the next. */
export interface Triangles {
  readonly kind: 'triangles';
  readonly tree: Float32Array;
  readonly motion?: Motion | undefined;
}

export interface Motion {
  /** Each frame has x, y and z of every point, in units of `grain`. */
  readonly clip: FrameClip;
  readonly grain: number;
  /** For each record of the tree, the three points of its triangle. */
  readonly corners: Float32Array;
}

/** Things of any shape in a tree of boxes. Each has a formula that is not 0 if the ray meets it, and a row of numbers for that. */
export interface Search {
  readonly kind: 'search';
  readonly tree: Float32Array;
  /** Each row begins with the number of its formula. */
  readonly rows: readonly number[];
  /** The last step of each gives its result. */
  readonly formulas: readonly (readonly Step[])[];
  /** Whether the ray is blocked by any that it meets, or by an odd number. */
  readonly rule: 'any' | 'odd';
}

export type Leaf =
  | { readonly kind: 'constant'; readonly value: number }
  /** One of the node's inputs. */
  | { readonly kind: 'input'; readonly index: number }
  /** A number in the row, or the input that has that number. */
  | { readonly kind: 'cell' | 'input in cell'; readonly column: number };

/** Operands are the numbers of earlier steps. */
export type Calculation = { readonly operands: readonly number[] } & (
  | { readonly kind: 'operation'; readonly operation: Operation }
  | { readonly kind: 'table'; readonly values: Table }
  | { readonly kind: 'blocked'; readonly values: Obstacles }
);

export type Step = Leaf | Calculation;
