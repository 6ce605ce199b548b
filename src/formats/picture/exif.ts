import { tagAt, viewOf } from '../bytes';
import type { Pixels } from './pixels';

/** JPEG has this before the TIFF header, and some programs copy it into other formats. */
const EXIF_PREFIX = 'Exif\0\0';
const ORIENTATION_TAG = 0x0112;
/** Bytes of an entry in an Exif directory. */
const ENTRY = 12;

/** Exif's number for the way that the camera was held. 1 is upright, and so is whatever cannot be read. */
function orientationIn(exif: Uint8Array): number {
  const view = viewOf(exif.subarray(tagAt(exif, 0) === 'Exif' ? EXIF_PREFIX.length : 0));
  try {
    const little = view.getUint8(0) === 0x49;
    const directory = view.getUint32(4, little);
    for (let i = 0, at = directory + 2; i < view.getUint16(directory, little); i++, at += ENTRY)
      if (view.getUint16(at, little) === ORIENTATION_TAG) return view.getUint16(at + 8, little);
    return 1;
  } catch {
    return 1;
  }
}

/** The picture turned and mirrored as its Exif data says. */
export function upright(stored: Pixels, exif: Uint8Array | undefined): Pixels {
  const orientation = exif ? orientationIn(exif) : 1;
  if (orientation === 1) return stored;
  const { width, height } = stored;
  const [swaps, flipsX, flipsY] = [
    [5, 6, 7, 8],
    [2, 3, 7, 8],
    [3, 4, 6, 7],
  ].map((those) => those.includes(orientation));
  return {
    width: swaps ? height : width,
    height: swaps ? width : height,
    read(x, y, into) {
      const column = swaps ? y : x;
      const row = swaps ? x : y;
      stored.read(flipsX ? width - 1 - column : column, flipsY ? height - 1 - row : row, into);
    },
  };
}
