/**
 * Curved glass shows, at a distance r from the middle, the phosphor at r·(1 + k·(r² − 1)), in signal units.
 * So the middle and the unit circle stay where they are, and the corners draw in. This is k.
 */
export const bulgeOf = (curvature: number): number => 0.1 * curvature;

/** The factor that turns a point of the glass, `radius` from the middle, into the point of phosphor that is seen there. */
export const onPhosphor = (radius: number, curvature: number): number =>
  1 + bulgeOf(curvature) * (radius * radius - 1);

/** The inverse of `onPhosphor`: the factor that turns a point of the phosphor into its place on the glass. */
export function onGlass(radius: number, curvature: number): number {
  const k = bulgeOf(curvature);
  // The one real root of k·r²·s³ + (1 − k)·s = 1, in its hyperbolic form.
  const u = (1.5 * radius * Math.sqrt(3 * k)) / (1 - k) ** 1.5;
  return (u > 0 ? (3 * Math.sinh(Math.asinh(u) / 3)) / u : 1) / (1 - k);
}
