import type { Clip } from '../../graph/signal';
import { MAX_SOUND_SAMPLES } from '../files';
import { counted } from '../reader';
import { FormatError } from '../text';

export const samplesIn = ({ channels }: Clip): number => channels.length * channels[0]!.length;

export function checkRoom(samples: number, room: number): void {
  if (samples <= room) return;
  throw new FormatError(
    `With this file the patch holds ${counted(MAX_SOUND_SAMPLES - room + samples)} samples of sound, ` +
      `and the limit is ${counted(MAX_SOUND_SAMPLES)}: six minutes of stereo at 44.1 kHz.`,
  );
}
