import { crc32, deflateSync } from 'node:zlib';

export const svgOf = (body: string) =>
  Buffer.from(`<svg xmlns="http://www.w3.org/2000/svg" stroke="black">${body}</svg>`);

export const ball = (radius: number) => svgOf(`<circle cx="50" cy="20" r="${radius}"/>`);

/** 1.svg, 2.svg and so on. */
export const numbered = (count: number, write: (number: number) => Buffer) =>
  Object.fromEntries(Array.from({ length: count }, (_, i) => [`${i + 1}.svg`, write(i + 1)]));

function chunk(name: string, data: Buffer) {
  const whole = Buffer.concat([Buffer.alloc(4), Buffer.from(name), data, Buffer.alloc(4)]);
  whole.writeUInt32BE(data.length);
  whole.writeUInt32BE(crc32(whole.subarray(4, -4)), whole.length - 4);
  return whole;
}

/** A grey PNG of a white disc, whose radius is that share of half the side. */
export function discPicture(radius: number) {
  const rows = Array.from({ length: 200 }, (_, y) => [
    0,
    ...Array.from({ length: 200 }, (_, x) => (Math.hypot(x - 99.5, y - 99.5) < 100 * radius ? 255 : 0)),
  ]);
  return Buffer.concat([
    Buffer.from('\x89PNG\r\n\x1a\n', 'latin1'),
    chunk('IHDR', Buffer.of(0, 0, 0, 200, 0, 0, 0, 200, 8, 0, 0, 0, 0)),
    chunk('IDAT', deflateSync(Buffer.from(rows.flat()))),
    chunk('IEND', Buffer.of()),
  ]);
}
