import { decode as decodePng } from 'fast-png';
import { Unzlib } from 'fflate';
import { join, viewOf } from '../bytes';
import { chunksOf, SIGNATURE } from '../png-chunks';
import { blamingFile } from '../reader';
import { FormatError } from '../text';
import { checkPixels, type Pixels } from './pixels';

/** Where the width is. The height follows it. */
const SIZE = 16;
/** Bytes that are inflated at a time. Each may become a thousand. */
const BITE = 16_384;
/** The chunks that pixels depend on. Others may hold compressed data of their own. */
const NEEDED = ['IHDR', 'PLTE', 'tRNS', 'IDAT', 'IEND'];

/** The file with only those, once it is known to inflate to no more than its size allows. */
function vetted(bytes: Uint8Array): Uint8Array {
  const view = viewOf(bytes);
  const [width, height] = [view.getUint32(SIZE), view.getUint32(SIZE + 4)];
  checkPixels(width, height);
  // Eight bytes a pixel at most, and a byte for each row of each interlaced pass.
  let room = height * (8 * width + 7);
  const counter = new Unzlib(({ length }) => {
    if ((room -= length) < 0)
      throw new FormatError('This PNG is damaged: it holds more than its size allows.');
  });
  const kept: Uint8Array[] = [SIGNATURE];
  let seen = 0;
  for (const { type, data, whole } of chunksOf(bytes)) {
    if (seen++ > 0 && type === 'IHDR') throw new FormatError('This PNG is damaged: it gives its size twice.');
    if (type === 'IDAT') for (let i = 0; i < data.length; i += BITE) counter.push(data.subarray(i, i + BITE));
    if (NEEDED.includes(type)) kept.push(whole);
    if (type === 'IEND') return join(kept);
  }
  throw new FormatError('This PNG is cut short.');
}

export async function decode(bytes: Uint8Array): Promise<Pixels> {
  const png = await blamingFile('This PNG cannot be read', () =>
    decodePng(vetted(bytes), { checkCrc: true }),
  );
  const { width, height, data, depth, channels, palette, transparency } = png;
  const full = 2 ** depth - 1;
  /** Values of under 8 bits are packed, and each row begins on a byte. */
  const valueAt = (x: number, y: number, channel: number): number =>
    depth >= 8
      ? data[(y * width + x) * channels + channel]!
      : (data[y * Math.ceil((width * depth) / 8) + ((x * depth) >> 3)]! >> (8 - depth - ((x * depth) & 7))) &
        full;
  // A picture of true colour may suggest a palette too.
  const entries = channels === 1 ? palette : undefined;
  const read: Pixels['read'] = (x, y, into) => {
    const entry = entries && (entries[valueAt(x, y, 0)] ?? [0, 0, 0]);
    let clear = transparency !== undefined;
    for (let i = 0; i < 3; i++) {
      const channel = channels < 3 ? 0 : i;
      into[i] = entry ? entry[i]! / 0xff : valueAt(x, y, channel) / full;
      clear &&= valueAt(x, y, channel) === transparency![channel];
    }
    if (entry) into[3] = (entry[3] ?? 0xff) / 0xff;
    else into[3] = channels % 2 === 0 ? valueAt(x, y, channels - 1) / full : Number(!clear);
  };
  return { width, height, read };
}
