// Some of the notes of a MIDI file, as a pattern.
import { CompileError } from '../../syntax/diagnostic';
import type { Context } from '../builtin';
import { looped } from '../pattern/listing';
import type { Pattern, PatternEvent, Step } from '../pattern/pattern';
import { pitchOf } from '../pattern/pitch';
import { noteEvent } from '../pattern/values';
import type { Song, SongNote, SongTrack } from './song';

/** Which notes are wanted. A track's number counts from 1. */
export interface Part {
  readonly track: number | string | undefined;
  readonly channel: number | undefined;
}

/** The channel that General MIDI keeps for percussion. */
const PERCUSSION = 10;
const BEATS_IN_BAR = 4;
/** Beats. A drum's note may end as it begins. */
const SHORTEST = 1 / 64;
const MAX_NOTES = 10_000;
const MOST_LISTED = 12;

/** The MIDI number of a note from a file, with what has been added to it. */
export const keyOf = ({ text, added }: Step): number => pitchOf(text)! + added;

function tracksCalled({ tracks }: Song, track: Part['track'], { spanOf }: Context): readonly SongTrack[] {
  if (track === undefined) return tracks;
  const plain = (name: string): string => name.trim().normalize().toLowerCase();
  const found = tracks.filter(({ name }, i) =>
    typeof track === 'number' ? i + 1 === track : plain(name) === plain(track),
  );
  if (found.some(({ notes }) => notes.length > 0)) return found;

  const all = tracks.flatMap(({ name, notes }, i) =>
    notes.length > 0 ? `${i + 1}${name && ` "${name}"`}` : [],
  );
  const listed = `${all.slice(0, MOST_LISTED).join(', ')}${all.length > MOST_LISTED ? ' and more' : ''}`;
  const shown = typeof track === 'number' ? track : `"${track}"`;
  const fault = found.length > 0 ? `Track ${shown} has no notes.` : `This file has no track ${shown}.`;
  throw new CompileError(spanOf('track'), `${fault} Those with notes are ${listed}.`);
}

function notesOf(song: Song, { track, channel }: Part, context: Context): SongNote[] {
  if (song.tracks.every(({ notes }) => notes.length === 0))
    throw new CompileError(context.spanOf('file'), 'This MIDI file has no notes in it.');
  const all = tracksCalled(song, track, context).flatMap(({ notes }) => notes);
  const notes = all.filter((note) => channel === undefined || note.channel === channel);
  if (notes.length === 0) {
    const used = [...new Set(all.map((note) => note.channel))].sort((p, q) => p - q);
    throw new CompileError(
      context.spanOf('channel'),
      `There are no notes on channel ${channel!}. Those with notes are ${used.join(', ')}.`,
    );
  }
  if (notes.length <= MAX_NOTES) return notes;
  const [has, allowed] = [notes.length, MAX_NOTES].map((count) => count.toLocaleString('en'));
  throw new CompileError(
    context.span,
    `This has ${has!} notes, and the limit is ${allowed!}. Choose a track or a channel, or shorten the file.`,
  );
}

/** It starts again at the end of the song, so all the parts of one song stay together. */
export function patternOfSong(song: Song, part: Part, context: Context): Pattern {
  const notes = notesOf(song, part, context);
  // A part that was asked for, and is all of one kind, is played by whatever it is given to.
  const isAsked = part.track !== undefined || part.channel !== undefined;
  const isEither = isAsked && new Set(notes.map(({ channel }) => channel === PERCUSSION)).size === 1;
  const place = context.spanOf('file');
  const events = notes.map(({ start, end, pitch, velocity, channel }, key): PatternEvent => {
    const [from, to] = [start / BEATS_IN_BAR, Math.max(end, start + SHORTEST) / BEATS_IN_BAR];
    const midi = isEither ? 'either' : channel === PERCUSSION ? 'percussion' : 'pitched';
    return { ...noteEvent(pitch, place), begin: from, end: to, from, to, lit: [], velocity, key, midi };
  });
  return looped(events, song.beats / BEATS_IN_BAR);
}
