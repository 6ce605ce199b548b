// Cuts strokes by the areas that other strokes enclose.
import type { Polyline } from './wire';

/** Closed strokes, and the rule that says what they enclose. */
export interface Region {
  readonly contours: readonly Polyline[];
  readonly evenOdd: boolean;
}

/** The two sides of a stroke are tested at this distance from it, as a share of the contours' length. */
const ASIDE = 1e-6;
/** A tall side is in every row, so their number bounds the memory. */
const MAX_ROWS = 32;

type Visit = (x0: number, y0: number, x1: number, y1: number) => void;

/** Whether a place is inside something. */
export type Covers = (x: number, y: number) => boolean;

/** The sides of some contours, sorted into rows so that a place or a segment meets only those at its height. */
class Sides {
  /** Their length in all. */
  size = 0;
  /** x0, y0, x1 and y1 of each side that comes into a row, and the first row that it is in. */
  private readonly rows: number[][];
  private top = Infinity;
  private readonly rowsPerUnit: number;

  constructor(contours: readonly Polyline[]) {
    let [bottom, count] = [-Infinity, 0];
    eachSide(contours, (x0, y0, x1, y1) => {
      this.size += Math.hypot(x1 - x0, y1 - y0);
      [this.top, bottom] = [Math.min(this.top, y1), Math.max(bottom, y1)];
      count++;
    });
    this.rows = Array.from({ length: Math.min(Math.ceil(Math.sqrt(count + 1)), MAX_ROWS) }, () => []);
    this.rowsPerUnit = this.rows.length / (bottom - this.top);
    eachSide(contours, (x0, y0, x1, y1) => {
      const margin = 2 * ASIDE * Math.abs(y1 - y0);
      const [first, last] = [this.rowAt(Math.min(y0, y1) - margin), this.rowAt(Math.max(y0, y1) + margin)];
      for (let row = first; row <= last; row++) this.rows[row]!.push(x0, y0, x1, y1, first);
    });
  }

  /** Visits each side that may reach between two heights, once. */
  between(from: number, to: number, visit: Visit): void {
    const first = this.rowAt(Math.min(from, to));
    for (let row = first, last = this.rowAt(Math.max(from, to)); row <= last; row++) {
      const sides = this.rows[row]!;
      for (let i = 0; i < sides.length; i += 5)
        if (row === first || sides[i + 4] === row)
          visit(sides[i]!, sides[i + 1]!, sides[i + 2]!, sides[i + 3]!);
    }
  }

  private rowAt(y: number): number {
    return Math.max(0, Math.min(Math.floor((y - this.top) * this.rowsPerUnit) || 0, this.rows.length - 1));
  }
}

function eachSide(contours: readonly Polyline[], visit: Visit): void {
  for (const contour of contours) {
    for (let i = 0, last = contour.length - 2; i < contour.length; last = i, i += 2)
      visit(contour[last]!, contour[last + 1]!, contour[i]!, contour[i + 1]!);
  }
}

export function coverOf({ contours, evenOdd }: Region): Covers {
  let sides: Sides | undefined;
  return (x, y) => {
    let winding = 0;
    (sides ??= new Sides(contours)).between(y, y, (x0, y0, x1, y1) => {
      if (y0 <= y !== y1 <= y && x < x0 + ((y - y0) / (y1 - y0)) * (x1 - x0)) winding += y0 <= y ? 1 : -1;
    });
    return (evenOdd ? winding % 2 : winding) !== 0;
  };
}

/** The shares of the way along a segment at which it crosses the sides, with 0 and 1. */
function crossings(sides: Sides, x: number, y: number, dx: number, dy: number): number[] {
  const shares = [0, 1];
  sides.between(y, y + dy, (x0, y0, x1, y1) => {
    const turn = dx * (y1 - y0) - dy * (x1 - x0);
    const share = ((x0 - x) * (y1 - y0) - (y0 - y) * (x1 - x0)) / turn;
    const other = ((x0 - x) * dy - (y0 - y) * dx) / turn;
    if (share > ASIDE && share < 1 - ASIDE && other >= -ASIDE && other <= 1 + ASIDE) shares.push(share);
  });
  return shares.length > 2 ? shares.sort((p, q) => p - q) : shares;
}

type Keeps = (left: boolean, right: boolean) => boolean;

function piecesOf(strokes: readonly Polyline[], regions: readonly Region[], keeps: Keeps): Polyline[] {
  const [contours, covers] = [regions.flatMap((region) => region.contours), regions.map(coverOf)];
  return cutBy(strokes, contours, (x, y) => covers.some((each) => each(x, y)), keeps);
}

/** The pieces of strokes that `keeps` accepts, given whether their left and right sides are covered. That changes only at the contours. */
export function cutBy(
  strokes: readonly Polyline[],
  contours: readonly Polyline[],
  covered: Covers,
  keeps: Keeps,
): Polyline[] {
  const sides = new Sides(contours);
  const pieces: number[][] = [];
  for (const stroke of strokes) {
    let piece: number[] | undefined;
    for (let i = 2; i < stroke.length; i += 2) {
      const [x, y, dx, dy] = [
        stroke[i - 2]!,
        stroke[i - 1]!,
        stroke[i]! - stroke[i - 2]!,
        stroke[i + 1]! - stroke[i - 1]!,
      ];
      const aside = (ASIDE * sides.size) / Math.hypot(dx, dy);
      if (!Number.isFinite(aside)) continue;
      const shares = crossings(sides, x, y, dx, dy);
      for (let j = 1; j < shares.length; j++) {
        const [from, to] = [shares[j - 1]!, shares[j]!];
        const [p, q] = [x + (dx * (from + to)) / 2, y + (dy * (from + to)) / 2];
        if (keeps(covered(p - dy * aside, q + dx * aside), covered(p + dy * aside, q - dx * aside))) {
          if (!piece) pieces.push((piece = [x + dx * from, y + dy * from]));
          piece.push(x + dx * to, y + dy * to);
        } else piece = undefined;
      }
    }
  }
  return pieces;
}

/** The parts of strokes that are inside any of the regions, or on a rim. The cost is at most the regions' points times the strokes' points. */
export const clipped = (strokes: readonly Polyline[], regions: readonly Region[]): Polyline[] =>
  piecesOf(strokes, regions, (left, right) => left || right);

/** The rim of the area that `contours` fill, except where it is inside or touching an area that `others` fill. */
export function rimOf(
  contours: readonly Polyline[],
  others: readonly (readonly Polyline[])[] = [],
): Polyline[] {
  const regions = [contours, ...others].map((each) => ({ contours: each, evenOdd: false }));
  return piecesOf(contours, regions, (left, right) => left !== right);
}
