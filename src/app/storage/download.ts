import { FormatError } from '../../formats/text';
import type { Work } from '../../formats/work';
import { makeBundle } from '../../link';
import { fileNameFor } from './patch-file';
import type { Remark } from './remark';

export function saveFile(contents: BlobPart, fileName: string): void {
  const href = URL.createObjectURL(new Blob([contents], { type: 'application/octet-stream' }));
  Object.assign(document.createElement('a'), { href, download: fileName }).click();
  // Safari reads the blob only once the user has agreed to the download.
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

/** Says why not, if it cannot. */
export function download(work: Work, name: string, bundled = work.files.size > 0): Remark | undefined {
  try {
    if (bundled) saveFile(makeBundle(work), fileNameFor(name, 'zip'));
    else saveFile(work.text, fileNameFor(name));
    return undefined;
  } catch (error) {
    if (error instanceof FormatError) return { tone: 'error', text: error.message };
    throw error;
  }
}
