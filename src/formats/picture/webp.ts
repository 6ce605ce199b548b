// WebP, by RFC 9649. libwebp decodes each frame, and the container is read here.
import libwebp from '@cwasm/webp/webp.wasm?url&inline';
import { tagAt, viewOf } from '../bytes';
import { FormatError } from '../text';
import { type CLibrary, instantiate } from './c-library';
import { animationOf, type Layer, MAX_LAYERS } from './layers';
import { checkPixels, type Decoded, fromBytes, onCanvas, type Pixels, type Size } from './pixels';

/** Bytes before a file's chunks, before a chunk's data, and before the chunks of a frame. */
const [FILE_HEAD, CHUNK_HEAD, FRAME_HEAD] = [12, 8, 16];

interface Chunk {
  readonly type: string;
  readonly data: Uint8Array;
}

interface Libwebp {
  /** The address of the pixels, or 0. It writes the size at the last two addresses, unless they are 0. */
  WebPDecodeRGBA(data: number, length: number, width: number, height: number): number;
  free(address: number): void;
}

const damaged = (cause: string): FormatError => new FormatError(`This WebP is damaged: ${cause}.`);
const uint24 = (data: Uint8Array, at: number): number =>
  data[at]! | (data[at + 1]! << 8) | (data[at + 2]! << 16);

function chunksIn(bytes: Uint8Array): Chunk[] {
  const [chunks, view] = [[] as Chunk[], viewOf(bytes)];
  for (let at = 0; at + CHUNK_HEAD <= bytes.length;) {
    const size = view.getUint32(at + 4, true);
    chunks.push({ type: tagAt(bytes, at), data: bytes.subarray(at + CHUNK_HEAD, at + CHUNK_HEAD + size) });
    at += CHUNK_HEAD + size + (size % 2);
  }
  return chunks;
}

/** Of the lossy or lossless picture among the chunks. Each side has 14 bits. */
function sizeIn(chunks: readonly Chunk[]): Size {
  const picture = chunks.find(({ type }) => type === 'VP8 ' || type === 'VP8L');
  if (!picture) throw damaged('it has no picture in it');
  const side = (at: number, shift = 0): number => (uint24(picture.data, at) >> shift) & 0x3fff;
  return picture.type === 'VP8L'
    ? { width: side(1) + 1, height: side(2, 6) + 1 }
    : { width: side(6), height: side(8) };
}

/** libwebp takes a whole still file, or the chunks of one frame. */
function pixelsOf({ functions, copyIn, bytesAt }: CLibrary<Libwebp>, bytes: Uint8Array, size: Size): Pixels {
  checkPixels(size);
  const packed = copyIn(bytes);
  const address = functions.WebPDecodeRGBA(packed, bytes.length, 0, 0);
  functions.free(packed);
  if (address === 0) throw damaged('its pixels cannot be unpacked');
  const data = bytesAt(address, 4 * size.width * size.height).slice();
  functions.free(address);
  return fromBytes(data, size, 4);
}

function layerOf(library: CLibrary<Libwebp>, frame: Uint8Array): Layer {
  const body = frame.subarray(FRAME_HEAD);
  const flags = frame[FRAME_HEAD - 1]!;
  return {
    left: 2 * uint24(frame, 0),
    top: 2 * uint24(frame, 3),
    pixels: () => pixelsOf(library, body, sizeIn(chunksIn(body))),
    milliseconds: uint24(frame, 12),
    blends: (flags & 2) === 0,
    afterward: flags & 1 ? 'clears' : 'stays',
  };
}

/** Chromium does not turn a WebP by its Exif data, so neither does this. */
export async function decode(bytes: Uint8Array): Promise<Decoded> {
  const end = CHUNK_HEAD + viewOf(bytes).getUint32(4, true);
  if (end > bytes.length) throw new FormatError('This WebP is cut short.');
  const chunks = chunksIn(bytes.subarray(FILE_HEAD, end));
  const library = await instantiate<Libwebp>(libwebp);
  const frames = chunks.filter(({ type }) => type === 'ANMF').slice(0, MAX_LAYERS + 1);
  const layers = frames.map(({ data }) => layerOf(library, data));
  const [[head], [first]] = [chunks, layers];
  if (!first) return { pixels: pixelsOf(library, bytes, sizeIn(chunks)) };
  if (head?.type !== 'VP8X') throw damaged('it does not begin with its size');
  const canvas = { width: uint24(head.data, 4) + 1, height: uint24(head.data, 7) + 1 };
  checkPixels(canvas);
  return {
    pixels: onCanvas(first.pixels(), first.left, first.top, canvas),
    animation: animationOf(canvas, layers),
  };
}
