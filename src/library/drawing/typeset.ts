import { type Font, shifted } from './font';
import { pointsIn, type Polyline, type Wire, wireOf } from './wire';

/** The share of a line's width that lies left of x = 0. */
export const ALIGNMENTS = { left: 0, center: 0.5, right: 1 } as const;

/** Lines of text about the origin, in heights of a capital. `leading` is from one baseline to the next. */
export function typeset(
  text: string,
  font: Font,
  align: number,
  leading: number,
): { strokes: Polyline[]; missing: string[]; pictured: string[] } {
  const cost = { points: 0, pairs: 0 };
  const lines = text
    .replaceAll('\t', '    ')
    .split('\n')
    .map((line) => font.set(line, cost));
  const top = ((lines.length - 1) * leading - 1) / 2;
  return {
    strokes: lines.flatMap(({ strokes, width }, i) => shifted(strokes, -align * width, top - i * leading)),
    missing: [...new Set(lines.flatMap(({ missing }) => missing))],
    pictured: [...new Set(lines.flatMap(({ pictured = [] }) => pictured))],
  };
}

/** The cosine of the smallest turn that counts as a corner: 25°. */
const CORNER = 0.9;

/** A stroke's ends and corners. For a stroke with neither, such as an O, its leftmost and rightmost points. */
function cornersOf(stroke: Polyline): Polyline[] {
  const places = Array.from(
    { length: stroke.length / 2 },
    (_, i) => [stroke[2 * i]!, stroke[2 * i + 1]!] as const,
  );
  const same = (p: (typeof places)[number], q: typeof p): boolean =>
    Math.hypot(p[0] - q[0], p[1] - q[1]) < 1e-9;
  const apart = places.filter((place, i) => i === 0 || !same(place, places[i - 1]!));
  const closed = apart.length > 2 && same(apart[0]!, apart.at(-1)!);
  if (closed) apart.pop();
  const corners = apart.filter(([x, y], i) => {
    if (!closed && (i === 0 || i === apart.length - 1)) return true;
    const [before, after] = [apart.at(i - 1)!, apart[(i + 1) % apart.length]!];
    return (
      Math.cos(Math.atan2(y - before[1], x - before[0]) - Math.atan2(after[1] - y, after[0] - x)) < CORNER
    );
  });
  const across = apart.toSorted((p, q) => p[0] - q[0]);
  return corners.length > 0 ? corners : [across[0]!, across.at(-1)!];
}

/** A front, a back, and a rib between them at each corner. */
export function extruded(strokes: readonly Polyline[], depth: number): Wire {
  const ribs = strokes.flatMap(cornersOf).map((place) => [...place, ...place]);
  const wire = wireOf([...strokes, ...strokes, ...ribs]);
  const side = pointsIn(strokes);
  for (let i = 0; 3 * i < wire.points.length; i++)
    wire.points[3 * i + 2] = (i < 2 * side ? i < side : i % 2 === 0) ? depth / 2 : -depth / 2;
  return wire;
}
