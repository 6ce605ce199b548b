import { Primitive as Primitives } from '@gltf-transform/core';
import { FormatError } from '../../text';
import type { MeshBuilder } from '../builder';
import type { Primitive } from './pose';

const { LINES, LINE_LOOP, LINE_STRIP, TRIANGLES, TRIANGLE_STRIP, TRIANGLE_FAN } = Primitives.Mode;

/** Adds one copy of a primitive, whose vertices are at `places`. */
export function addPrimitive(builder: MeshBuilder, { mode, indices }: Primitive, places: Float64Array): void {
  const first = builder.pointCount;
  for (let at = 0; at < places.length; at += 3) {
    if (!Number.isFinite(places[at]! + places[at + 1]! + places[at + 2]!))
      throw new FormatError(`Vertex ${at / 3} of a mesh is not a number.`);
    builder.point(places[at]!, places[at + 1]!, places[at + 2]!);
  }
  const stops = Array.from(indices, (index) => first + index);
  if (mode === LINE_STRIP || mode === LINE_LOOP)
    builder.polyline(mode === LINE_LOOP ? stops.concat(stops.slice(0, 1)) : stops);
  for (let i = 1; i < stops.length; i++) {
    if (mode === LINES && i % 2 === 1) builder.polyline(stops.slice(i - 1, i + 1));
    if (i < 2) continue;
    if (mode === TRIANGLE_STRIP || (mode === TRIANGLES && i % 3 === 2))
      builder.face(stops.slice(i - 2, i + 1));
    if (mode === TRIANGLE_FAN) builder.face([stops[0]!, stops[i - 1]!, stops[i]!]);
  }
}
