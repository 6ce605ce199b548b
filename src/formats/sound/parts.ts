// Tracks that are made of other tracks: a file that changes its format midway, or one that was trimmed in an editor.
import { Resampler } from '../../engine/resampler';
import { FormatError } from '../text';
import { checkLayout, silence, type Track, type Warn } from './sound-file';

const MAX_PARTS = 1000;

export type SoundLayout = Pick<Track, 'sampleRate' | 'channels'>;

export const sameLayout = (first: SoundLayout, second: SoundLayout): boolean =>
  first.sampleRate === second.sampleRate && first.channels === second.channels;

export function checkParts(count: number): void {
  if (count > MAX_PARTS)
    throw new FormatError(`This file is in more than ${MAX_PARTS} parts, which is the limit.`);
}

const described = ({ sampleRate, channels }: SoundLayout): string =>
  `${['mono', 'stereo'][channels - 1] ?? `${channels} channels`} at ${sampleRate / 1000} kHz`;

/** The frames from `from` up to `to`, as far as the track has them. */
export const excerpt = (track: Track, from: number, to: number): Track => ({
  ...track,
  frames: Math.max(0, Math.min(to, track.frames) - from),
  read: (start, count) => track.read(from + start, count),
});

export function atRate(track: Track, sampleRate: number): Track {
  if (track.sampleRate === sampleRate) return track;
  const resampler = new Resampler(track.sampleRate, sampleRate);
  const placeOf = (frame: number): number => Math.floor((frame * track.sampleRate) / sampleRate);
  async function read(start: number, count: number): Promise<Float32Array[]> {
    const origin = Math.max(0, placeOf(start) - resampler.reach);
    const end = Math.min(track.frames, placeOf(start + count) + resampler.reach + 1);
    return (await track.read(origin, end - origin)).map((source) => {
      const lane = new Float32Array(count);
      Object.assign(resampler, { origin, position: start }).fill(source, lane);
      return lane;
    });
  }
  return { ...track, sampleRate, frames: Math.round((track.frames * sampleRate) / track.sampleRate), read };
}

/**
 * Tracks end to end, at the highest rate and with the most channels that any has, so that nothing is lost. Mono fills
 * the first two channels, and any other that a part lacks is silent.
 */
export function inSequence(tracks: readonly Track[], warn: Warn): Track {
  checkParts(tracks.length);
  tracks.forEach(checkLayout);
  const sounding = tracks.filter(({ frames }) => frames > 0);
  if (sounding.length < 2) return sounding[0] ?? tracks[0]!;
  const sampleRate = Math.max(...sounding.map((track) => track.sampleRate));
  const channels = Math.max(...sounding.map((track) => track.channels));
  let frames = 0;
  const parts = sounding.map((given) => {
    const track = atRate(given, sampleRate);
    return { track, first: frames, end: (frames += track.frames) };
  });
  const change = sounding.findIndex((track) => !sameLayout(track, sounding[0]!));
  if (change > 0) {
    warn(
      `The file changes from ${described(sounding[0]!)} to ${described(sounding[change]!)} after ` +
        `${(parts[change]!.first / sampleRate).toFixed(2)} s. All of it plays as ${described({ sampleRate, channels })}.`,
    );
  }

  /** The parts that may be holding decoded samples, the latest last. Two readers may each be in one. */
  let recent: Track[] = [];
  async function read(start: number, count: number): Promise<Float32Array[]> {
    const lanes = silence(channels, count);
    for (const { track, first, end } of parts) {
      const [from, to] = [Math.max(start, first), Math.min(start + count, end)];
      if (from >= to) continue;
      recent = [...recent.filter((each) => each !== track), track];
      if (recent.length > 2) recent.shift()!.close?.();
      const source = await track.read(from - first, to - from);
      (source.length === 1 ? [source[0]!, source[0]!] : source).forEach((lane, i) =>
        lanes[i]?.set(lane, from - start),
      );
    }
    return lanes;
  }
  return { sampleRate, channels, frames, read, close: () => recent.forEach((track) => track.close?.()) };
}
