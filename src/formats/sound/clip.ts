import type { Opened } from '../../compiler/builder';
import type { Clip } from '../../graph/signal';
import { blobOf } from '../blobs';
import type { Reader } from '../reader';
import { FormatError } from '../text';
import { openSound } from '.';
import { NoDecoder } from './codec';
import { checkRoom } from './room';

/** A whole sound file, for a patch. */
export const readClip: Reader<Clip> = async (bytes, { room, decodeWhole }) => {
  const file = blobOf(bytes);
  try {
    return await readAll(file, room);
  } catch (error) {
    if (!(error instanceof NoDecoder && decodeWhole)) throw error;
    return readAll(await decodeWhole(file, error.codec), room);
  }
};

async function readAll(file: Blob, room: number): Promise<Opened<Clip>> {
  const sound = await openSound(file);
  try {
    checkRoom(sound.frames * sound.channels, room);
    const channels = await sound.read(0, sound.frames);
    if (!channels[0]?.length) throw new FormatError('It has no samples in it.');
    return { contents: { sampleRate: sound.sampleRate, channels }, warnings: sound.warnings };
  } finally {
    sound.close();
  }
}
