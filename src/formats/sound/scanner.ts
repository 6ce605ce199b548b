import { partOf } from '../bytes';
import { noLongerReadable } from '../reader';
import { FormatError } from '../text';

/** Fewer than `length` at the end of the file. */
export async function bytesAt(file: Blob, start: number, length: number): Promise<Uint8Array> {
  try {
    return await partOf(file, start, length);
  } catch (cause) {
    throw new FormatError(noLongerReadable(), undefined, { cause });
  }
}

const STRIDE = 2 ** 20;

/** Where each packet of a stream begins in its file, and how many bytes it takes. */
export interface PacketTable {
  readonly offsets: readonly number[];
  readonly sizes: readonly number[];
}

/** The packets from `from` up to `to`. Those that lie close together are read at once, and a video between them is not. */
export async function readPackets(
  file: Blob,
  { offsets, sizes }: PacketTable,
  from: number,
  to: number,
): Promise<Uint8Array[]> {
  const packets: Uint8Array[] = [];
  const endOf = (index: number): number => offsets[index]! + sizes[index]!;
  const adjoins = (index: number): boolean =>
    offsets[index]! >= endOf(index - 1) && offsets[index]! < endOf(index - 1) + 4096;
  for (let first = from, next = from + 1; first < to; next++) {
    if (next < to && adjoins(next)) continue;
    const origin = offsets[first]!;
    const bytes = await bytesAt(file, origin, endOf(next - 1) - origin);
    for (; first < next; first++)
      packets.push(bytes.subarray(offsets[first]! - origin, endOf(first) - origin));
  }
  return packets;
}

/** A window on a file, for a walk through many small records. */
export class Scanner {
  private window: Uint8Array = new Uint8Array();
  private start = 0;

  constructor(private readonly file: Blob) {}

  /** What lies from `start` on: at least `length` bytes, if the file has them. */
  async from(start: number, length: number): Promise<Uint8Array> {
    const end = Math.min(start + length, this.file.size);
    if (start < this.start || end > this.start + this.window.length) {
      this.window = await bytesAt(this.file, start, Math.max(length, STRIDE));
      this.start = start;
    }
    return this.window.subarray(start - this.start);
  }
}
