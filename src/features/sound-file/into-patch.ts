import type { Patch } from '../../build/live-patch';
import { withLines } from '../../document/appending';
import { filesNamed, MAX_SOUND_SAMPLES } from '../../formats/files';
import type { Facts } from './protocol';

/** Bytes. A patch holds its files whole, and stores them with itself. */
const MAX_SIZE = 4 * MAX_SOUND_SAMPLES;

export const fitsInPatch = (file: Blob, { frames, channels }: Facts): boolean =>
  frames * channels <= MAX_SOUND_SAMPLES && file.size <= MAX_SIZE;

/** Gives the patch the file, and a line that plays it unless it names the file already. */
export async function putInPatch(
  file: File,
  patch: Pick<Patch, 'text' | 'attach' | 'adjust'>,
): Promise<void> {
  const bytes = new Uint8Array(await file.arrayBuffer());
  const name = file.name.replace(/[\p{Cc}"\\]/gu, '_');
  patch.attach(name, bytes);
  const text = patch.text.peek();
  if (filesNamed(text, new Map([[name, bytes]])).size > 0) return;
  patch.adjust(withLines(text, [`audio("${name}")`]));
}
