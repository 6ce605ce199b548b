import type { Font } from '../../library/drawing/font';
import { blamingFile, checkLimit, checkSize, type Reader } from '../reader';
import { formatOf, parserFor } from '../recognise';
import { FormatError } from '../text';
import { fontOf } from './setting';

const MAX_MEGABYTES = 64;
/** Bytes that a WOFF file may say it unpacks to. */
const MAX_UNPACKED = 256e6;

export const readFont: Reader<Font> = async (bytes) => {
  checkSize(bytes, MAX_MEGABYTES, 'a font');
  const faceIn = await parserFor('font', formatOf(bytes));
  if (!faceIn) throw new FormatError('This is not a TTF, OTF, WOFF or WOFF2 font.');
  return blamingFile('This font is damaged or cut short', async () => {
    if (bytes[0] === 0x77)
      checkLimit(new DataView(bytes.buffer, bytes.byteOffset).getUint32(16), MAX_UNPACKED, 'bytes unpacked');
    return { contents: fontOf([await faceIn(bytes)]), warnings: [] };
  });
};
