import jpeg from 'jpeg-js';
import { join, tagAt, viewOf } from '../bytes';
import { FormatError } from '../text';
import { upright } from './exif';
import { checkPixels, type Decoded, fromBytes, MAX_PIXELS, type Pixels, type Size } from './pixels';

// Markers, from table B.1 of ITU-T T.81.
const [START, END, SCAN, JFIF, EXIF, ADOBE] = [0xd8, 0xd9, 0xda, 0xe0, 0xe1, 0xee];
/** Baseline, extended and progressive. */
const FRAMES = [0xc0, 0xc1, 0xc2];
/** The kinds of frame that browsers do not read either. */
const RARE_FRAMES: readonly (readonly [string, readonly number[]])[] = [
  ['a JPEG with arithmetic coding', [0xc9, 0xca]],
  ['a lossless JPEG', [0xc3, 0xcb]],
  ['a hierarchical JPEG', [0xc5, 0xc6, 0xc7, 0xcd, 0xce, 0xcf]],
  ['a JPEG-LS picture', [0xf7]],
];
/** A byte of Huffman codes covers at most eight blocks, of 64 pixels each. */
const MAX_PIXELS_A_BYTE = 512;

interface Segment {
  readonly marker: number;
  readonly data: Uint8Array;
}

interface Header extends Size {
  readonly channels: number;
  /** Whether three channels are red, green and blue, and not Y, Cb and Cr. */
  readonly rgb: boolean;
}

const cutShort = (): FormatError => new FormatError('This JPEG is cut short.');
const unsupported = (kind: string): FormatError =>
  new FormatError(`This is ${kind}, which cannot be read. Export it as PNG or as an ordinary JPEG.`);

/** Up to the end marker, if there is one. Phones put more pictures and video after it. */
function segmentsOf(bytes: Uint8Array): Segment[] {
  const [segments, view] = [[] as Segment[], viewOf(bytes)];
  for (let at = 0; (at = bytes.indexOf(0xff, at) + 1) > 0 && at < bytes.length;) {
    const marker = bytes[at]!;
    if (marker === END) return [...segments, { marker, data: new Uint8Array() }];
    // Padding, a byte of coded data, a restart or the start: none has a length.
    if (marker === 0xff || marker < 0xc0 || (marker >= 0xd0 && marker <= START)) continue;
    if (at + 3 > bytes.length) break;
    segments.push({ marker, data: bytes.subarray(at + 3, (at += 1 + view.getUint16(at + 1))) });
  }
  return segments;
}

const tagged = (segments: readonly Segment[], wanted: number, tag: string): Uint8Array | undefined =>
  segments.findLast(({ marker, data }) => marker === wanted && tagAt(data, 0, tag.length) === tag)?.data;

function headerOf(segments: readonly Segment[], length: number): Header {
  const data = segments.find(({ marker }) => FRAMES.includes(marker))?.data;
  if (!data) {
    const rare = RARE_FRAMES.find(([, markers]) => segments.some(({ marker }) => markers.includes(marker)));
    if (rare) throw unsupported(rare[0]);
  }
  if (!data || !segments.some(({ marker }) => marker === SCAN)) throw cutShort();
  if (data[0] !== 8) throw unsupported(`a JPEG of ${data[0] ?? 0} bits`);
  const size = { height: viewOf(data).getUint16(1), width: viewOf(data).getUint16(3) };
  checkPixels(size);
  if (size.width * size.height > MAX_PIXELS_A_BYTE * length) throw cutShort();
  // As libjpeg decides: JFIF is never RGB; else Adobe's segment tells; else the channels' names do.
  const adobe = tagged(segments, ADOBE, 'Adobe');
  const saysRgb = adobe ? adobe[11] === 0 : String.fromCharCode(data[6]!, data[9]!, data[12]!) === 'RGB';
  return { ...size, channels: data[5]!, rgb: saysRgb && !tagged(segments, JFIF, 'JFIF') };
}

/**
 * jpeg-js comes first, because decoders round differently and a patch must keep its samples. It fails on some
 * valid files: a webcam's, which has no Huffman tables, and those whose restarts do not divide a scan.
 */
async function pixelsOf(bytes: Uint8Array, header: Header): Promise<Pixels | undefined> {
  try {
    const decoded = jpeg.decode(bytes, {
      useTArray: true,
      formatAsRGBA: false,
      colorTransform: header.channels === 3 ? !header.rgb : undefined,
      maxResolutionInMP: MAX_PIXELS / 1e6,
      maxMemoryUsageInMB: 1536,
    });
    return fromBytes(decoded.data, decoded, 3);
  } catch {
    return (await import('./jpeg-turbo')).decodeTurbo(bytes, header, header.channels === 4);
  }
}

export async function decode(bytes: Uint8Array): Promise<Decoded> {
  const segments = segmentsOf(bytes);
  const header = headerOf(segments, bytes.length);
  // Some cameras leave out the end marker, and nothing else.
  const ended = segments.at(-1)?.marker === END;
  const stored = await pixelsOf(ended ? bytes : join([bytes, Uint8Array.of(0xff, END)]), header);
  if (!stored)
    throw ended ? new FormatError('This JPEG is damaged: its pixels cannot be unpacked.') : cutShort();
  return { pixels: upright(stored, tagged(segments, EXIF, 'Exif\0')) };
}
