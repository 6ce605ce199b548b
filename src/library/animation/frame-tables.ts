// A frame's routes as 16-bit numbers, and the shape that reads them. Only corners are stored, which keeps thousands of
// frames small, so each sample searches for the corner that the beam has last passed.
//
//     frame:  for each level, where its route begins (in ALIGNMENTs) | routes
//     route:  corners, strokes | each corner: mark, stroke, x, y, (z), (red and green, blue) | each stroke's start, and the end
//
// A mark is a time in the cycle, up to CYCLE. A jump takes one mark, and has 0 for its stroke. A stroke's start leaves out the jumps.
import {
  add,
  atMost,
  clamp,
  div,
  floor,
  lerp,
  less,
  max,
  min,
  mul,
  sub,
  unchanged,
} from '../../graph/arithmetic';
import { travels } from '../../graph/cycle';
import { type Point, point } from '../../graph/point';
import { type FrameClip, type Operand, signal, type Signal } from '../../graph/signal';
import { table } from '../../graph/fold';
import type { Draft } from '../drawing/drafts';
import { LEAST_SAMPLES, linear, type TableContents, thereAndBack } from '../drawing/route-tables';
import { isClosed, lengthOf } from '../drawing/trails';
import { distance } from '../drawing/wire';
import { litWhere, unwrapped } from '../kernels/jumps';
import { amongStrokes, END, type Timing } from '../kernels/travel';
import { LEAST_DETAIL, LEVELS } from './frame-levels';
import { stored } from './playhead';

const CYCLE = 0xffff;
const ALIGNMENT = 8;
const [CORNERS, STROKES, FIRST_CORNER] = [0, 1, 2];
const [MARK, STROKE, PLACE] = [0, 1, 2];
/** A place is stored as `ORIGIN + UNIT * x`, so it stays within ±4. */
const [ORIGIN, UNIT] = [0x8000, 0x2000];
/** Even a simple frame is likely to get this many samples, so its dots are timed for that many. */
const USUAL_SAMPLES = 512;
const LINEAR = Float32Array.from({ length: 256 }, (_, byte) => linear(byte / 0xff));

const axesOf = ({ solid }: TableContents): number => (solid ? 3 : 2);
const cornerSize = (kind: TableContents): number => PLACE + axesOf(kind) + (kind.coloured ? 2 : 0);

function addRoute(
  words: number[],
  { points, trails }: Draft,
  samples: number,
  kind: TableContents,
  rest: readonly number[],
): void {
  const head = words.length;
  words.push(0, Math.max(trails.length, 1));
  const axes = axesOf(kind);
  const corner = (mark: number, stroke: number, of: ArrayLike<number>, at: number, colour = 0): void => {
    words[head + CORNERS]!++;
    words.push(Math.round(mark), stroke);
    for (let axis = 0; axis < axes; axis++)
      words.push(Math.min(Math.max(Math.round(ORIGIN + UNIT * of[3 * at + axis]!), 0), 0xffff));
    if (kind.coloured) words.push(colour >> 8, colour & 0xff);
  };
  if (trails.length === 0) {
    for (const mark of [0, CYCLE]) corner(mark, 0, rest, 0);
    words.push(0, CYCLE);
    return;
  }

  const route = trails.length === 1 && !isClosed(trails[0]!) ? trails.map(thereAndBack) : trails;
  const jumps = route.length > 1 ? route.length : 0;
  const lengths = route.map((trail) => lengthOf(points, trail));
  const least = (lengths.reduce((sum, each) => sum + each) * LEAST_SAMPLES) / samples;
  const times = lengths.map((length) => Math.max(length, least) || 1);
  const whole = times.reduce((sum, each) => sum + each);
  const starts = [0];
  let before = 0;
  route.forEach(({ stops, colours }, which) => {
    const start = starts[which]!;
    starts.push(Math.round(((before += times[which]!) / whole) * (CYCLE - jumps)));
    const pace = (starts[which + 1]! - start) / (lengths[which]! || 1);
    for (let i = 0, gone = 0; i < stops.length - 1; i++) {
      corner(start + which + gone * pace, which + 1, points, stops[i]!, colours[i + 1]);
      gone += distance(points, stops[i]!, stops[i + 1]!);
    }
    if (jumps) corner(starts[which + 1]! + which, 0, points, stops.at(-1)!);
  });
  corner(CYCLE, 0, points, route[0]!.stops[0]!);
  for (const start of starts) words.push(start);
}

