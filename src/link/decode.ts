import type { PatchDocument } from '../document/patch';
import { beginsWith, crc32, word } from '../formats/bytes';
import { FormatError } from '../formats/text';
import { readContents } from './contents';
import { DICTIONARY } from './dictionary';
import { END, fromDigits, VERSION } from './digits';
import { inflateAfter } from './inflate';
import { checkLimits, MAX_CONTENTS, megabytes } from './limits';

const CUT = 'This link is cut short. Ask for it again, whole.';
const DAMAGED = 'This link is damaged: part of it was changed or lost on the way. Ask for it again.';
const TOO_LARGE = `This link unpacks to over ${megabytes(MAX_CONTENTS)}, which is more than a link may hold.`;
const newer = (version: string): string =>
  `This link is from a newer Bowditch: it is of version ${version}, and this one reads version ${VERSION}. Update Bowditch to open it.`;

const ADDRESS = /^\W*(https?|file):\/\//i;

/** Whether an argument is meant as a link, whole or damaged, and not as a file's name. */
export const looksLikeLink = (text: string): boolean =>
  ADDRESS.test(text) || /(^|\/|\.html)#\d[^./]*\W*$|^\d[\dA-Za-y]{9,}z\W*$/.test(text);

/** The letters and digits after the `#`. All else was put there on the way: line breaks, quoting, punctuation. */
function fragmentOf(link: string): string {
  const plain = link.replace(/%(?:25)*([\da-f]{2})/gi, (_, hex: string) =>
    String.fromCharCode(parseInt(hex, 16)),
  );
  const start = plain.indexOf('#');
  if (start < 0 && ADDRESS.test(plain)) return '';
  return plain.slice(start + 1).replace(/[^\dA-Za-z]/g, '');
}

/** Takes a whole address or its fragment. Rejects with FormatError. */
export async function decodeLink(link: string): Promise<PatchDocument> {
  const fragment = fragmentOf(link);
  const [version = VERSION] = fragment;
  if (version !== VERSION) throw new FormatError(/[2-9]/.test(version) ? newer(version) : DAMAGED);
  if (!fragment.includes(END)) throw new FormatError(CUT);

  const bytes = fromDigits(fragment.slice(1, fragment.indexOf(END)));
  if (!bytes || !beginsWith(bytes, word(crc32(bytes.subarray(4))))) throw new FormatError(DAMAGED);
  const contents = await inflateAfter(DICTIONARY, bytes.subarray(4), MAX_CONTENTS);
  if (contents === 'too large') throw new FormatError(TOO_LARGE);
  const patch = contents === 'damaged' ? undefined : readContents(contents);
  if (!patch) throw new FormatError(DAMAGED);
  checkLimits(patch.text, [...patch.files.keys()]);
  return patch;
}
