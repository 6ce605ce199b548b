// RFC 3533.
import { join, tagAt, viewOf } from '../bytes';
import { crcOf } from './bits';
import { Scanner } from './scanner';

export interface Page {
  /** Where it begins and ends in the file. */
  readonly start: number;
  readonly end: number;
  /** Which of the file's streams it belongs to. */
  readonly serial: number;
  /** Its number in that stream. */
  readonly sequence: number;
  /** The stream's count of samples after the last packet that ends here, or -1 if none does. */
  readonly granule: number;
  readonly flags: number;
  /** The lengths of the body's pieces. One below 255 ends a packet. */
  readonly lacing: Uint8Array;
  readonly body: Uint8Array;
}

const CONTINUES = 1;
export const OPENS = 2;
export const CLOSES = 4;

const HEADER = 27;
const CHECKSUM = 22;
const MAX_PAGE = HEADER + 255 + 255 * 255;
const crc32 = crcOf(32, 0x04c1_1db7);

/** The whole and undamaged pages of a file. */
export async function* pagesOf(file: Blob): AsyncGenerator<Page> {
  const scanner = new Scanner(file);
  for (let start = 0; start < file.size;) {
    const bytes = await scanner.from(start, MAX_PAGE);
    const page = pageIn(bytes, start);
    if (page) yield page;
    const next = page ? page.end - start : bytes.indexOf('O'.charCodeAt(0), 1);
    start += next < 0 ? bytes.length : next;
  }
}

function pageIn(bytes: Uint8Array, start: number): Page | undefined {
  if (bytes.length < HEADER || tagAt(bytes, 0, 5) !== 'OggS\0') return undefined;
  const bodyStart = HEADER + bytes[HEADER - 1]!;
  const lacing = bytes.subarray(HEADER, bodyStart);
  const size = lacing.reduce((sum, length) => sum + length, bodyStart);
  const fields = viewOf(bytes);
  const parts = [bytes.subarray(0, CHECKSUM), new Uint8Array(4), bytes.subarray(CHECKSUM + 4, size)];
  const sum = parts.reduce((from, part) => crc32(part, from), 0);
  if (size > bytes.length || sum !== fields.getUint32(CHECKSUM, true)) return undefined;
  return {
    start,
    end: start + size,
    serial: fields.getUint32(14, true),
    sequence: fields.getUint32(18, true),
    granule: Number(fields.getBigInt64(6, true)),
    flags: bytes[5]!,
    lacing,
    body: bytes.subarray(bodyStart, size),
  };
}

/** Joins the pages of one stream into packets. */
export class Packets {
  /** Undefined inside a packet whose beginning was not seen. */
  private pieces: Uint8Array[] | undefined;

  /** The packets that end on a page. */
  take({ flags, lacing, body }: Page): Uint8Array[] {
    const packets: Uint8Array[] = [];
    if (!(flags & CONTINUES)) this.pieces = [];
    let at = 0;
    for (const length of lacing) {
      this.pieces?.push(body.subarray(at, at + length));
      at += length;
      if (length === 255) continue;
      if (this.pieces) packets.push(join(this.pieces));
      this.pieces = [];
    }
    return packets;
  }
}
