import { readdirSync, readFileSync } from 'node:fs';
import { crc32, deflateSync } from 'node:zlib';

const FOLDER = new URL('files/', import.meta.url);

/** By name. make-files.sh writes most of them. */
export const PICTURES: Record<string, Buffer> = Object.fromEntries(
  readdirSync(FOLDER).map((name) => [name, readFileSync(new URL(name, FOLDER))]),
);

export const words = (...values: number[]) => Buffer.from(Uint32Array.from(values).buffer).swap32();

export function chunk(type: string, ...parts: Uint8Array[]): Buffer {
  const body = Buffer.concat([Buffer.from(type), ...parts]);
  return Buffer.concat([words(body.length - 4), body, words(crc32(body))]);
}

const CHANNELS = { 0: 1, 2: 3, 3: 1, 4: 2, 6: 4 };
/** The pass of each pixel of a tile, as the PNG specification draws it. */
const ADAM7 = [
  '16462646',
  '77777777',
  '56565656',
  '77777777',
  '36463646',
  '77777777',
  '56565656',
  '77777777',
];

export const PNG_KINDS = Object.entries({
  0: [1, 2, 4, 8, 16],
  2: [8, 16],
  3: [1, 2, 4, 8],
  4: [8, 16],
  6: [8, 16],
}).flatMap(([type, depths]) => depths.map((depth) => ({ type: Number(type), depth })));

/** A PNG of scrambled samples. The decoders undo each row's filter, so any bytes will do under any filter. */
export function pngOf({ type, depth, interlaced = false, keyed = false, width = 21, height = 19 }): Buffer {
  let seed = width + 7 * depth + type;
  const noise = (length: number) =>
    Buffer.from(Array.from({ length }, () => (seed = (seed * 48_271) % 2_147_483_647) >> 8));
  const rows: Buffer[] = [];
  for (const pass of interlaced ? '1234567' : '0') {
    for (let y = 0; y < height; y++) {
      const count = Array.from({ length: width }).filter(
        (_, x) => !interlaced || ADAM7[y % 8][x % 8] === pass,
      ).length;
      if (count > 0)
        rows.push(
          Buffer.concat([Buffer.of(rows.length % 5), noise(Math.ceil((count * CHANNELS[type] * depth) / 8))]),
        );
    }
  }
  // The first row has no filter, so the colour that is made clear is that of the first pixel.
  const sample = (i: number) =>
    depth === 16 ? [rows[0][1 + 2 * i], rows[0][2 + 2 * i]] : [0, rows[0][1 + i] >> (8 - depth)];
  const clear =
    type === 3
      ? noise(2 ** depth - 1)
      : Buffer.from(Array.from({ length: CHANNELS[type] }, (_, i) => sample(i)).flat());
  const data = deflateSync(Buffer.concat(rows));
  return Buffer.concat([
    Buffer.from('\x89PNG\r\n\x1a\n', 'latin1'),
    chunk('IHDR', words(width, height), Buffer.of(depth, type, 0, 0, Number(interlaced))),
    ...(type === 3 ? [chunk('PLTE', noise(3 * 2 ** depth))] : []),
    ...(keyed ? [chunk('tRNS', clear)] : []),
    chunk('IDAT', data.subarray(0, 5)),
    chunk('IDAT', data.subarray(5)),
    chunk('IEND'),
  ]);
}

/** A JPEG without its segments of one kind, among those before the first scan. */
export function without(marker: number, jpeg: Buffer): Buffer {
  const kept = [jpeg.subarray(0, 2)];
  let at = 2;
  while (jpeg[at + 1] !== 0xda) {
    const segment = jpeg.subarray(at, (at += 2 + jpeg.readUInt16BE(at + 2)));
    if (segment[1] !== marker) kept.push(segment);
  }
  return Buffer.concat([...kept, jpeg.subarray(at)]);
}
