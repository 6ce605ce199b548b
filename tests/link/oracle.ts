import { crc32, deflateRawSync, inflateRawSync } from 'node:zlib';
import { DICTIONARY } from '../../src/link/dictionary';

// docs/link-format.md, followed to the letter with zlib and none of the product's code.
const ALPHABET = '0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxy';
const widthOf = (bytes: number): number => Math.ceil((8 * bytes) / Math.log2(61));

export function linkOf(
  contents: Uint8Array | string,
  packed = deflateRawSync(contents, { dictionary: DICTIONARY }),
) {
  const hex = crc32(packed).toString(16).padStart(8, '0') + packed.toString('hex');
  const groups = hex.match(/.{1,16}/g)!.map((group) => {
    const places = Array.from({ length: widthOf(group.length / 2) }, (_, place) => 61n ** BigInt(place));
    return places.reverse().map((place) => ALPHABET[Number((BigInt(`0x${group}`) / place) % 61n)]);
  });
  return `1${groups.flat().join('')}z`;
}

export function contentsOf(link: string): Buffer {
  const groups = link.slice(1, -1).match(/.{1,11}/g)!;
  const hex = groups.map((group) =>
    [...group]
      .reduce((sum, digit) => sum * 61n + BigInt(ALPHABET.indexOf(digit)), 0n)
      .toString(16)
      .padStart(2 * Math.floor((group.length * Math.log2(61)) / 8), '0'),
  );
  const bytes = Buffer.from(hex.join(''), 'hex');
  if (bytes.readUInt32BE() !== crc32(bytes.subarray(4))) throw new Error('The sum is wrong.');
  return inflateRawSync(bytes.subarray(4), { dictionary: DICTIONARY });
}

/** A record of a link's contents. */
export function record(kind: string, name: string, data: Uint8Array | string): Buffer {
  const size = Buffer.alloc(4);
  size.writeUInt32BE(Buffer.byteLength(data));
  const mark = Buffer.of(0xff);
  return Buffer.concat([mark, Buffer.from(kind + name), mark, size, Buffer.from(data)]);
}
