import { CELL, HEADER } from './layout';

/** Bytes. */
const VECTOR = 16;

/** A module's memory while it is being laid out. Addresses are in bytes. */
export class Image {
  private size = 0;
  private readonly contents = new Map<string, { address: number; data: ArrayBufferView }>();

  constructor() {
    this.reserve(HEADER.size * CELL);
  }

  /** Room that starts as zeros. */
  reserve(bytes: number): number {
    const address = this.size;
    this.size += Math.ceil(bytes / VECTOR) * VECTOR;
    return address;
  }

  /** Data that never changes. All who ask for one `key` share it. */
  constant(key: string, make: () => ArrayBufferView): number {
    let entry = this.contents.get(key);
    if (!entry) {
      const data = make();
      entry = { address: this.reserve(data.byteLength), data };
      this.contents.set(key, entry);
    }
    return entry.address;
  }

  bytes(): Uint8Array {
    const bytes = new Uint8Array(this.size);
    for (const { address, data } of this.contents.values()) bytes.set(new Uint8Array(data.buffer), address);
    return bytes;
  }
}
