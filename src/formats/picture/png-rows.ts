// The samples in a PNG's compressed data: sections 7 to 10 of the PNG specification.
import { Unzlib } from 'fflate';
import { FormatError } from '../text';
import type { Size } from './pixels';

export interface PngLayout extends Size {
  /** Bits in a sample. */
  readonly depth: number;
  readonly channels: number;
  readonly interlaced: boolean;
}

export type SampleAt = (x: number, y: number, channel: number) => number;

/** A pass has every `across`th pixel of every `down`th row, from `left` and `top`. */
type Pass = readonly [left: number, top: number, across: number, down: number];

const WHOLE: readonly Pass[] = [[0, 0, 1, 1]];
const ADAM7: readonly Pass[] = [
  [0, 0, 8, 8],
  [4, 0, 8, 8],
  [0, 4, 4, 8],
  [2, 0, 4, 4],
  [0, 2, 2, 4],
  [1, 0, 2, 2],
  [0, 1, 1, 2],
];

/** Bytes that are inflated at a time. */
const PIECE_BYTES = 16_384;
/** The most bytes that deflate makes of one. */
const MAX_RATIO = 1032;

export const damaged = (cause: string): FormatError => new FormatError(`This PNG is damaged: ${cause}.`);

/** The first `size` bytes. Some programs write a few more, and up to `most` in all are passed over. */
function inflated(pieces: readonly Uint8Array[], size: number, most: number): Uint8Array {
  const tooLittle = damaged('it holds less than its size needs');
  if (MAX_RATIO * pieces.reduce((sum, { length }) => sum + length, 0) < size) throw tooLittle;
  const data = new Uint8Array(size);
  let filled = 0;
  const stream = new Unzlib((part) => {
    if (filled < size) data.set(part.subarray(0, size - filled), filled);
    if ((filled += part.length) > most) throw damaged('it holds more than its size allows');
  });
  for (const piece of pieces)
    for (let i = 0; i < piece.length; i += PIECE_BYTES) stream.push(piece.subarray(i, i + PIECE_BYTES));
  if (filled < size) throw tooLittle;
  return data;
}

function paeth(left: number, up: number, corner: number): number {
  const fromLeft = Math.abs(up - corner);
  const fromUp = Math.abs(left - corner);
  const fromCorner = Math.abs(left + up - 2 * corner);
  if (fromLeft <= fromUp && fromLeft <= fromCorner) return left;
  return fromUp <= fromCorner ? up : corner;
}

/** In place. A row is `stride` bytes, the first of which names its filter, and a pixel is `step` bytes. */
function unfilter(data: Uint8Array, stride: number, step: number): void {
  for (let row = 0; row < data.length; row += stride) {
    const filter = data[row]!;
    if (filter > 4) throw damaged('a row has an unknown filter');
    for (let at = row + 1; filter > 0 && at < row + stride; at++) {
      const hasLeft = at - step > row;
      const left = hasLeft ? data[at - step]! : 0;
      const up = row > 0 ? data[at - stride]! : 0;
      if (filter === 4) data[at]! += paeth(left, up, hasLeft && row > 0 ? data[at - stride - step]! : 0);
      else data[at]! += filter === 1 ? left : filter === 2 ? up : (left + up) >> 1;
    }
  }
}

export function samplesOf(pieces: readonly Uint8Array[], layout: PngLayout): SampleAt {
  const { width, height, depth, channels, interlaced } = layout;
  let size = 0;
  const passes = (interlaced ? ADAM7 : WHOLE).map(([left, top, across, down]) => {
    const columns = Math.ceil((width - left) / across);
    const [start, stride] = [size, 1 + Math.ceil((columns * channels * depth) / 8)];
    // A pass with no columns has no rows either, not even their filter bytes.
    if (columns > 0) size += stride * Math.ceil((height - top) / down);
    return { left, top, across, down, start, end: size, stride };
  });
  // Eight bytes a pixel at most, and a byte for each row of each pass.
  const data = inflated(pieces, size, height * (8 * width + 7));
  for (const { start, end, stride } of passes)
    unfilter(data.subarray(start, end), stride, Math.ceil((channels * depth) / 8));

  /** The pass that has each pixel of a tile of 8 by 8. */
  const tile = Array.from({ length: 64 }, (_, i) =>
    passes.find(({ left, top, across, down }) => (i & 7) % across === left && (i >> 3) % down === top)!,
  );
  const mask = 2 ** depth - 1;
  return (x, y, channel) => {
    const { across, down, start, stride } = tile[8 * (y & 7) + (x & 7)]!;
    const row = start + ((y / down) | 0) * stride + 1;
    const index = ((x / across) | 0) * channels + channel;
    if (depth === 8) return data[row + index]!;
    if (depth === 16) return 256 * data[row + 2 * index]! + data[row + 2 * index + 1]!;
    const bit = index * depth;
    return (data[row + (bit >> 3)]! >> (8 - depth - (bit & 7))) & mask;
  };
}
