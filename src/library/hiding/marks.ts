// The marks by which `hide` finds solids. A mark has the value of one of its inputs, and a last pass puts that in its place.
import { CURRENT, placeholder, retime } from '../../graph/cycle';
import { marking } from '../../graph/marks';
import type { Point } from '../../graph/point';
import { make, signal, type Signal, type SignalOf } from '../../graph/signal';
import type { Span } from '../../syntax/diagnostic';
import type { Mesh } from '../drawing/mesh';
import type { Polyline } from '../drawing/wire';
import type { Posed } from '../posing/posed';

export type Vector = readonly [x: Signal, y: Signal, z: Signal];

/** Stand for a share of the way along a profile, and for a place on the floor under a surface. */
export const ALONG = placeholder(0, 1);
export const FLOOR = { x: placeholder(-1, 1), z: placeholder(-1, 1) } as const;

/** A solid's surface, in its own space. Each kind has signals as parameters, which are listed in order. */
export type Surface =
  | { readonly kind: 'convex'; readonly vertices: readonly (readonly number[])[] }
  | { readonly kind: 'sphere' }
  /** The radius of the tube. The ring is in the plane z = 0, and reaches the unit circle. */
  | { readonly kind: 'torus' }
  /** The height at `FLOOR`. */
  | { readonly kind: 'height' }
  /** The profile's x, y, z and lit at `ALONG`. */
  | { readonly kind: 'lathe' }
  /** The flat shape's x, y, z and lit at `ALONG`, and the depth. */
  | { readonly kind: 'extrusion' }
  /** The slack, which is how far the beam may be from the strokes; the depth; and which of the `texts` is drawn. */
  | { readonly kind: 'lettering'; readonly texts: readonly (readonly Polyline[])[]; readonly filled: boolean }
  /** The slack. If it is posed, also the frame, as `blendedFrameAt` gives it. */
  | { readonly kind: 'mesh'; readonly mesh: Mesh; readonly posed?: Posed };

export type Meaning =
  /** Inputs: index, count. */
  | { readonly role: 'slot' }
  /** Inputs: the actual value, and the one to assume. */
  | { readonly role: 'assumption' }
  /** Inputs: x, y and z as they leave `hide`. */
  | { readonly role: 'scene' }
  /** Inputs: x, y and z in the solid's own space, and the parameters of its surface. */
  | { readonly role: 'solid'; readonly surface: Surface; readonly span: Span };

export const mark = (values: Meaning, inputs: readonly Signal[], index = 0): Signal =>
  make({ kind: 'mark', values, index }, inputs);

export const meaningOf = (node: Signal): Meaning | undefined =>
  node.kind === 'mark' ? (node.values as Meaning) : undefined;

export const isMark = (node: Signal, role: Meaning['role']): node is SignalOf<'mark'> =>
  meaningOf(node)?.role === role;

export const placeOf = ({ x, y, z }: Point): Vector => [x, y, z];

export function withPlaceMarked(shape: Point, meaning: Meaning, parameters: readonly Signal[] = []): Point {
  const inputs = [...placeOf(shape), ...parameters];
  const [x, y, z] = [0, 1, 2].map((axis) => mark(meaning, inputs, axis));
  return { ...shape, x: x!, y: y!, z: z! };
}

/** Says that a shape lies on a surface, as it now stands. In a patch that does not name `hide` it does nothing. */
export const asSolid = (
  shape: Point,
  surface: Surface,
  span: Span,
  parameters: () => readonly Signal[] = () => [],
): Point => (marking ? withPlaceMarked(shape, { role: 'solid', surface, span }, parameters()) : shape);

/** A shape's x, y, z and lit at `ALONG`, with no travels. */
export function alongProfile(shape: Point): Signal[] {
  const cycle = { ...CURRENT, position: ALONG, phase: ALONG, travel: signal(0) };
  const [profile] = retime([shape], cycle) as [Point];
  return [...placeOf(profile), profile.lit];
}
