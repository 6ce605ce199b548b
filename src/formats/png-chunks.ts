import { beginsWith, tagAt, viewOf } from './bytes';

export const SIGNATURE = Uint8Array.of(0x89, 0x50, 0x4e, 0x47, 0x0d, 0x0a, 0x1a, 0x0a);
/** Bytes of a chunk that are not its data: length and type before, and the sum after. */
const [HEAD, TAIL] = [8, 4];

export interface PngChunk {
  readonly type: string;
  readonly data: Uint8Array;
  readonly whole: Uint8Array;
}

export const isPng = (head: Uint8Array): boolean => beginsWith(head, SIGNATURE);

/** Every chunk up to and including IEND. In a file that is cut short they end without it. */
export function* chunksOf(png: Uint8Array): Generator<PngChunk> {
  for (let [at, type] = [SIGNATURE.length, '']; type !== 'IEND' && at + HEAD + TAIL <= png.length;) {
    const end = at + HEAD + viewOf(png).getUint32(at);
    type = tagAt(png, at + 4);
    yield { type, data: png.subarray(at + HEAD, end), whole: png.subarray(at, end + TAIL) };
    at = end + TAIL;
  }
}
