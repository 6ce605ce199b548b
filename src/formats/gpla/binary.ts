// The binary form of GPLA. Every item is 8 bytes: a tag padded with spaces, an int64 or a float64, little-endian.
//
//     file   = GPLA major minor patch  FILE pair* DONE  frame*  "END GPLA"
//     frame  = FRAME pair*  OBJECTS object* DONE  DONE
//     object = OBJECT  MATRIX real×16 DONE  STROKES stroke* DONE  DONE
//     stroke = STROKE pair*  VERTICES (x y z)×vertexCt DONE  DONE
//     pair   = key value
import { tagAt } from '../bytes';
import { checkLimit, counted } from '../reader';
import { FormatError } from '../text';
import { checkVertices, MAX_FRAMES, type Scene, type SceneObject, type Scenes } from './scene';

const ITEM = 8;
const VERSION = 2;
/** A block has one or two. A run of more than this is some other data. */
const MAX_PAIRS = 256;

// prettier-ignore
const NAMES = [
  'GPLA', 'FILE', 'fRate', 'FRAME', 'focalLen', 'OBJECTS', 'OBJECT', 'MATRIX',
  'STROKES', 'STROKE', 'vertexCt', 'VERTICES', 'DONE', 'END GPLA',
] as const;
type Tag = (typeof NAMES)[number];

/** Each tag as the float64 that has its bytes, so that to look for one is to compare two numbers. */
const TAGS = new Map(
  NAMES.map((name) => [name, new Float64Array(new TextEncoder().encode(name.padEnd(ITEM)).buffer)[0]!]),
);

export const isBinaryGpla = (bytes: Uint8Array): boolean => tagAt(bytes, 0, ITEM) === 'GPLA    ';

class Items {
  /** The index of the next item. */
  at = 0;
  /** The frame that is being read, counted from 1, or 0 outside one. */
  frame = 0;
  private readonly reals: Float64Array;
  private readonly integers: BigInt64Array;

  constructor(bytes: Uint8Array) {
    const { buffer, byteOffset } = bytes.byteOffset % ITEM === 0 ? bytes : new Uint8Array(bytes);
    const length = Math.floor(bytes.length / ITEM);
    this.reals = new Float64Array(buffer, byteOffset, length);
    this.integers = new BigInt64Array(buffer, byteOffset, length);
  }

  fault(cause: string, at = this.at): FormatError {
    const frame = this.frame === 0 ? '' : `, in frame ${counted(this.frame)}`;
    return new FormatError(`This GPLA is damaged at byte ${counted(ITEM * at)}${frame}: ${cause}.`);
  }

  /** Passes the next item if it is that tag. */
  take(tag: Tag): boolean {
    this.need(1);
    const found = this.reals[this.at] === TAGS.get(tag);
    if (found) this.at++;
    return found;
  }

  expect(tag: Tag, other?: Tag): void {
    if (!this.take(tag)) throw this.fault(`${other ? `${tag} or ${other}` : tag} should be here`);
  }

  /** Whether a list has another block. If not, the list's end is passed. */
  another(block: Tag, end: Tag): boolean {
    if (this.take(end)) return false;
    this.expect(block, end);
    return true;
  }

  integer(): number {
    this.need(1);
    return Number(this.integers[this.at++]);
  }

  numbers(count: number): Float64Array {
    this.need(count);
    const first = this.at;
    for (; this.at < first + count; this.at++)
      if (!Number.isFinite(this.reals[this.at])) throw this.fault('this number is not finite');
    return this.reals.subarray(first, this.at);
  }

  /** Passes pairs of key and value, and then `end`. Gives the value that `key` has, or NaN if it has none. */
  valueOf(key: Tag, kind: 'integer' | 'real', end: Tag): number {
    const first = this.at;
    let value = NaN;
    for (let pairs = 0; !this.take(end); pairs++) {
      if (pairs === MAX_PAIRS) throw this.fault(`${end} should follow`, first);
      if (this.take(key)) value = kind === 'real' ? this.numbers(1)[0]! : this.integer();
      else this.at += 2;
    }
    return value;
  }

  private need(count: number): void {
    if (this.at + count <= this.reals.length) return;
    const place = this.frame === 0 ? 'before its end mark' : `in frame ${counted(this.frame)}`;
    throw new FormatError(`This GPLA is cut short ${place}.`);
  }
}

/** Reads what follows a FRAME tag. */
function readFrame(items: Items): Scene {
  const start = items.at - 1;
  const focalLength = items.valueOf('focalLen', 'real', 'OBJECTS');
  if (!focalLength) throw items.fault('the frame needs a focalLen other than 0', start);
  const objects: SceneObject[] = [];
  let vertices = 0;
  while (items.another('OBJECT', 'DONE')) {
    items.expect('MATRIX');
    const [matrix, strokes] = [items.numbers(16), [] as Float64Array[]];
    items.expect('DONE');
    items.expect('STROKES');
    while (items.another('STROKE', 'DONE')) {
      const stroke = items.at - 1;
      const count = items.valueOf('vertexCt', 'integer', 'VERTICES');
      if (!(count >= 0)) throw items.fault('the stroke needs a vertexCt of 0 or more', stroke);
      checkVertices((vertices += count || 1));
      strokes.push(items.numbers(3 * count));
      items.expect('DONE');
      items.expect('DONE');
    }
    items.expect('DONE');
    objects.push({ matrix, strokes });
  }
  items.expect('DONE');
  return { focalLength, objects };
}

/** The count of frames in the header is not read: a live message has the whole scene's there. */
export function readBinary(bytes: Uint8Array): Scenes {
  const items = new Items(bytes);
  items.expect('GPLA');
  const version = [items.integer(), items.integer(), items.integer()];
  if (version[0] !== VERSION)
    throw new FormatError(`This is GPLA of version ${version.join('.')}. Only version ${VERSION} is read.`);
  items.expect('FILE');
  const perSecond = items.valueOf('fRate', 'integer', 'DONE');
  const starts: number[] = [];
  while (items.another('FRAME', 'END GPLA')) {
    items.frame = starts.push(items.at);
    checkLimit(starts.length, MAX_FRAMES, 'frames');
    readFrame(items);
    items.frame = 0;
  }
  const scene = (index: number): Scene => {
    items.at = starts[index]!;
    return readFrame(items);
  };
  return { count: starts.length, perSecond, scene };
}
