import type { PatchDocument } from '../document/patch';
import { sizeOfFile } from '../formats/blobs';
import { FormatError } from '../formats/text';
import { encodeLink } from './encode';
import { LONGEST_LINK } from './limits';

/** Bytes. Hardly any file of this size would fit, and finding that out after each edit would drop frames. */
const MAX_FILE_BYTES = 16 * LONGEST_LINK;

/** What follows the `#` of a patch's link, or undefined if it needs a bundle. */
export async function fragmentFor(patch: PatchDocument): Promise<string | undefined> {
  if ([...patch.files.values()].reduce((sum, bytes) => sum + sizeOfFile(bytes), 0) > MAX_FILE_BYTES)
    return undefined;
  try {
    const fragment = await encodeLink(patch);
    return fragment.length <= LONGEST_LINK ? fragment : undefined;
  } catch (error) {
    if (error instanceof FormatError) return undefined;
    throw error;
  }
}
