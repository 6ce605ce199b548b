import type { PatchDocument } from '../document/patch';
import { fileNameFor } from '../formats/patch-file';
import { FormatError } from '../formats/text';
import { makeBundle } from '../link';
import type { Notice } from './notice';

export function saveFile(contents: BlobPart, fileName: string): void {
  const href = URL.createObjectURL(new Blob([contents], { type: 'application/octet-stream' }));
  Object.assign(document.createElement('a'), { href, download: fileName }).click();
  // Safari reads the blob only once the user has agreed to the download.
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

/** Says why not, if it cannot. */
export function download(
  work: PatchDocument,
  name: string,
  bundled = work.files.size > 0,
): Notice | undefined {
  try {
    if (bundled) saveFile(makeBundle(work), fileNameFor(name, 'zip'));
    else saveFile(work.text, fileNameFor(name));
    return undefined;
  } catch (error) {
    if (error instanceof FormatError) return { tone: 'error', text: error.message };
    throw error;
  }
}
