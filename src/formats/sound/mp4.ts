// The sound of an M4A, MP4, MOV or 3GP file. mediabunny's reader follows only the start of the first edit, so it would
// play what an editor has trimmed away, and it does not know Apple Lossless.
import { tagAt } from '../bytes';
import { FormatError } from '../text';
import { aacTrack } from './aac';
import { readAacConfig } from './aac-config';
import { OutOfBits } from './bits';
import {
  afterDates,
  damaged,
  editsOf,
  Mp4Box,
  type Mp4Index,
  noIndex,
  readIndex,
  TrackPackets,
} from './mp4-boxes';
import { checkParts, excerpt, inSequence } from './parts';
import { CUT_SHORT, cutBefore, silence, type Track, unsupported, type Warn } from './sound-file';

const CODECS: Readonly<Record<string, string>> = {
  samr: 'AMR',
  sawb: 'AMR',
  'ac-3': 'AC-3',
  'ec-3': 'E-AC-3',
};
/** Opus, FLAC, MP3 and PCM, which are read as they are in Matroska. */
const AS_IN_MATROSKA = 'Opus fLaC .mp3 lpcm ipcm sowt twos in24 in32 fl32'.split(' ');
/** Seconds. A sound that is early by less than the first passes as in step (ITU-R BT.1359). The second is a video's limit. */
const [UNSEEN_WAIT, MAX_WAIT] = [0.045, 3600];
const PROTECTED = ['enca', 'drms', 'aavd'];
/** What a decoder's descriptor calls AAC: MPEG-4's, and MPEG-2's three profiles. */
const AAC_KINDS = [0x40, 0x66, 0x67, 0x68];
const MP3_KINDS = [0x69, 0x6b];
/** Bytes of a sample entry before its boxes, in each of QuickTime's versions. */
const ENTRY_FIELDS = [28, 44, 64];

/** From one time to another, in seconds of what is decoded. */
type Span = readonly [from: number, to: number];

export async function openMp4(file: Blob, warn: Warn): Promise<Track> {
  try {
    return await openTrack(file, await readIndex(file), warn);
  } catch (error) {
    throw error instanceof RangeError || error instanceof OutOfBits
      ? damaged('a part of its index is too short')
      : error;
  }
}

async function openTrack(file: Blob, { movie, fragments, cut }: Mp4Index, warn: Warn): Promise<Track> {
  if (!movie) throw noIndex();
  const trak = soundTrackOf(movie);
  const table = trak.need('mdia/minf/stbl');
  const [entry, ...later] = table.need('stsd').children(8);
  if (!entry) throw damaged('it does not say what its sound is');
  // Bytes 16 to 28 hold the channels, the bits and the rate.
  if (
    later.some(({ type, body }) => type !== entry.type || tagAt(body, 16, 12) !== tagAt(entry.body, 16, 12))
  )
    throw unsupported('an MP4 file whose sound changes its format midway');
  if (AS_IN_MATROSKA.includes(entry.type)) return (await import('../video/sound')).openVideoSound(file, warn);
  const open = await openerFor(entry);

  const packets = new TrackPackets(file.size);
  packets.addTable(table);
  const defaults = new Map(
    movie
      .find('mvex')
      ?.all('trex')
      .map((box) => [box.number(4), box]),
  );
  for (const [fragment, start] of fragments)
    packets.addFragment(fragment, start, afterDates(trak.need('tkhd')), defaults);
  if (cut || packets.cut) {
    if (packets.offsets.length === 0) throw cutBefore('MP4', 'samples');
    warn(CUT_SHORT);
  }
  if (packets.offsets.length === 0) throw new FormatError('This sound file has a header, but no samples.');

  const { track, packetLength } = await open(file, packets, warn);
  const timescale = afterDates(trak.need('mdia/mdhd'));
  if (timescale === 0) throw damaged('its sound has no unit of time');
  const frameAt = (seconds: number): number => Math.round(seconds * track.sampleRate);
  // The last packet is filled out, and its duration counts what was recorded.
  const last = packets.cut ? 0 : frameAt(packets.lastDuration / timescale);
  const end = Math.min(track.frames, (packets.offsets.length - 1) * packetLength + (last || packetLength));
  const spans = spansOf(movie, trak, timescale, end / track.sampleRate);
  checkParts(spans.length);
  const parts = spans.map(([from, to]) => excerpt(track, frameAt(from), Math.min(frameAt(to), end)));
  const wait = frameAt(waitOf(movie, trak));
  if (wait > 0)
    parts.unshift({
      ...track,
      frames: wait,
      read: (_, count) => Promise.resolve(silence(track.channels, count)),
    });
  return inSequence(parts, warn);
}

const tracksOf = (movie: Mp4Box, kind: 'soun' | 'vide'): Mp4Box[] =>
  movie.all('trak').filter((trak) => tagAt(trak.find('mdia/hdlr')?.body ?? new Uint8Array(), 8) === kind);

