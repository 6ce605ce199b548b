import { type Mesh, tidied } from '../../library/drawing/mesh';
import { checkSize, type Reader } from '../reader';
import { formatOf, parserFor } from '../recognise';
import type { FormatParser } from '../records';
import { FormatError } from '../text';
import { parseObj } from './obj';
import { mayBeStl, parseStl } from './stl';

const MAX_MEGABYTES = 128;

export const readMesh: Reader<Mesh> = async (bytes, around) => {
  checkSize(bytes, MAX_MEGABYTES, 'a model');
  const parse: FormatParser<'mesh'> =
    (await parserFor('mesh', formatOf(bytes))) ?? (mayBeStl(bytes) ? parseStl : parseObj);
  const { mesh, warnings = [] } = await parse(bytes, around);
  // What moves may have a scale of 0 as it stands.
  if (mesh.corners.length + mesh.lines.length === 0 && !mesh.rig) {
    const has = mesh.points.length > 0 ? 'points, but no faces and no lines' : 'no faces and no lines';
    throw new FormatError(`There is nothing to draw: it has ${has}.`);
  }
  around.progress(1);
  return { contents: { ...tidied(mesh), rig: mesh.rig }, warnings };
};
