// A standard MIDI file as notes, timed in beats.
import type { MidiEvent } from 'midi-file';
import type { Song, SongNote, SongTrack } from '../../library/instruments/song';
import { checkSize, type Reader } from '../reader';
import { decodeText, FormatError } from '../text';
import { type MidiTracks, readTracks } from './tracks';

const MAX_MEGABYTES = 1;
/** Microseconds in a beat of a file that gives no tempo. */
const DEFAULT_TEMPO = 500_000;
const [SUSTAIN, ALL_SOUND_OFF, RESET_CONTROLLERS, ALL_NOTES_OFF] = [64, 120, 121, 123];
/** Beats. A file that runs less than this into a bar ends before that bar. */
const OVERHANG = 1 / 16;

interface Timed {
  readonly event: MidiEvent;
  /** Counted from 0. */
  readonly track: number;
  readonly beat: number;
}

type OpenNote = Omit<SongNote, 'end'> & { end: number };

export const readMidi: Reader<Song> = (bytes) => {
  checkSize(bytes, MAX_MEGABYTES, 'a MIDI file');
  const file = readTracks(bytes);
  const events = inOrder(file);
  const tracks = file.tracks.map((track) => ({ name: nameOf(track), notes: [] as OpenNote[] }));
  const keyboard = new Keyboard();
  for (const timed of events) keyboard.take(timed, tracks[timed.track]!.notes);

  const signature = events.map(({ event }) => event).find((event) => event.type === 'timeSignature');
  const bar =
    signature && signature.denominator > 0 ? (4 * signature.numerator) / signature.denominator || 4 : 4;
  const last = events.at(-1)?.beat ?? 0;
  const begun = events.findLast(({ event }) => event.type === 'noteOn')?.beat ?? 0;
  const beats = bar * Math.max(Math.ceil((last - OVERHANG) / bar), Math.floor(begun / bar) + 1);
  keyboard.finish();
  for (const { notes } of tracks) for (const note of notes) note.end = Math.min(note.end, beats);
  return { contents: { tracks: tracks satisfies SongTrack[], beats }, warnings: [] };
};

/** The events of all the tracks. A pedal holds the notes of its channel, whichever track they are in. */
function inOrder({ division, tracks }: MidiTracks): Timed[] {
  const tempo =
    tracks.flat().find((event) => event.type === 'setTempo')?.microsecondsPerBeat || DEFAULT_TEMPO;
  const ticksPerBeat =
    'ticksPerBeat' in division ? division.ticksPerBeat : (division.ticksPerSecond * tempo) / 1e6;
  return tracks
    .flatMap((events, track) => {
      let ticks = 0;
      return events.map((event) => {
        const fault = faultIn(event);
        if (fault) {
          const place = `Track ${track + 1} of ${tracks.length} is damaged at beat ${Math.floor(ticks / ticksPerBeat)}`;
          throw new FormatError(`${place}: ${fault}. Export the file again.`);
        }
        return { event, track, beat: (ticks += event.deltaTime) / ticksPerBeat };
      });
    })
    .sort((one, other) => one.beat - other.beat);
}

function faultIn(event: MidiEvent): string | undefined {
  if (event.deltaTime < 0 || event.deltaTime >= 2 ** 28) return 'a wait is longer than a MIDI file can hold';
  const isNote = event.type === 'noteOn' || event.type === 'noteOff';
  return isNote && Math.max(event.noteNumber, event.velocity) > 127
    ? 'a note or its velocity is over 127'
    : undefined;
}

/** The standard names no encoding, so it is found as a text file's is. */
function nameOf(events: readonly MidiEvent[]): string {
  const name = events.find((event) => event.type === 'trackName')?.text ?? '';
  const bytes = Uint8Array.from(name.replaceAll('\0', ''), (letter) => letter.charCodeAt(0));
  return bytes[0]! >= 0xfe ? '' : decodeText(bytes).trim();
}

/** Pairs the start of each note with its end. */
class Keyboard {
  /** For each channel: the keys that are down, by track and pitch, and the notes that the pedal holds, by pitch. */
  private readonly channels = Array.from({ length: 16 }, () => ({
    down: new Map<number, { notes: OpenNote[]; released: number }>(),
    sustained: new Map<number, OpenNote[]>(),
    pedal: false,
  }));

  /** Some programs end no drum's note. A note that was never ended lasts until its key is next struck, or for ever. */
  finish(): void {
    for (const { notes, released } of this.channels.flatMap(({ down }) => [...down.values()]))
      for (let i = released; i + 1 < notes.length; i++) notes[i]!.end = notes[i + 1]!.start;
  }

  take({ event, track, beat }: Timed, notes: OpenNote[]): void {
    if (event.type !== 'noteOn' && event.type !== 'noteOff' && event.type !== 'controller') return;
    const channel = this.channels[event.channel]!;
    const { down, sustained } = channel;
    const release = (note: OpenNote): void => {
      if (!channel.pedal) note.end = beat;
      else if (!sustained.get(note.pitch)?.push(note)) sustained.set(note.pitch, [note]);
    };
    const damp = (pitch: number): void => {
      for (const note of sustained.get(pitch) ?? []) note.end = beat;
      sustained.delete(pitch);
    };

    if (event.type === 'controller') {
      const { controllerType: number, value } = event;
      if (number === SUSTAIN) channel.pedal = value >= 64;
      if (number === RESET_CONTROLLERS) channel.pedal = false;
      if (number === ALL_NOTES_OFF || number === ALL_SOUND_OFF) {
        for (const key of down.values()) key.notes.slice(key.released).forEach(release);
        down.clear();
      }
      if (!channel.pedal || number === ALL_SOUND_OFF) [...sustained.keys()].forEach(damp);
      return;
    }
    const { noteNumber: pitch, velocity } = event;
    const id = 128 * track + pitch;
    const key = down.get(id) ?? down.set(id, { notes: [], released: 0 }).get(id)!;
    if (event.type === 'noteOff') {
      // Of two that overlap at one pitch, the first to begin is the first to end.
      if (key.released < key.notes.length) release(key.notes[key.released++]!);
      return;
    }
    // A string that is struck again does not sound twice.
    damp(pitch);
    const note = { start: beat, end: Infinity, pitch, velocity: velocity / 127, channel: event.channel + 1 };
    key.notes.push(note);
    notes.push(note);
  }
}
