import type { Samples } from '../../engine/engine';
import { FormatError } from '../text';

/** A sound file that is read a piece at a time. */
export interface SoundFile {
  readonly sampleRate: number;
  readonly channels: number;
  readonly frames: number;
  /** What was wrong with the file and was made good. Reading may add to it. */
  readonly warnings: readonly string[];
  /** An array for each channel, shorter than `count` only at the end. Rejects with FormatError. */
  read(start: number, count: number): Promise<Float32Array[]>;
  /** Frees what has been decoded. */
  close(): void;
}

/** What the reader of one format gives. It is asked only for frames that it has, and at least one. */
export type Track = Omit<SoundFile, 'warnings' | 'close'> & Partial<Pick<SoundFile, 'close'>>;

/** Reports something that was made good. The same words count once. */
export type Warn = (warning: string) => void;

const MAX_CHANNELS = 64;
/** Hertz. */
const RATES = { least: 1000, most: 768_000 };

export const CUT_SHORT = 'The file is cut short, so it plays as far as it goes.';
export const DAMAGED = 'Part of the file is damaged, and plays as silence.';
const NOT_FINITE = 'Some samples are NaN or infinite, and play as 0.';

export const unsupported = (kind: string): FormatError =>
  new FormatError(`This is ${kind}, which cannot be read. Convert it to FLAC or to plain WAV.`);

export const cutBefore = (format: string, part: string): FormatError =>
  new FormatError(`This ${format} file is cut short: it ends before its ${part}.`);

export function checkLayout({ sampleRate, channels }: Pick<Track, 'sampleRate' | 'channels'>): void {
  if (!(channels >= 1 && channels <= MAX_CHANNELS))
    throw new FormatError(`The header gives ${channels} channels, but there must be 1 to ${MAX_CHANNELS}.`);
  if (!(sampleRate >= RATES.least && sampleRate <= RATES.most)) {
    throw new FormatError(
      `The header gives a sample rate of ${sampleRate} Hz, but it must be from ${RATES.least} to ${RATES.most}.`,
    );
  }
}

export const silence = (channels: number, frames: number): Float32Array[] =>
  Array.from({ length: channels }, () => new Float32Array(frames));

/** Opens a track, and gives it what every format has in common: bounds, finite samples and warnings. */
export async function soundFile(open: (warn: Warn) => Promise<Track>): Promise<SoundFile> {
  const warnings: string[] = [];
  const warn: Warn = (warning) => {
    if (!warnings.includes(warning)) warnings.push(warning);
  };
  const track = await open(warn);
  const { sampleRate, channels, frames } = track;
  checkLayout(track);
  if (frames < 1) throw new FormatError('This sound file has a header, but no samples.');

  async function read(start: number, count: number): Promise<Float32Array[]> {
    const length = Math.min(count, frames - start);
    if (length < 1) return silence(channels, 0);
    const lanes = await track.read(start, length);
    for (const lane of lanes) if (zeroNonFinite(lane)) warn(NOT_FINITE);
    return lanes;
  }
  return { sampleRate, channels, frames, warnings, read, close: () => track.close?.() };
}

function zeroNonFinite(lane: Float32Array): boolean {
  let found = false;
  for (let i = 0; i < lane.length; i++) {
    if (Number.isFinite(lane[i])) continue;
    lane[i] = 0;
    found = true;
  }
  return found;
}

/** Pieces end to end. A piece that has too few channels lends its first to the rest. */
export function concatenated(pieces: readonly (readonly Float32Array[])[], channels: number): Float32Array[] {
  const sounding = pieces.filter((piece) => piece.length > 0);
  const lanes = silence(
    channels,
    sounding.reduce((sum, [first]) => sum + first!.length, 0),
  );
  let at = 0;
  for (const piece of sounding) {
    lanes.forEach((lane, channel) => lane.set(piece[channel] ?? piece[0]!, at));
    at += piece[0]!.length;
  }
  return lanes;
}

export interface Wiring {
  /** A third channel may as well be depth, or a centre speaker, so it is brightness only when asked. */
  readonly thirdIsBrightness?: boolean;
}

/** X, Y, red, green and blue. */
const COLOURED = 5;

export const viewOf = (channels: number): 'time' | 'xy' => (channels === 1 ? 'time' : 'xy');

export const mayHaveBrightness = (channels: number): boolean => channels > 2 && channels < COLOURED;

export const hasColour = (channels: number): boolean => channels === COLOURED;

const unit = (lane: Float32Array): Float32Array => lane.map((value) => Math.min(Math.max(value, 0), 1));

/** A file's channels as the beam's. Mono is both X and Y, as a patch that gives a number is. */
export function toSamples(channels: readonly Float32Array[], { thirdIsBrightness }: Wiring = {}): Samples {
  const x = channels[0]!;
  const y = channels[1] ?? x;
  const dimmed = thirdIsBrightness && mayHaveBrightness(channels.length);
  const brightness = dimmed ? unit(channels[2]!) : new Float32Array(x.length).fill(1);
  if (!hasColour(channels.length)) return { x, y, brightness };
  return { x, y, brightness, r: unit(channels[2]!), g: unit(channels[3]!), b: unit(channels[4]!) };
}
