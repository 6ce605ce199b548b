import { tagAt } from '../bytes';
import { ADTS } from './aac-config';
import { beginsRun, type Framed, type Framing } from './frame-runs';
import { MPEG } from './mpeg-frame';
import { bytesAt } from './scanner';
import type { Track, Warn } from './sound-file';

interface SoundFormat {
  readonly signature?: RegExp;
  readonly loadOpener: () => Promise<(file: Blob, warn: Warn) => Promise<Track>>;
}

/** A format that we read, with the file from where it begins; or the name of one that we do not. */
export type Recognition =
  | { readonly format: SoundFormat; readonly body: Blob }
  | { readonly foreign: string };

/** It has no signature, and is known by a run of frames. */
const MP3: SoundFormat = { loadOpener: async () => (await import('./mp3')).openMp3 };

/* oxlint-disable no-control-regex -- Every signature has a byte or a shape that a patch cannot have. */
const AAC: SoundFormat = {
  signature: /^\xff[\xf0\xf1\xf8\xf9]/,
  loadOpener: async () => (await import('./aac')).openAdts,
};
const SIGNED: readonly SoundFormat[] = [
  {
    signature: /^(RIFF|RIFX|RF64|BW64)(.{4}WAVE|(.{0,3}\0.{0,3})?$)/s,
    loadOpener: async () => (await import('./wave')).openWave,
  },
  { signature: /^FORM(.{4}AIF[FC]|\0.{0,6}$)/s, loadOpener: async () => (await import('./aiff')).openAiff },
  { signature: /^fLaC([\0\x80]|$)/, loadOpener: async () => (await import('./flac')).openFlac },
  { signature: /^OggS(\0|$)/, loadOpener: async () => (await import('./ogg')).openOgg },
  // The brands that are left out are pictures.
  {
    signature: /^\0.{3}(ftyp(?!avi|he[iv]|mif|msf|crx|jp[2x])|moov|mdat|wide)/s,
    loadOpener: async () => (await import('./mp4')).openMp4,
  },
  { signature: /^\x1a\x45\xdf\xa3/, loadOpener: async () => (await import('../video/sound')).openVideoSound },
  AAC,
];
const FOREIGN: readonly (readonly [RegExp, string])[] = [
  [/^#!AMR(-WB)?\n/, 'an AMR recording'],
  [/^\x30\x26\xb2\x75/, 'Windows Media'],
  [/^caff\0/, 'a Core Audio file'],
  [/^\.snd\0/, 'a Sun AU file'],
  [/^riff\x2e\x91/, 'a Wave64 file'],
  [/^wvpk.{3}\0/s, 'WavPack'],
  [/^MAC .\x0f/s, 'Monkey’s Audio'],
  [/^MThd\0/, 'a MIDI file, with notes and no sound'],
];
const ID3 = /^ID3[\x02-\x04]\0.[\0-\x7f]{4}/s;
/** These may hold an MP3 near their start, or bytes like one: zip, PNG and UTF-16. */
const NEVER_FRAMES = /^(PK|\x89PNG|\xff\xfe|\xfe\xff)/;
/* oxlint-enable no-control-regex */

const ID3_HEADER = 10;
const MAX_TAGS = 8;
/** Bytes that are searched for the first frames of MP3 or ADTS. One that was cut from a stream begins anywhere. */
const HEAD = 2 ** 14;
const SIGNATURE = 16;

export async function recognise(file: Blob): Promise<Recognition | undefined> {
  const start = await afterTags(file);
  const body = file.slice(start);
  const head = await bytesAt(body, 0, HEAD);
  const signature = tagAt(head, 0, SIGNATURE);
  const format = SIGNED.find((each) => each.signature?.test(signature));
  if (format) return { format, body };
  const foreign = FOREIGN.find(([pattern]) => pattern.test(signature))?.[1];
  if (foreign) return { foreign };
  const holds = (framing: Framing<Framed>): boolean =>
    !NEVER_FRAMES.test(signature) && head.some((_, at) => beginsRun(framing, head, at, at === 0));
  if (holds(MPEG)) return { format: MP3, body };
  if (holds(ADTS)) return { format: AAC, body };
  return start > 0 ? { format: MP3, body } : undefined;
}

/** Taggers put ID3v2 in front of any kind of file. */
async function afterTags(file: Blob): Promise<number> {
  let start = 0;
  for (let count = 0; count < MAX_TAGS; count++) {
    const header = await bytesAt(file, start, ID3_HEADER);
    if (!ID3.test(tagAt(header, 0, ID3_HEADER))) break;
    const footer = header[5]! & 0x10 ? ID3_HEADER : 0;
    start += ID3_HEADER + header.subarray(6).reduce((size, byte) => size * 128 + byte, 0) + footer;
  }
  return start;
}
