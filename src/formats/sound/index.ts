import { FormatError } from '../text';
import { recognise } from './recognise';
import { bytesAt } from './scanner';
import { type SoundFile, soundFile, unsupported } from './sound-file';

export { toSamples, viewOf, type Wiring } from './sound-file';
export type { SoundFile } from './sound-file';

const READABLE = 'WAV, AIFF, FLAC, MP3, M4A, AAC or Ogg';

/** Whether a file is sound, by its content. It may be of a kind that `openSound` can only name. */
export const isSound = async (file: Blob): Promise<boolean> => (await recognise(file)) !== undefined;

/** Rejects with FormatError if a file is sound of a kind that cannot be read. It looks only at the start. */
export async function refuseForeignSound(file: Blob): Promise<void> {
  const found = await recognise(file);
  if (found && 'foreign' in found) throw unsupported(found.foreign);
}

/** Rejects with FormatError. */
export async function openSound(file: Blob): Promise<SoundFile> {
  const found = await recognise(file);
  if (!found) throw new FormatError(await whatItIs(file));
  if ('foreign' in found) throw unsupported(found.foreign);
  const open = await found.format.loadOpener();
  return soundFile((warn) => open(found.body, warn));
}

async function whatItIs(file: Blob): Promise<string> {
  if (file.size === 0) return 'This file is empty.';
  const head = await bytesAt(file, 0, 512);
  const marked = head[0]! + head[1]! === 0xff + 0xfe;
  const text = marked || head.every((byte) => byte >= 32 || (byte >= 9 && byte <= 13));
  return `This is ${text ? 'text, not sound' : 'not a sound file'}. A sound file is ${READABLE}.`;
}
