/** Thrown on reading past the last byte. */
export class OutOfBits extends Error {}

/** Reads bits from the most significant down. */
export class BitReader {
  private bit: number;

  constructor(
    private readonly bytes: Uint8Array,
    start = 0,
  ) {
    this.bit = start * 8;
  }

  /** The next whole byte. */
  get byte(): number {
    return Math.ceil(this.bit / 8);
  }

  /** Up to 48 bits. */
  unsigned(count: number): number {
    if (count > 24) return this.unsigned(count - 24) * 2 ** 24 + this.unsigned(24);
    if (count === 0) return 0;
    const value = this.peek() >>> (32 - count);
    this.skip(count);
    return value;
  }

  signed(count: number): number {
    const value = this.unsigned(count);
    return count > 0 && value >= 2 ** (count - 1) ? value - 2 ** count : value;
  }

  /** The number of zeros before the next one. */
  unary(): number {
    for (let zeros = 0; ; zeros += 24) {
      const leading = Math.clz32(this.peek());
      this.skip(Math.min(leading + 1, 24));
      if (leading < 24) return zeros + leading;
    }
  }

  /** A word whose top 25 bits or more are the next. Past the end they are zeros. */
  private peek(): number {
    const { bytes, bit } = this;
    const at = bit >>> 3;
    return (
      ((bytes[at]! << 24) | (bytes[at + 1]! << 16) | (bytes[at + 2]! << 8) | bytes[at + 3]!) << (bit & 7)
    );
  }

  private skip(count: number): void {
    this.bit += count;
    if (this.bit > this.bytes.length * 8) throw new OutOfBits();
  }
}

/** A cyclic redundancy check that takes the high bit first and begins from 0, as FLAC's and Ogg's do. */
export function crcOf(width: number, polynomial: number): (bytes: Uint8Array, from?: number) => number {
  const table = Int32Array.from({ length: 256 }, (_, byte) => {
    let sum = byte << 24;
    for (let bit = 0; bit < 8; bit++) sum = (sum << 1) ^ (sum < 0 ? polynomial << (32 - width) : 0);
    return sum;
  });
  return (bytes, from = 0) => {
    let sum = from << (32 - width);
    for (let i = 0; i < bytes.length; i++) sum = (sum << 8) ^ table[(sum >>> 24) ^ bytes[i]!]!;
    return sum >>> (32 - width);
  };
}
