/** Letters and digits are all that every chat app and every Markdown leaves alone. */
const DIGITS = '0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxy';
/** The one letter that is not a digit. It ends a link, so a link without it has been cut. */
export const END = 'z';
/** A link's first character. */
export const VERSION = '1';

const BASE = BigInt(DIGITS.length);
/** The digits that a group of so many bytes takes. */
const WIDTHS = [0, 2, 3, 5, 6, 7, 9, 10, 11];
const GROUP = WIDTHS.length - 1;

export function toDigits(bytes: Uint8Array): string {
  let digits = '';
  for (let at = 0; at < bytes.length; at += GROUP) {
    const group = bytes.subarray(at, at + GROUP);
    let value = group.reduce((sum, byte) => (sum << 8n) | BigInt(byte), 0n);
    let written = '';
    for (; written.length < WIDTHS[group.length]!; value /= BASE)
      written = DIGITS[Number(value % BASE)]! + written;
    digits += written;
  }
  return digits;
}

/** Undefined if no bytes are written so. */
export function fromDigits(digits: string): Uint8Array | undefined {
  const bytes: number[] = [];
  for (let at = 0; at < digits.length; at += WIDTHS[GROUP]!) {
    const group = Array.from(digits.slice(at, at + WIDTHS[GROUP]!));
    const count = WIDTHS.indexOf(group.length);
    const value = group.reduce((sum, digit) => sum * BASE + BigInt(DIGITS.indexOf(digit)), 0n);
    if (count < 0 || value >> BigInt(8 * count) !== 0n) return undefined;
    for (let left = count - 1; left >= 0; left--) bytes.push(Number((value >> BigInt(8 * left)) & 0xffn));
  }
  return Uint8Array.from(bytes);
}
