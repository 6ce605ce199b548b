// The older form of GPLA:
//
//     { "frames": [{ "focalLength": -2.5, "objects": [{ "matrix": [16 numbers], "vertices": [[{ "x", "y", "z" }]] }] }] }
import { checkLimit } from '../reader';
import { FormatError } from '../text';
import { checkVertices, MAX_FRAMES, type Scene, type Scenes } from './scene';

/** The file does not say. */
const PER_SECOND = 30;

const fault = (path: string, wanted: string): FormatError =>
  new FormatError(`This GPLA is damaged: ${path} should be ${wanted}.`);

const fieldOf = (value: unknown, name: string): unknown =>
  (value as Partial<Record<string, unknown>> | null | undefined)?.[name];

const isFiniteNumber = (value: unknown): value is number => Number.isFinite(value);

function listAt(value: unknown, path: string): readonly unknown[] {
  if (!Array.isArray(value)) throw fault(path, 'a list');
  return value;
}

function parsed(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch (error) {
    const at = /position (\d+)/.exec(String(error))?.[1];
    const line = at === undefined ? undefined : text.slice(0, Number(at)).split('\n').length;
    throw new FormatError('This GPLA is damaged or cut short: it is neither the binary form nor JSON.', line);
  }
}

function strokeOf(vertices: readonly unknown[], path: string): number[] {
  const stroke: number[] = [];
  vertices.forEach((vertex, i) => {
    for (const axis of ['x', 'y', 'z']) {
      const value = fieldOf(vertex, axis);
      if (!isFiniteNumber(value)) throw fault(`${path}[${i}].${axis}`, 'a number');
      stroke.push(value);
    }
  });
  return stroke;
}

/** `within` begins the path of each of its parts. */
function sceneOf(frame: unknown, within: string): Scene {
  const focalLength = fieldOf(frame, 'focalLength');
  if (!isFiniteNumber(focalLength) || focalLength === 0)
    throw fault(`${within}focalLength`, 'a number other than 0');
  let count = 0;
  const objects = listAt(fieldOf(frame, 'objects'), `${within}objects`).map((object, i) => {
    const path = `${within}objects[${i}]`;
    const matrix = listAt(fieldOf(object, 'matrix'), `${path}.matrix`);
    if (matrix.length !== 16 || !matrix.every(isFiniteNumber)) throw fault(`${path}.matrix`, '16 numbers');
    const strokes = listAt(fieldOf(object, 'vertices'), `${path}.vertices`).map((stroke, k) => {
      const vertices = listAt(stroke, `${path}.vertices[${k}]`);
      checkVertices((count += vertices.length || 1));
      return strokeOf(vertices, `${path}.vertices[${k}]`);
    });
    return { matrix, strokes };
  });
  return { focalLength, objects };
}

export const readJsonFrame = (text: string): Scene => sceneOf(parsed(text), '');

export function readJson(text: string): Scenes {
  const frames = listAt(fieldOf(parsed(text), 'frames'), 'frames');
  checkLimit(frames.length, MAX_FRAMES, 'frames');
  const scenes = frames.map((frame, i) => sceneOf(frame, `frames[${i}].`));
  return { count: scenes.length, perSecond: PER_SECOND, scene: (index) => scenes[index]! };
}
