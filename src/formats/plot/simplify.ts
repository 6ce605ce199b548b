export type Place = readonly [x: number, y: number];

function distance([x, y]: Place, [fromX, fromY]: Place, [toX, toY]: Place): number {
  const [dx, dy] = [toX - fromX, toY - fromY];
  const along = Math.min(Math.max(((x - fromX) * dx + (y - fromY) * dy) / (dx * dx + dy * dy) || 0, 0), 1);
  return Math.hypot(x - fromX - along * dx, y - fromY - along * dy);
}

/** Points that are taken together. The method is quadratic at worst, as on a long spiral. */
const STRETCH = 4096;

/** Fewer points, on a line that stays within `tolerance` of them all: Ramer, Douglas and Peucker's method. */
export function simplify(points: readonly Place[], tolerance: number): Place[] {
  const kept = points.map((_, i) => i % STRETCH === 0 || i === points.length - 1);
  const spans: [number, number][] = [];
  for (let first = 0; first < points.length - 1; first += STRETCH)
    spans.push([first, Math.min(first + STRETCH, points.length - 1)]);
  for (const [first, last] of spans) {
    let [furthest, gap] = [first, tolerance];
    for (let i = first + 1; i < last; i++) {
      const off = distance(points[i]!, points[first]!, points[last]!);
      if (off > gap) [furthest, gap] = [i, off];
    }
    if (furthest === first) continue;
    kept[furthest] = true;
    spans.push([first, furthest], [furthest, last]);
  }
  return points.filter((_, i) => kept[i]);
}
