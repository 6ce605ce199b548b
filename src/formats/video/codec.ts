// What the browser's decoder and the command's have in common.
import type { VideoFile } from '../../library/drawing/moving-picture';
import { FormatError } from '../text';

/** A frame, by its place in `stamps`. Its pixels are red, green and blue, and can be had only until the next is taken. */
export type DecodedFrame = readonly [index: number, pixels: () => Uint8Array];

/** Frames from a place in `stamps` to the end. */
export type Decode = (video: VideoFile, from: number) => AsyncGenerator<DecodedFrame, void>;

export const CODEC_NAMES = {
  avc: 'H.264',
  hevc: 'HEVC (H.265)',
  vp8: 'VP8',
  vp9: 'VP9',
  av1: 'AV1',
  prores: 'ProRes',
} as const;

/** Nothing need be wrong with the file, but this browser or this machine cannot show any of it. */
export class NoVideoDecoder extends FormatError {}

/** The file was left on the disk, and is no longer there as it was. */
export class LostVideo extends FormatError {}

/** The place in `stamps` that is nearest to a time. Decoders round times to microseconds. */
export function indexAt({ stamps }: VideoFile, seconds: number): number {
  let [low, high] = [0, stamps.length - 1];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (seconds > (stamps[middle]! + stamps[middle + 1]!) / 2) low = middle + 1;
    else high = middle;
  }
  return low;
}
