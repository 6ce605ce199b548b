import type { Mesh } from '../../library/drawing/mesh';
import { checkLimit, quoted } from '../reader';
import { FormatError } from '../text';

/** Of faces and lines together. Two million triangles have as many. */
export const MAX_CORNERS = 6_000_000;

/** A mesh while it is being read. */
export class MeshBuilder {
  /** Where in the file the reader is, if that is text. */
  line: number | undefined;
  private readonly points: number[] = [];
  private readonly corners: number[] = [];
  private readonly faces = [0];
  private readonly lines: number[] = [];

  get pointCount(): number {
    return this.points.length / 3;
  }

  /** Gives its index. */
  point(x: number, y: number, z: number): number {
    checkLimit(this.pointCount + 1, MAX_CORNERS, 'vertices', this.line);
    return this.points.push(x, y, z) / 3 - 1;
  }

  face(corners: readonly number[]): void {
    if (corners.length < 3) {
      this.polyline(corners);
      return;
    }
    this.makeRoom(corners.length);
    for (const corner of corners) this.corners.push(corner);
    this.faces.push(this.corners.length);
  }

  polyline(stops: readonly number[]): void {
    this.makeRoom(stops.length - 1);
    for (let i = 1; i < stops.length; i++) this.lines.push(stops[i - 1]!, stops[i]!);
  }

  mesh(): Mesh {
    return {
      points: new Float64Array(this.points),
      corners: new Uint32Array(this.corners),
      faces: new Uint32Array(this.faces),
      lines: new Uint32Array(this.lines),
    };
  }

  private makeRoom(more: number): void {
    checkLimit(
      this.corners.length + this.lines.length / 2 + more,
      MAX_CORNERS,
      'corners of faces',
      this.line,
    );
  }
}

/** Lines between reports of progress. */
const STRIDE = 20_000;

/** Calls `read` with the words of each line that has any, and its number. A backslash at the end joins the next. */
export function eachLine(
  text: string,
  progress: (share: number) => void,
  read: (words: string[], line: number) => void,
): void {
  let held: string[] = [];
  for (let start = 0, line = 1; start < text.length; line++) {
    const found = text.indexOf('\n', start);
    const end = found < 0 ? text.length : found;
    const whole = text.slice(start, end);
    const comment = whole.indexOf('#');
    const said = (comment < 0 ? whole : whole.slice(0, comment)).trim();
    start = end + 1;
    if (line % STRIDE === 0) progress(start / text.length);
    if (said.endsWith('\\') && start < text.length) held.push(said.slice(0, -1));
    else if (held.length > 0) {
      read([...held, said].join(' ').trim().split(/\s+/), line - held.length);
      held = [];
    } else if (said) read(said.split(/\s+/), line);
  }
}

/** The three numbers after a line's first word. Some exporters write a decimal comma. */
export function placeIn(words: readonly string[], line: number): [number, number, number] {
  if (words.length < 4)
    throw new FormatError(`A vertex needs x, y and z, but this has ${words.length - 1} of them.`, line);
  const read = (word: string): number => {
    const value = Number(word.replace(',', '.'));
    if (!Number.isFinite(value))
      throw new FormatError(`This vertex has ${quoted(word)} where a number should be.`, line);
    return value;
  };
  return [read(words[1]!), read(words[2]!), read(words[3]!)];
}