/** In a frame with nothing in it the beam waits, dark, at `rest`. */
export function frameTable(
  levels: readonly Draft[],
  kind: TableContents,
  rest: readonly number[],
): Uint16Array {
  const words = Array<number>(LEVELS).fill(0);
  levels.forEach((level, i) => {
    if (level === levels[i - 1]) return void (words[i] = words[i - 1]!);
    while (words.length % ALIGNMENT !== 0) words.push(0);
    words[i] = words.length / ALIGNMENT;
    const expected = level === levels.at(-1) ? USUAL_SAMPLES : LEAST_DETAIL * 2 ** i;
    addRoute(words, level, Math.max(level.detail, expected), kind, rest);
  });
  return new Uint16Array(words);
}

/** The most that any route of a clip has. */
export interface RouteSizes {
  readonly corners: number;
  readonly strokes: number;
}

export function sizesOf(frame: Uint16Array): RouteSizes {
  const most = (field: number): number =>
    Math.max(...frame.subarray(0, LEVELS).map((start) => frame[ALIGNMENT * start + field]!));
  return { corners: most(CORNERS), strokes: most(STROKES) };
}

/** One route of one frame, as signals. */
export class StoredRoute {
  private readonly head: Signal;

  constructor(
    private readonly clip: FrameClip,
    private readonly kind: TableContents,
    private readonly frame: Signal,
    private readonly level: Signal,
  ) {
    this.head = mul(stored(clip, frame, level), ALIGNMENT);
  }

  /** Where the beam begins, and ends. */
  get start(): Signal[] {
    return this.placeOf(signal(0));
  }

  read(most: RouteSizes, cycle: Timing): Point {
    const [corners, strokes] = [this.word(CORNERS), this.word(STROKES)];
    const gone =
      travels && most.strokes > 1
        ? this.travelled(corners, strokes, most, cycle)
        : mul(min(cycle.position, END), CYCLE);
    let corner = signal(0);
    for (let step = 2 ** Math.ceil(Math.log2(most.corners - 1)) / 2; step >= 1; step /= 2) {
      const further = min(add(corner, step), sub(corners, 2));
      corner = max(corner, mul(further, atMost(this.field(further, MARK), gone)));
    }
    const [next, mark] = [add(corner, 1), this.field(corner, MARK)];
    const share = clamp(div(sub(gone, mark), max(sub(this.field(next, MARK), mark), 1)), 0, 1);
    const to = this.placeOf(next);
    const [x, y, z] = this.placeOf(corner).map((from, axis) => lerp(from, to[axis]!, share));
    const shape = { ...point(x!, y!, z), ...(this.kind.coloured && this.colourOf(corner)) };
    const stroke = this.field(corner, STROKE);
    // At a high pitch, two consecutive samples may be in the same stroke although the beam has been round all the others between them.
    const around = max(atMost(strokes, 1), unwrapped(cycle.position));
    const unbroken = mul(unchanged(stroke), mul(unchanged(this.frame), unchanged(this.level)));
    return litWhere(shape, mul(mul(less(0, stroke), unbroken), around));
  }

  /** The marks gone, if each jump takes the time of a travel. */
  private travelled(count: Signal, strokes: Signal, most: RouteSizes, cycle: Timing): Signal {
    const first = add(mul(count, cornerSize(this.kind)), FIRST_CORNER);
    const startOf = (stroke: Signal): Signal => this.word(add(first, stroke));
    const { index, along, amount } = amongStrokes({ count: strokes, most: most.strokes, startOf }, cycle);
    return add(add(startOf(index), index), add(along, min(amount, END)));
  }

  private word(offset: Operand): Signal {
    return stored(this.clip, this.frame, add(this.head, offset));
  }

  private field(corner: Signal, field: number): Signal {
    return this.word(add(mul(corner, cornerSize(this.kind)), FIRST_CORNER + field));
  }

  private placeOf(corner: Signal): Signal[] {
    return Array.from({ length: axesOf(this.kind) }, (_, axis) =>
      mul(sub(this.field(corner, PLACE + axis), ORIGIN), 1 / UNIT),
    );
  }

  private colourOf(corner: Signal): Pick<Point, 'r' | 'g' | 'b' | 'coloured'> {
    const [pair, blue] = [0, 1].map((i) => this.field(corner, PLACE + axesOf(this.kind) + i));
    const red = floor(mul(pair!, 1 / 256));
    const [r, g, b] = [red, sub(pair!, mul(red, 256)), blue!].map((byte) => table(LINEAR, byte));
    return { r: r!, g: g!, b: b!, coloured: true };
  }
}
