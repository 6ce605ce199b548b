import type { LineAnimation } from '../../library/animation/animation';
import type { Reader } from '../reader';
import { formatOf, parserFor } from '../recognise';
import { FormatError } from '../text';

export const readFrames: Reader<LineAnimation> = async (bytes, around) => {
  if (bytes.length === 0) throw new FormatError('This file is empty.');
  const parse = await parserFor('frames', formatOf(bytes));
  if (parse) return parse(bytes, around);
  throw new FormatError(
    'This is not a Lottie, GPLA or ILDA file. For numbered files, put a * in the place of the number.',
  );
};
