import { FormatError } from '../text';

/** Fewer than `length` at the end of the file. */
export async function bytesAt(file: Blob, start: number, length: number): Promise<Uint8Array> {
  try {
    return new Uint8Array(await file.slice(start, start + length).arrayBuffer());
  } catch (cause) {
    throw new FormatError('The file can no longer be read. It may have been moved or changed.', undefined, {
      cause,
    });
  }
}

const STRIDE = 2 ** 20;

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
