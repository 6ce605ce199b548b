import { FLOATS, type LaneType, shuffle } from './lanes';
import { BLOCK } from './layout';
import type { Code } from './routine';

/** How one pass of a loop holds a signal. */
export interface Format {
  readonly type: LaneType;
  readonly samples: 1 | 4;
}

export const NARROW: Format = { type: 'f32x4', samples: 4 };
/** Two vectors: the first two samples, and the last two. */
export const WIDE: Format = { type: 'f64x2', samples: 4 };
/** The same sample in both lanes, for feedback and for what is steady. */
export const SINGLE: Format = { type: 'f64x2', samples: 1 };

/** The vectors of one signal in some format. */
export type Parts = readonly Code[];

/** Where a loop is in its block, as an offset into buffers of each type. */
const OFFSETS = { f32x4: '(local.get $at4)', f64x2: '(local.get $at8)' } as const;

export const LOOP_LOCALS = '(local $at4 i32) (local $at8 i32)';
export const LOOP_START = '(loop $next';

export function loopEnd({ samples }: Format): Code {
  return `(local.set $at4 (i32.add (local.get $at4) (i32.const ${samples * 4})))
    (local.set $at8 (i32.add (local.get $at8) (i32.const ${samples * 8})))
    (br_if $next (i32.lt_u (local.get $at4) (i32.const ${BLOCK * 4}))))`;
}

/** Room for one block of a signal. */
export interface BlockBuffer {
  readonly type: LaneType;
  readonly address: number;
}

export const blockBytes = (type: LaneType): number => BLOCK * FLOATS[type].bytes;

/** Two vectors from a buffer that has eight bytes for each sample. */
export const loadPairs = (address: number): Parts =>
  [0, 16].map((skip) => `(v128.load offset=${address + skip} ${OFFSETS.f64x2})`);

/** The samples of a buffer that a loop has come to. */
export function load({ type, address }: BlockBuffer, format: Format): Parts {
  const place = `offset=${address} ${OFFSETS[type]}`;
  if (type === 'f32x4')
    return convert([`(v128.${format === SINGLE ? 'load32_splat' : 'load'} ${place})`], NARROW, format);
  return format === SINGLE ? [`(v128.load64_splat ${place})`] : convert(loadPairs(address), WIDE, format);
}

/** The buffer must be of the format's type. */
export function store({ type, address }: BlockBuffer, format: Format, parts: Parts): Code {
  if (format === SINGLE) return `(v128.store64_lane offset=${address} 0 ${OFFSETS[type]} ${parts[0]!})`;
  return parts.map((part, i) => `(v128.store offset=${address + 16 * i} ${OFFSETS[type]} ${part})`).join('');
}

export function convert(parts: Parts, from: Format, to: Format): Parts {
  if (from === to) return parts;
  if (to === NARROW) {
    const [low, high] = parts.map((part) => `(f32x4.demote_f64x2_zero ${part})`);
    return [shuffle([0, 1, 4, 5], low!, high)];
  }
  const halves = to === WIDE ? [parts[0]!, shuffle([2, 3, 2, 3], parts[0]!)] : parts;
  return halves.map((half) => `(f64x2.promote_low_f32x4 ${half})`);
}

/** The same vector as every part. */
export const spread = (vector: Code, format: Format): Parts =>
  format === WIDE ? [vector, vector] : [vector];
