import { deflateSync } from 'fflate';
import type { PatchDocument } from '../document/patch';
import { crc32, join, word } from '../formats/bytes';
import { FormatError } from '../formats/text';
import { writeContents } from './contents';
import { DICTIONARY } from './dictionary';
import { END, toDigits, VERSION } from './digits';
import { checkLimits, MAX_CONTENTS, megabytes } from './limits';

function encode(patch: PatchDocument): string {
  checkLimits(patch.text, [...patch.files.keys()]);
  const contents = writeContents(patch);
  if (contents.reduce((sum, { length }) => sum + length, 0) > MAX_CONTENTS)
    throw new FormatError(
      `This patch and its files are over ${megabytes(MAX_CONTENTS)}, too much for a link.`,
    );
  const packed = deflateSync(join(contents), { level: 9, dictionary: DICTIONARY });
  return VERSION + toDigits(join([word(crc32(packed)), packed])) + END;
}

/** What follows the `#` of a link. Rejects with FormatError if no link can hold the patch. */
export const encodeLink = (patch: PatchDocument): Promise<string> => Promise.resolve(patch).then(encode);
