import { hasColour } from '../../formats/sound/sound-file';
import type { FileInfo } from './reader';

/** Seconds. A file shorter than this is timed in decimals. */
const BRIEF = 10;

const twoDigits = (count: number): string => String(Math.floor(count) % 60).padStart(2, '0');

/** A time in a file, written as that file's length needs. */
export function formatTime(seconds: number, length: number): string {
  if (length < BRIEF) return `${seconds.toFixed(length < 1 ? 3 : 1)} s`;
  const minutes =
    length < 3600 ? Math.floor(seconds / 60) : `${Math.floor(seconds / 3600)}:${twoDigits(seconds / 60)}`;
  return `${minutes}:${twoDigits(seconds)}`;
}

export function describe({ sampleRate, channels }: FileInfo): string {
  const layout = hasColour(channels)
    ? 'XY and RGB'
    : (['mono', 'stereo'][channels - 1] ?? `${channels} channels`);
  return `${sampleRate / 1000} kHz · ${layout}`;
}
