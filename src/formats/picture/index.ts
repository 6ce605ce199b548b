import type { Picture } from '../../library/drawing/picture';
import { blamingFile, checkSize, type Reader } from '../reader';
import { formatOf, parserFor } from '../recognise';
import { FormatError } from '../text';
import type { Decoded, Pixels } from './pixels';

const MAX_MEGABYTES = 64;
/** Pixels along the longer side of what is kept. No beam can show more. */
const KEPT = 1024;

/** Every pixel of a picture. Rejects with FormatError. */
export async function decodePicture(bytes: Uint8Array): Promise<Decoded> {
  const decode = await parserFor('picture', formatOf(bytes));
  if (!decode) throw new FormatError('This is not a PNG, JPEG, WebP or GIF picture.');
  return blamingFile('This picture cannot be read', () => decode(bytes));
}

/** Means over squares of pixels: colour times opacity, and opacity. */
function reduced(
  { width, height, read }: Pixels,
  progress: (share: number) => void,
): { across: number; planes: Float32Array[] } {
  const factor = Math.ceil(Math.max(width, height) / KEPT);
  const [across, down] = [Math.ceil(width / factor), Math.ceil(height / factor)];
  const planes = Array.from({ length: 4 }, () => new Float32Array(across * down));
  const pixel = new Float32Array(4);
  for (let y = 0; y < height; y++) {
    const rows = Math.min(factor, height - (y - (y % factor)));
    for (let x = 0; x < width; x++) {
      read(x, y, pixel);
      const cell = Math.floor(y / factor) * across + Math.floor(x / factor);
      const weight = pixel[3]! / rows / Math.min(factor, width - (x - (x % factor)));
      for (let i = 0; i < 3; i++) planes[i]![cell]! += weight * pixel[i]!;
      planes[3]![cell]! += weight;
    }
    if (y % 256 === 255) progress(0.5 + y / height / 2);
  }
  return { across, planes };
}

const sum = (values: Float32Array): number => values.reduce((total, value) => total + value, 0);

export const readPicture: Reader<Picture> = async (bytes, { progress }) => {
  checkSize(bytes, MAX_MEGABYTES, 'a picture');
  progress(0);
  const { pixels, moves } = await decodePicture(bytes);
  const { across, planes } = reduced(pixels, progress);
  const opacity = planes.pop()!;
  // What is clear is black, unless what is drawn on it is dark.
  const background = Math.max(...planes.map(sum)) < sum(opacity) / 4 ? 1 : 0;
  const [r, g, b] = planes.map((plane) => ({
    width: across,
    height: plane.length / across,
    values: plane.map((value, i) => Math.min(Math.max(value + background * (1 - opacity[i]!), 0), 1)),
  }));
  return {
    contents: [r!, g!, b!],
    warnings: moves ? ['This picture moves, and only its first frame is drawn.'] : [],
  };
};
