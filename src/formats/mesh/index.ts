import { type Mesh, tidied } from '../../library/drawing/mesh';
import { checkSize, type Reader } from '../reader';
import { drawingFormatOf } from '../recognise';
import { decodeText, FormatError } from '../text';
import { readObj } from './obj';
import { isBinaryStl, readBinaryStl, readTextStl } from './stl';

const MAX_MEGABYTES = 128;

export const readMesh: Reader<Mesh> = async (bytes, around) => {
  checkSize(bytes, MAX_MEGABYTES, 'a model');
  const format = drawingFormatOf(bytes);
  const read = async (): Promise<{ mesh: Mesh; warnings?: string[] }> => {
    if (format === 'gltf') return (await import('./gltf')).readGltf(bytes, around);
    if (isBinaryStl(bytes)) return { mesh: readBinaryStl(bytes, around.progress) };
    const text = decodeText(bytes, 'an OBJ file');
    return /^\s*solid\b/i.test(text)
      ? { mesh: readTextStl(text, around.progress) }
      : readObj(text, around.progress);
  };
  const { mesh, warnings = [] } = await read();
  if (mesh.corners.length + mesh.lines.length === 0) {
    const has = mesh.points.length > 0 ? 'points, but no faces and no lines' : 'no faces and no lines';
    throw new FormatError(`There is nothing to draw: it has ${has}.`);
  }
  around.progress(1);
  return { contents: tidied(mesh), warnings };
};
