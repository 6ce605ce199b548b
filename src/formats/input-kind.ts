// What to do with a file that comes by itself: the command's input, or one that is dropped on the page.
import { isZip, partOf, tagAt } from './bytes';
import { beginsAsSound, drawingFormatOf, findFormat, formatOf } from './recognise';
import type { FormatName } from './records';
import { beginsAsPatch, hasCalls, HEAD_BYTES, isJson, stlSizeOf } from './sniff';
import { isSound } from './sound';
import { textAtStart } from './text';
import { tracksIn } from './video/recognise';

/** A `patch` is whatever is of no other kind, so it may still turn out not to be text. */
export type InputKind = FormatName | 'zip' | 'patch';

/** Bytes of the largest model. */
const MAX_MODEL = 128e6;
/** Where a zip file has the name of its first file, and bytes that hold most names. */
const [FIRST_NAME, NAME] = [30, 256];

const startOf = (file: Blob, count = HEAD_BYTES): Promise<Uint8Array> => partOf(file, 0, count);

/** From a file's content, or failing that from its name. Rejects with FormatError if it is of a kind that cannot be read. */
export async function inputKindOf(file: Blob, name: string): Promise<InputKind> {
  const head = await startOf(file);
  if (beginsAsPatch(head)) return 'patch';
  const format = formatOf(isJson(head) ? await startOf(file, MAX_MODEL) : head, file.size);
  // The lines of an OBJ file are not far from those of a patch with mistakes in it.
  if (format) return format === 'obj' && /\.xy$/i.test(name) ? 'patch' : format;
  if (isZip(head) && tagAt(head, FIRST_NAME, NAME).includes('.xy')) return 'zip';

  await (await import('./unreadable')).refuseUnreadable(file, name);
  if (isZip(head)) return 'zip';
  // A video that has sound is played, since that sound may be a figure.
  const tracks = await tracksIn(file);
  if (tracks?.picture && !tracks.sound) return 'video';
  const text = textAtStart(head);
  const named = findFormat(({ matches, ending }) => matches && ending?.test(name));
  if (named && !hasCalls(text ?? '')) return named;
  return text === undefined && (await isSound(file)) ? 'sound' : 'patch';
}

/** Rejects with FormatError if a file that is given to be played is plainly something else. */
export async function checkSound(file: Blob, name: string): Promise<void> {
  // The player has its own words for a file that has gone.
  const head = await startOf(file).catch(() => undefined);
  if (head && !beginsAsSound(head))
    await (await import('./unreadable')).refuseUnreadable(file, name, 'sound');
}

/** Whether what a pipe has brought so far is the start of a file that is of use only whole. */
export async function needsTheRest(start: Blob): Promise<boolean> {
  const head = await startOf(start);
  const stlSize = stlSizeOf(head);
  if (isJson(head) || isZip(head) || (stlSize >= start.size && stlSize <= MAX_MODEL)) return true;
  return drawingFormatOf(head) !== undefined || isSound(start);
}
