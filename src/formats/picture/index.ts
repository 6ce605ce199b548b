import type { Animation, MayMove } from '../../library/animation/animation';
import type { Picture } from '../../library/drawing/picture';
import { blamingFile, checkSize, type Reader } from '../reader';
import { formatOf, parserFor } from '../recognise';
import { FormatError } from '../text';
import type { Decoded, Pixels } from './pixels';

const MAX_MEGABYTES = 64;
/** Pixels along the longer side of what is kept. No beam can show more. */
const KEPT = 1024;
/** The same for a frame of an animation, which is traced on a smaller grid than this. */
const KEPT_OF_A_FRAME = 512;

/** Every pixel of a picture. Rejects with FormatError. */
export async function decodePicture(bytes: Uint8Array): Promise<Decoded> {
  const decode = await parserFor('picture', formatOf(bytes));
  if (!decode) throw new FormatError('This is not a PNG, JPEG, WebP or GIF picture.');
  return blamingFile('This picture cannot be read', () => decode(bytes));
}

/** Means over squares of pixels. */
interface Reduced {
  readonly across: number;
  /** Red, green and blue, each times the opacity. */
  readonly planes: readonly Float32Array[];
  readonly opacity: Float32Array;
}

function reduced({ width, height, read }: Pixels, kept: number, progress?: (share: number) => void): Reduced {
  const factor = Math.ceil(Math.max(width, height) / kept);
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
    if (y % 256 === 255) progress?.(0.5 + y / height / 2);
  }
  return { across, planes: planes.slice(0, 3), opacity: planes[3]! };
}

const sum = (values: Float32Array): number => values.reduce((total, value) => total + value, 0);

/** What is clear is black, unless what is drawn on it is dark. */
const backgroundOf = ({ planes, opacity }: Reduced): number =>
  Math.max(...planes.map(sum)) < sum(opacity) / 4 ? 1 : 0;

function flattened({ across, planes, opacity }: Reduced, background: number): Picture {
  const [r, g, b] = planes.map((plane) => {
    for (let i = 0; i < plane.length; i++)
      plane[i] = Math.min(Math.max(plane[i]! + background * (1 - opacity[i]!), 0), 1);
    return { width: across, height: plane.length / across, values: plane };
  });
  return [r!, g!, b!];
}

/** All frames get the background of the first that has anything in it, or the picture would flash. */
function framesOf({ times, frame }: Animation<Pixels>): Animation<Picture> {
  const reducedFrame = (index: number): Reduced => reduced(frame(index), KEPT_OF_A_FRAME);
  function findBackground(): number {
    for (let index = 0; index < times.length - 1; index++) {
      const each = reducedFrame(index);
      if (each.opacity.some((value) => value > 0)) return backgroundOf(each);
    }
    return 0;
  }
  let background: number | undefined;
  return {
    times,
    frame(index) {
      try {
        background ??= findBackground();
        return flattened(reducedFrame(index), background);
      } catch (error) {
        if (error instanceof FormatError) throw error;
        throw new FormatError(`Frame ${index + 1} of this picture cannot be read.`);
      }
    },
  };
}

export const readPicture: Reader<MayMove<Picture>> = async (bytes, { progress }) => {
  checkSize(bytes, MAX_MEGABYTES, 'a picture');
  progress(0);
  const { pixels, animation, warning } = await decodePicture(bytes);
  const still = reduced(pixels, KEPT, progress);
  return {
    contents: Object.assign(flattened(still, backgroundOf(still)), {
      animation: animation && framesOf(animation),
    }),
    warnings: [
      warning ?? [],
      animation ? 'This picture moves, and only its first frame is drawn.' : [],
    ].flat(),
  };
};