/** Seconds from the start of a video's picture to that of its sound, if that is long enough to show. */
function waitOf(movie: Mp4Box, trak: Mp4Box): number {
  const [picture] = tracksOf(movie, 'vide');
  const waiting = (each: Mp4Box): number => {
    const [first] = editsOf(movie, each);
    return first && first.from < 0 ? first.seconds : 0;
  };
  const wait = picture ? waiting(trak) - waiting(picture) : 0;
  return wait > UNSEEN_WAIT && wait < MAX_WAIT ? wait : 0;
}

/** The first that is turned on. A phone's video may have a second, for spatial sound. */
function soundTrackOf(movie: Mp4Box): Mp4Box {
  const tracks = tracksOf(movie, 'soun');
  const track = tracks.find((trak) => trak.need('tkhd').number(0) & 1) ?? tracks[0];
  if (!track) throw new FormatError('This is an MP4 file with no sound in it.');
  return track;
}

type Open = (
  file: Blob,
  packets: TrackPackets,
  warn: Warn,
) => Promise<{ track: Track; packetLength: number }>;

async function openerFor(entry: Mp4Box): Promise<Open> {
  const { type, fields } = entry;
  if (PROTECTED.includes(type))
    throw new FormatError('This file is copy-protected, so only the app that it came from can play it.');
  const inside = new Mp4Box(type, entry.body.subarray(ENTRY_FIELDS[fields.getUint16(8)] ?? ENTRY_FIELDS[0]));
  // QuickTime wraps the decoder's box in another.
  const boxes = inside.find('wave') ?? inside;
  if (type === 'alac') {
    const { alacTrack } = await import('./alac');
    return (file, packets, warn) => alacTrack(file, boxes.need('alac').body.subarray(4), packets, warn);
  }
  if (type !== 'mp4a')
    throw unsupported(
      `an MP4 file with its sound in ${CODECS[type] ?? `the format ${JSON.stringify(type)}`}`,
    );
  const config = aacConfigIn(boxes.need('esds'));
  const format = readAacConfig(config);
  return async (file, { offsets, sizes }, warn) => {
    const track = await aacTrack(
      file,
      { format, config, statedRate: fields.getUint16(24), offsets, sizes },
      warn,
    );
    return { track, packetLength: track.frames / offsets.length };
  };
}

/** Three descriptors, each inside the one before (ISO 14496-1, 7.2.6). Each opens with a tag, and a length in bytes of seven bits. */
function aacConfigIn({ body, fields }: Mp4Box): Uint8Array {
  let at = 4;
  const byte = (): number => fields.getUint8(at++);
  const enter = (tag: number): number => {
    if (byte() !== tag) throw damaged('it does not say how its sound is coded');
    let [length, next] = [0, 0x80];
    while (next & 0x80) length = length * 128 + ((next = byte()) & 0x7f);
    return length;
  };
  enter(3);
  at += 2;
  const flags = byte();
  if (flags & 0x80) at += 2;
  if (flags & 0x40) at += 1 + fields.getUint8(at);
  if (flags & 0x20) at += 2;
  enter(4);
  const kind = byte();
  if (!AAC_KINDS.includes(kind))
    throw unsupported(
      `an MP4 file with its sound in ${MP3_KINDS.includes(kind) ? 'MP3' : `the format 0x${kind.toString(16)}`}`,
    );
  at += 12;
  const length = enter(5);
  return body.slice(at, at + length);
}

/** What is to be heard: all but the encoder's delay and padding, and whatever an editor has trimmed. */
function spansOf(movie: Mp4Box, trak: Mp4Box, timescale: number, end: number): Span[] {
  const spans: Span[] = [];
  const tick = 1 / afterDates(movie.need('mvhd'));
  for (const edit of editsOf(movie, trak)) {
    const from = edit.from / timescale;
    const to = from + (edit.seconds || Infinity);
    // A length is rounded to the movie's units, which are often milliseconds.
    if (from >= 0) spans.push([from, Math.abs(end - to) < tick ? end : to]);
  }
  if (spans.length > 1 || (spans[0]?.[0] ?? 0) > 0) return spans;
  const [, delay = 0, , length = 0] = gaplessNoteOf(movie);
  if (delay > 0 && delay / timescale < end)
    return [[delay / timescale, (delay + (length || Infinity)) / timescale]];
  return [spans[0] ?? [0, end]];
}

/** Apple's encoders write a tag of hexadecimal numbers: 0, the delay, the padding and the length. */
function gaplessNoteOf(movie: Mp4Box): number[] {
  const tags = movie.find('udta/meta')?.all('ilst', 4)[0]?.all('----') ?? [];
  const textOf = (tag: Mp4Box | undefined, type: string, at: number): string =>
    tagAt(tag?.find(type)?.body ?? new Uint8Array(), at, 64);
  const note = tags.find((tag) => textOf(tag, 'name', 4) === 'iTunSMPB');
  return (textOf(note, 'data', 8).match(/[\da-f]+/gi) ?? []).map((digits) => parseInt(digits, 16));
}
