// The events of a standard MIDI file. `midi-file` reads those of each track. It trusts what it is given and names
// no place, so the chunks are found here, and it is shown the bytes through a view that keeps it within them.
import { type MidiEvent, parseMidi } from 'midi-file';
import { tagAt, viewOf } from '../bytes';
import { counted } from '../reader';
import { FormatError } from '../text';

export type Division = { readonly ticksPerBeat: number } | { readonly ticksPerSecond: number };

export interface MidiTracks {
  readonly division: Division;
  readonly tracks: readonly (readonly MidiEvent[])[];
}

/** Bytes: a chunk's tag and size, and a whole header. */
const [CHUNK_HEAD, HEADER] = [8, 14];
const END_OF_TRACK = [0xff, 0x2f, 0];
/** Bytes of a text or a system message that are kept. Only the names of tracks are used. */
const LONGEST_TEXT = 256;

const damaged = (place: string, byte: number, cause: string): FormatError =>
  new FormatError(`${place} is damaged at byte ${counted(byte)}: ${cause}. Export the file again.`);

/** Where the header is. Windows wraps a file in a RIFF chunk, and old Macs put 128 bytes before it. */
function startOf(bytes: Uint8Array): number {
  const start = tagAt(bytes, 0, 4096).indexOf('MThd');
  if (start < 0) throw new FormatError('This is not a standard MIDI file: it does not begin with "MThd".');
  return start;
}

function divisionOf(word: number, byte: number): Division {
  const [frames, ticks] = [256 - (word >> 8), word & 0xff];
  if ((word < 0x8000 ? word : ticks) === 0)
    throw damaged('The header', byte, 'a beat or a frame has no ticks');
  // 29 stands for NTSC's rate.
  return word < 0x8000
    ? { ticksPerBeat: word }
    : { ticksPerSecond: (frames === 29 ? 30 / 1.001 : frames) * ticks };
}

export function readTracks(bytes: Uint8Array): MidiTracks {
  const [start, view] = [startOf(bytes), viewOf(bytes)];
  if (start + HEADER > bytes.length) throw damaged('The header', bytes.length, 'the file ends there');
  const [type, count] = [view.getUint16(start + 8), view.getUint16(start + 10)];
  if (type === 2)
    throw new FormatError(
      'This MIDI file is of type 2, which holds separate songs. Export it as type 0 or 1.',
    );
  if (type > 2) throw damaged('The header', start + 8, `there is no type ${type} of MIDI file`);
  const division = divisionOf(view.getUint16(start + 12), start + 12);

  const tracks: MidiEvent[][] = [];
  for (let at = start + CHUNK_HEAD + view.getUint32(start + 4); tracks.length < count;) {
    const place = `Track ${tracks.length + 1} of ${count}`;
    const body = at + CHUNK_HEAD;
    if (body > bytes.length) throw damaged(place, bytes.length, 'the file ends before it begins');
    const [tag, end] = [tagAt(bytes, at), body + view.getUint32(at + 4)];
    if (!/^[ -~]{4}$/.test(tag)) throw damaged(place, at, 'it does not begin with "MTrk"');
    if (end > bytes.length) throw damaged(place, bytes.length, 'the file ends before the track does');
    // The standard has a reader pass over chunks of other kinds.
    if (tag === 'MTrk') tracks.push(eventsOf(withoutPadding(bytes.subarray(body, end)), place, body));
    at = end;
  }
  return { division, tracks };
}

function withoutPadding(track: Uint8Array): Uint8Array {
  const end = track.findLastIndex((_, at) => END_OF_TRACK.every((byte, i) => track[at + i] === byte));
  return end < 0 ? track : track.subarray(0, end + END_OF_TRACK.length);
}

/** A file's header, for one track, and the tag of that track. Its size is not needed: see `eventsOf`. */
const ONE_TRACK = new TextEncoder().encode('MThd\0\0\0\x06\0\0\0\x01\0\x01MTrk\0\0\0\x01');

/** `offset` is where the track is in its file. */
function eventsOf(track: Uint8Array, place: string, offset: number): MidiEvent[] {
  let latest = 0;
  const cutShort = (): FormatError =>
    damaged(place, offset + latest, 'an event runs past the end of the track');
  const slice = (from: number, to: number): Uint8Array => {
    // A length that has overflowed is negative, and would send the parser back for ever.
    if (to < from || to > track.length) throw cutShort();
    return track.subarray(from, Math.min(to, from + LONGEST_TEXT));
  };
  const watched = new Proxy(track, {
    get(_, key) {
      if (key === 'length') return track.length;
      if (key === 'slice') return slice;
      if (Number(key) >= track.length) throw cutShort();
      return track[(latest = Number(key))];
    },
  });
  const file = {
    ...Object.fromEntries(ONE_TRACK.entries()),
    length: ONE_TRACK.length + 1,
    slice: (from: number, to: number) => (from === ONE_TRACK.length ? watched : ONE_TRACK.slice(from, to)),
  };
  try {
    return parseMidi(file).tracks[0]!;
  } catch (error) {
    if (typeof error !== 'string') throw error;
    const cause = error.startsWith('Expected')
      ? 'an event has the wrong length'
      : 'no kind of event begins so';
    throw damaged(place, offset + latest, cause);
  }
}
