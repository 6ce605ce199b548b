// Cuts strokes by the areas that other strokes enclose.
import type { Polyline } from './wire';

/** Closed strokes, and the rule that says what they enclose. */
export interface Region {
  readonly contours: readonly Polyline[];
  readonly evenOdd: boolean;
}

/** The two sides of a stroke are tested at this distance from it, as a share of the contours' length. */
const ASIDE = 1e-6;

type Visit = (x0: number, y0: number, x1: number, y1: number) => void;

function eachSide(contours: readonly Polyline[], visit: Visit): void {
  for (const contour of contours) {
    for (let i = 0, last = contour.length - 2; i < contour.length; last = i, i += 2)
      visit(contour[last]!, contour[last + 1]!, contour[i]!, contour[i + 1]!);
  }
}

function encloses({ contours, evenOdd }: Region, x: number, y: number): boolean {
  let winding = 0;
  eachSide(contours, (x0, y0, x1, y1) => {
    if (y0 <= y !== y1 <= y && x < x0 + ((y - y0) / (y1 - y0)) * (x1 - x0)) winding += y0 <= y ? 1 : -1;
  });
  return (evenOdd ? winding % 2 : winding) !== 0;
}

/** The shares of the way along a segment at which it crosses the contours, with 0 and 1. */
function crossings(contours: readonly Polyline[], x: number, y: number, dx: number, dy: number): number[] {
  const shares = [0, 1];
  eachSide(contours, (x0, y0, x1, y1) => {
    const turn = dx * (y1 - y0) - dy * (x1 - x0);
    const share = ((x0 - x) * (y1 - y0) - (y0 - y) * (x1 - x0)) / turn;
    const other = ((x0 - x) * dy - (y0 - y) * dx) / turn;
    if (share > ASIDE && share < 1 - ASIDE && other >= -ASIDE && other <= 1 + ASIDE) shares.push(share);
  });
  return shares.sort((p, q) => p - q);
}

/** The pieces of strokes that `keeps` accepts, given whether the regions cover their left and right sides. */
function piecesOf(
  strokes: readonly Polyline[],
  regions: readonly Region[],
  keeps: (left: boolean, right: boolean) => boolean,
): Polyline[] {
  const contours = regions.flatMap((region) => region.contours);
  let size = 0;
  eachSide(contours, (x0, y0, x1, y1) => (size += Math.hypot(x1 - x0, y1 - y0)));
  const covered = (x: number, y: number): boolean => regions.some((region) => encloses(region, x, y));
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
      const aside = (ASIDE * size) / Math.hypot(dx, dy);
      if (!Number.isFinite(aside)) continue;
      const shares = crossings(contours, x, y, dx, dy);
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

/** The parts of strokes that are inside any of the regions, or on a rim. The cost is the regions' points times the strokes' points. */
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
