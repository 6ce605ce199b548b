import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { publicData } from '../../data';

interface Expected {
  readonly rate: number;
  readonly channels: number;
  readonly frames: number;
  /** For each channel, to six figures. */
  readonly rms: readonly number[];
  readonly refuse?: true;
}

function listed(folder: string): { name: string; path: string; expected: Expected | undefined }[] {
  const table = JSON.parse(readFileSync(join(folder, 'audio-expected.json'), 'utf8')) as Record<
    string,
    Expected
  >;
  return Object.entries(table).map(([name, entry]) => ({
    name,
    path: join(folder, name),
    expected: entry.refuse ? undefined : entry,
  }));
}

/** Other people's files, with what ffmpeg and sox found in them. Nothing is expected of one that must be refused. */
export const publicSounds = publicData ? listed(publicData) : [];

export const rmsOf = (lane: Float32Array): number =>
  Math.sqrt(lane.reduce((sum, value) => sum + value * value, 0) / lane.length);
