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

/** Downloads a patch as text or as a bundle. If it cannot, it returns a notice that says why. */
export function download(
  contents: PatchDocument,
  name: string,
  bundled = contents.files.size > 0,
): Notice | undefined {
  try {
    if (bundled) saveFile(makeBundle(contents), fileNameFor(name, 'zip'));
    else saveFile(contents.text, fileNameFor(name));
    return undefined;
  } catch (error) {
    if (error instanceof FormatError) return { tone: 'error', text: error.message };
    throw error;
  }
}
