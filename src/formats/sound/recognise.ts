import { tagAt } from '../bytes';
import { ADTS } from './aac-config';
import { beginsRun, type Framed, type Framing } from './frame-runs';
import { MPEG } from './mpeg-frame';
import { bytesAt } from './scanner';

export type Format = 'wave' | 'aiff' | 'flac' | 'ogg' | 'mp3' | 'mp4' | 'adts';

/** A format that we read, with the file from where it begins; or the name of one that we do not. */
export type Recognition = { readonly format: Format; readonly body: Blob } | { readonly foreign: string };

/* oxlint-disable no-control-regex -- Every signature has a byte or a shape that a patch cannot have. */
const SIGNATURES: readonly (readonly [RegExp, Format])[] = [
  [/^(RIFF|RIFX|RF64|BW64)(.{4}WAVE|(.{0,3}\0.{0,3})?$)/s, 'wave'],
  [/^FORM(.{4}AIF[FC]|\0.{0,6}$)/s, 'aiff'],
  [/^fLaC([\0\x80]|$)/, 'flac'],
  [/^OggS(\0|$)/, 'ogg'],
  // The brands that are left out are pictures.
  [/^\0.{3}(ftyp(?!avi|he[iv]|mif|msf|crx|jp[2x])|moov|mdat|wide)/s, 'mp4'],
  [/^\xff[\xf0\xf1\xf8\xf9]/, 'adts'],
];
const FOREIGN: readonly (readonly [RegExp, string])[] = [
  [/^#!AMR(-WB)?\n/, 'an AMR recording'],
  [/^\x30\x26\xb2\x75/, 'Windows Media'],
  [/^\x1a\x45\xdf\xa3/, 'a WebM or Matroska file'],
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
  const format = SIGNATURES.find(([pattern]) => pattern.test(signature))?.[1];
  if (format) return { format, body };
  const foreign = FOREIGN.find(([pattern]) => pattern.test(signature))?.[1];
  if (foreign) return { foreign };
  const holds = (framing: Framing<Framed>): boolean =>
    !NEVER_FRAMES.test(signature) && head.some((_, at) => beginsRun(framing, head, at, at === 0));
  if (holds(MPEG)) return { format: 'mp3', body };
  if (holds(ADTS)) return { format: 'adts', body };
  return start > 0 ? { format: 'mp3', body } : undefined;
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
