import type { OpenDocument } from '../../document/document';
import { filesNamed, MAX_SOUND_SAMPLES } from '../../formats/files';
import type { FileInfo } from './reader';

/** Bytes. A patch holds its files whole, and stores them with itself. */
const MAX_SIZE = 4 * MAX_SOUND_SAMPLES;

export const fitsInPatch = (file: Blob, { frames, channels }: FileInfo): boolean =>
  frames * channels <= MAX_SOUND_SAMPLES && file.size <= MAX_SIZE;

/** Gives the patch the file, and a line that plays it unless it names the file already. */
export async function putInPatch(file: File, doc: OpenDocument): Promise<void> {
  const name = file.name.replace(/[\p{Cc}"\\]/gu, '_');
  const files = new Map([[name, new Uint8Array(await file.arrayBuffer())]]);
  const { addDrawing } = await import('../../editor/controls/add-drawing');
  const text = doc.text.peek();
  const edits = filesNamed(text, files).size > 0 ? [] : addDrawing(text, [`audio("${name}")`]);
  doc.change({ origin: 'tool', files, edits });
}
