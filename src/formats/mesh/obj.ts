import type { Mesh } from '../../library/drawing/mesh';
import { quoted, type Surroundings } from '../reader';
import { decodeText, FormatError } from '../text';
import { eachLine, MeshBuilder, placeIn } from './builder';

/** Wavefront OBJ. Materials, textures, normals and groups have no bearing on its edges. */
export function parseObj(bytes: Uint8Array, { progress }: Surroundings): { mesh: Mesh; warnings: string[] } {
  const builder = new MeshBuilder();
  /** A face may come before its vertices, so the ones that reach furthest are checked at the end. */
  const reaches: { vertex: number; line: number; what: string }[] = [];
  let curve: number | undefined;

  function indexOf(word: string, what: string, line: number): number {
    const slash = word.indexOf('/');
    const vertex = Number((slash < 0 ? word : word.slice(0, slash)) || NaN);
    const { pointCount } = builder;
    if (!Number.isInteger(vertex))
      throw new FormatError(`This ${what} has ${quoted(word)} where a vertex's number should be.`, line);
    if (vertex === 0) throw new FormatError(`This ${what} uses vertex 0, but they count from 1.`, line);
    if (vertex < -pointCount)
      throw new FormatError(
        `This ${what} uses vertex ${vertex}, but only ${pointCount} come before it.`,
        line,
      );
    if (vertex > Math.max(pointCount, reaches.at(-1)?.vertex ?? 0)) reaches.push({ vertex, line, what });
    return vertex < 0 ? pointCount + vertex : vertex - 1;
  }

  eachLine(decodeText(bytes, 'an OBJ file'), progress, (words, line) => {
    builder.line = line;
    const keyword = words[0]!;
    if (keyword === 'v') builder.point(...placeIn(words, line));
    else if (keyword === 'f') builder.face(words.slice(1).map((word) => indexOf(word, 'face', line)));
    else if (keyword === 'l') builder.polyline(words.slice(1).map((word) => indexOf(word, 'line', line)));
    else if (keyword === 'curv' || keyword === 'surf') curve ??= line;
  });

  const beyond = reaches.find(({ vertex }) => vertex > builder.pointCount);
  if (beyond) {
    const { what, vertex, line } = beyond;
    throw new FormatError(
      `This ${what} uses vertex ${vertex}, but the file has ${builder.pointCount}.`,
      line,
    );
  }
  const warnings = curve
    ? [`Free-form curves and surfaces are left out (line ${curve}). Convert them to a mesh.`]
    : [];
  return { mesh: builder.mesh(), warnings };
}
