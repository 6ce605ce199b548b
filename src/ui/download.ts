import type { PatchDocument } from '../document/patch';
import { wholeFiles } from '../formats/large-files';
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

/** Downloads a patch as text or as a bundle. If it cannot, it resolves with a notice that says why. */
export async function download(
  contents: PatchDocument,
  name: string,
  bundled = contents.files.size > 0,
): Promise<Notice | undefined> {
  try {
    if (bundled)
      saveFile(
        makeBundle({ ...contents, files: await wholeFiles(contents.files) }),
        fileNameFor(name, 'zip'),
      );
    else saveFile(contents.text, fileNameFor(name));
    return undefined;
  } catch (error) {
    if (error instanceof FormatError) return { tone: 'error', text: error.message };
    throw error;
  }
}
