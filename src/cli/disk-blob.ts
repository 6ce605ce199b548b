import { createReadStream, openAsBlob } from 'node:fs';
import { stat } from 'node:fs/promises';
import { arrayBuffer } from 'node:stream/consumers';

/** Node's own blob of a file takes its size modulo this. */
const WRAP = 2 ** 32;

/** As much of a blob as a reader of sound uses, for a stretch of a file. */
class LargeBlob extends Blob {
  constructor(
    private readonly path: string,
    private readonly start: number,
    size: number,
  ) {
    super();
    Object.defineProperty(this, 'size', { value: size });
  }

  override slice(start = 0, end = this.size): Blob {
    return new LargeBlob(this.path, this.start + start, Math.max(0, Math.min(end, this.size) - start));
  }

  override async arrayBuffer(): Promise<ArrayBuffer> {
    const { path, start, size } = this;
    return size === 0
      ? new ArrayBuffer(0)
      : arrayBuffer(createReadStream(path, { start, end: start + size - 1 }));
  }
}

/** A file of any size, left on the disk. */
export async function diskBlob(path: string): Promise<Blob> {
  const { size } = await stat(path);
  return size < WRAP ? openAsBlob(path) : new LargeBlob(path, 0, size);
}
