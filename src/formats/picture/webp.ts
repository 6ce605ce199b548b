// WebP, by RFC 9649. libwebp decodes one frame, and the container is read here.
import libwebp from '@cwasm/webp/webp.wasm?url&inline';
import { tagAt, viewOf } from '../bytes';
import { FormatError } from '../text';
import { instantiate } from './c-library';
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
async function pixelsOf(bytes: Uint8Array, size: Size): Promise<Pixels> {
  checkPixels(size);
  const { functions, copyIn, bytesAt } = await instantiate<Libwebp>(libwebp);
  const address = functions.WebPDecodeRGBA(copyIn(bytes), bytes.length, 0, 0);
  if (address === 0) throw damaged('its pixels cannot be unpacked');
  return fromBytes(bytesAt(address, 4 * size.width * size.height), size, 4);
}

async function firstFrame(frame: Uint8Array, [first]: readonly Chunk[]): Promise<Pixels> {
  if (first?.type !== 'VP8X') throw damaged('it does not begin with its size');
  const canvas = { width: uint24(first.data, 4) + 1, height: uint24(first.data, 7) + 1 };
  checkPixels(canvas);
  const body = frame.subarray(FRAME_HEAD);
  return onCanvas(
    await pixelsOf(body, sizeIn(chunksIn(body))),
    2 * uint24(frame, 0),
    2 * uint24(frame, 3),
    canvas,
  );
}

export async function decode(bytes: Uint8Array): Promise<Decoded> {
  const end = CHUNK_HEAD + viewOf(bytes).getUint32(4, true);
  if (end > bytes.length) throw new FormatError('This WebP is cut short.');
  const chunks = chunksIn(bytes.subarray(FILE_HEAD, end));
  const [frame, second] = chunks.filter(({ type }) => type === 'ANMF');
  const pixels = await (frame ? firstFrame(frame.data, chunks) : pixelsOf(bytes, sizeIn(chunks)));
  // Chromium does not turn a WebP by its Exif data.
  return { pixels, moves: second !== undefined };
}
