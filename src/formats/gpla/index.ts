// GPLA: strokes of Blender's Grease Pencil with the camera that sees them, as a file or a line at a time.
import type { Opened } from '../../compiler/builder';
import { evenTimes, type LineAnimation } from '../../library/animation/animation';
import type { Wire } from '../../library/drawing/wire';
import { fromBase64 } from '../bytes';
import { checkSize } from '../reader';
import { decodeText, FormatError } from '../text';
import { isBinaryGpla, readBinary } from './binary';
import { readJson, readJsonFrame } from './json';
import { type Scenes, viewOfScene } from './scene';

/** JSON has to be parsed whole, into several times its size. */
const MEGABYTES = { binary: 256, json: 128 };

/** The camera has placed the lines, so they are not fitted again. */
const AS_SEEN = { fit: { centre: [0, 0, 0], reach: 1 }, solid: false, coloured: false };

function scenesIn(bytes: Uint8Array): Scenes {
  if (isBinaryGpla(bytes)) {
    checkSize(bytes, MEGABYTES.binary, 'GPLA');
    return readBinary(bytes);
  }
  checkSize(bytes, MEGABYTES.json, 'GPLA in JSON');
  return readJson(decodeText(bytes, 'GPLA in JSON'));
}

export function readGpla(bytes: Uint8Array): Opened<LineAnimation> {
  const { count, perSecond, scene } = scenesIn(bytes);
  if (count === 0) throw new FormatError('This GPLA has no frames.');
  if (!(perSecond > 0))
    throw new FormatError('This GPLA is damaged: its header needs an fRate of 1 or more.');
  const frame = (index: number): Wire => viewOfScene(scene(index));
  return { contents: { ...AS_SEEN, times: evenTimes(count, perSecond), frame }, warnings: [] };
}

function decoded(line: string): Uint8Array | undefined {
  try {
    return fromBase64(line);
  } catch {
    return undefined;
  }
}

/** A line that Blender has sent: one frame as JSON, or the base64 of a binary file that holds one. */
export function readGplaLine(line: string): Wire {
  if (line.startsWith('{')) return viewOfScene(readJsonFrame(line));
  const bytes = decoded(line);
  if (!bytes || !isBinaryGpla(bytes)) throw new FormatError('This is not GPLA, in base64 or in JSON.');
  const { count, scene } = readBinary(bytes);
  if (count === 0) throw new FormatError('This GPLA has no frames.');
  return viewOfScene(scene(count - 1));
}
