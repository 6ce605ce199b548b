// Where a shape's markers go, and which way they point (SVG 2, 13.7).
import { Pen } from '../../library/drawing/pen';
import { angleOf } from './css/quantities';
import { DEGREE } from './matrix';
import { only, valuesIn } from './css/values';
import { drawPath } from './path';
import type { Element } from './xml';

export interface Vertex {
  readonly x: number;
  readonly y: number;
  /** The directions, in radians, in which the path comes to it and goes on. */
  arriving?: number | undefined;
  leaving?: number | undefined;
}

/** `onVertex` may throw, to stop a path that has too many. */
export function verticesOf(data: string, onVertex: () => void): Vertex[] {
  const [pen, vertices] = [new Pen(), [] as Vertex[]];
  let start: Vertex | undefined;
  drawPath(pen, data, (command, directions) => {
    onVertex();
    const [last, vertex]: [Vertex | undefined, Vertex] = [vertices.at(-1), { x: pen.x, y: pen.y }];
    vertices.push(vertex);
    if (command === 'M' || !last || !start) {
      start = vertex;
      return;
    }
    // A piece of no length goes the way of the one before it.
    [last.leaving, vertex.arriving] = directions ?? [last.arriving, last.arriving];
    if (command === 'Z') [start.arriving, vertex.leaving] = [vertex.arriving, start.leaving];
  });
  return vertices;
}

/** In radians. */
export function orientationOf(
  { attributes, line }: Element,
  { arriving, leaving }: Vertex,
  isStart: boolean,
): number {
  const orient = attributes.orient?.trim() ?? '';
  if (orient !== 'auto' && orient !== 'auto-start-reverse')
    return (angleOf(only(valuesIn(orient, line)), true) ?? 0) * DEGREE;
  const [from, to] = [arriving ?? leaving ?? 0, leaving ?? arriving ?? 0];
  const halfway = (from + to) / 2 + (Math.abs(to - from) > Math.PI ? Math.PI : 0);
  return halfway + (isStart && orient !== 'auto' ? Math.PI : 0);
}
