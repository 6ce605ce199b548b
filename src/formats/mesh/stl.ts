import type { Mesh } from '../../library/drawing/mesh';
import { viewOf } from '../bytes';
import { counted, type Surroundings } from '../reader';
import { decodeText, FormatError, textAtStart } from '../text';
import { eachLine, MeshBuilder, placeIn } from './builder';

/** Bytes: a title and the number of triangles; then for each a normal, three corners and two spare bytes. */
const [TITLE, HEAD, TRIANGLE, VECTOR] = [80, 84, 50, 12];
const STRIDE = 20_000;

/** Whether a model that has not been recognised is nearer to STL than to OBJ. */
export const mayBeStl = (bytes: Uint8Array): boolean =>
  isBinaryStl(bytes) || /^\s*solid\b/i.test(textAtStart(bytes.subarray(0, HEAD)) ?? '');

export const parseStl = (bytes: Uint8Array, { progress }: Surroundings): { mesh: Mesh } => ({
  mesh: isBinaryStl(bytes)
    ? readBinaryStl(bytes, progress)
    : readTextStl(decodeText(bytes, 'an STL file'), progress),
});

/** Its title may begin "solid" as the text form does, so it is told by its size, or by holding what no text holds. */
function isBinaryStl(bytes: Uint8Array): boolean {
  if (bytes.length < HEAD) return false;
  if (HEAD + TRIANGLE * viewOf(bytes).getUint32(TITLE, true) === bytes.length) return true;
  // In UTF-16, a NUL is never beside another.
  return bytes.subarray(TITLE, HEAD + 4 * TRIANGLE).some((byte, i, all) => byte === 0 && all[i + 1] === 0);
}

function readBinaryStl(bytes: Uint8Array, progress: (share: number) => void): Mesh {
  const [view, builder] = [viewOf(bytes), new MeshBuilder()];
  const [count, held] = [view.getUint32(TITLE, true), Math.floor((bytes.length - HEAD) / TRIANGLE)];
  if (held < count) {
    const cause = `It says that it has ${counted(count)} triangles, but it holds ${counted(held)}.`;
    throw new FormatError(`This is not a model, or it is an STL file that is cut short. ${cause}`);
  }
  for (let triangle = 0; triangle < count; triangle++) {
    const corner = (which: number): number => {
      const at = HEAD + TRIANGLE * triangle + VECTOR * which;
      const [x, y, z] = [
        view.getFloat32(at, true),
        view.getFloat32(at + 4, true),
        view.getFloat32(at + 8, true),
      ];
      if (!Number.isFinite(x + y + z))
        throw new FormatError(`A corner of triangle ${triangle + 1} is not a number.`);
      return builder.point(x, y, z);
    };
    builder.face([corner(1), corner(2), corner(3)]);
    if (triangle % STRIDE === STRIDE - 1) progress(triangle / count);
  }
  return builder.mesh();
}

function readTextStl(text: string, progress: (share: number) => void): Mesh {
  const builder = new MeshBuilder();
  const corners: number[] = [];
  eachLine(text, progress, (words, line) => {
    builder.line = line;
    const keyword = words[0]!.toLowerCase();
    if (keyword === 'vertex') corners.push(builder.point(...placeIn(words, line)));
    if (keyword !== 'endloop') return;
    if (corners.length < 3)
      throw new FormatError(`A facet needs 3 vertices, but this has ${corners.length}.`, line);
    builder.face(corners.splice(0));
  });
  if (corners.length > 0)
    throw new FormatError('The file ends in the middle of a facet. It is cut short.', builder.line);
  return builder.mesh();
}
