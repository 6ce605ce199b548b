import { type Code, f32x4, f64x2, v128 } from './instructions';
import { FLOATS, type LaneType } from './lanes';
import { BLOCK } from './layout';

/** How one pass of a loop holds a signal. */
export interface VectorFormat {
  readonly type: LaneType;
  readonly samples: 1 | 4;
}

export const NARROW: VectorFormat = { type: 'f32x4', samples: 4 };
/** Two vectors: the first two samples, and the last two. */
export const WIDE: VectorFormat = { type: 'f64x2', samples: 4 };
/** The same sample in both lanes, for feedback and for what is steady. */
export const SINGLE: VectorFormat = { type: 'f64x2', samples: 1 };

/** The vectors of one signal in some format. */
export type Parts = readonly Code[];

/** Room for one block of a signal. */
export interface BlockBuffer {
  readonly type: LaneType;
  readonly address: number;
}

/** Where a loop is in its block, as an index into buffers of each type. */
export type BlockPosition = Readonly<Record<LaneType, Code>>;

export const blockBytes = (type: LaneType): number => BLOCK * FLOATS[type].bytes;

/** Bytes left after a buffer: a line of the cache. Without them, one sample of every buffer would fall in the same few sets. */
export const STAGGER = 64;

/** Two vectors from a buffer that has eight bytes for each sample. */
export const loadPairs = (address: number, place: BlockPosition): Parts => [
  v128.load(address, place.f64x2),
  v128.load(address + 16, place.f64x2),
];

export function load({ type, address }: BlockBuffer, place: BlockPosition, format: VectorFormat): Parts {
  if (type === 'f32x4')
    return convert([(format === SINGLE ? f32x4.loadSplat : v128.load)(address, place.f32x4)], NARROW, format);
  return format === SINGLE
    ? [f64x2.loadSplat(address, place.f64x2)]
    : convert(loadPairs(address, place), WIDE, format);
}

/** The buffer must be of the format's type. */
export function store(
  { type, address }: BlockBuffer,
  place: BlockPosition,
  format: VectorFormat,
  parts: Parts,
): Code {
  if (format === SINGLE) return f64x2.storeLane(0, address, parts[0]!, place[type]);
  return parts.map((part, i) => v128.store(address + 16 * i, part, place[type])).join('');
}

export function convert(parts: Parts, from: VectorFormat, to: VectorFormat): Parts {
  if (from === to) return parts;
  const first = parts[0]!;
  if (to === NARROW)
    return [v128.shuffle([0, 1, 4, 5], f32x4.fromF64x2(first), f32x4.fromF64x2(parts.at(-1)!))];
  const low = f64x2.fromF32x4(first);
  return to === WIDE ? [low, f64x2.fromF32x4(v128.shuffle([2, 3, 2, 3], first))] : [low];
}

/** The same vector as every part. */
export const spread = (vector: Code, format: VectorFormat): Parts =>
  format === WIDE ? [vector, vector] : [vector];
