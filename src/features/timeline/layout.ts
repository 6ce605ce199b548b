// Where everything on the timeline goes. Places are in bars, from 0.
import type { Loaded } from '../../build/live-patch';
import type { Arrangement, KeyTrack } from '../../graph/timeline';
import type { Span } from '../../syntax/diagnostic';
import { outlineOf } from '../../syntax/outline';
import { callAt, sectionNames, type WrittenCall } from './source';

export const BEATS_IN_BAR = 4;
/** Of sections, and of keys. What does not fit in so many rows is not drawn, and nor is a longer list of keys. */
const MOST_ROWS = 8;
const MOST_KEYS = 256;

export interface Extent {
  readonly from: number;
  readonly to: number;
}

export interface Section extends Extent {
  readonly track: SectionTrack;
  readonly index: number;
  readonly name: string;
}

interface Track extends Extent {
  /** It lasts through most edits: the definition that the call is in, and how many such came before. */
  readonly id: string;
}

export interface SectionTrack extends Track {
  readonly arrangement: Arrangement;
  /** Those that are ever played. */
  readonly sections: readonly Section[];
}

export interface KeysTrack extends Track {
  readonly keys: KeyTrack;
  readonly name: string;
  readonly bars: readonly number[];
}

export interface Layout {
  readonly tracks: readonly SectionTrack[];
  readonly sectionRows: readonly (readonly SectionTrack[])[];
  readonly keyRows: readonly (readonly KeysTrack[])[];
  readonly length: number;
  /** Whether the playhead goes round at `length`. Otherwise it rests there. */
  readonly wraps: boolean;
  /** Where the piece is over, if it ever is. */
  readonly end: number | undefined;
  readonly bpm: number | undefined;
}

export function layoutOf({ text, program: { timeline } }: Loaded): Layout | undefined {
  if (!timeline) return undefined;
  const outline = outlineOf(text);
  const counts = new Map<string, number>();
  const find = (name: 'arrange' | 'keys', { start, file }: Span): [WrittenCall | undefined, string] => {
    const call = file === undefined ? callAt(outline, name, start) : undefined;
    const place = `${name} in ${file ?? call?.owner ?? ''}`;
    counts.set(place, (counts.get(place) ?? 0) + 1);
    return [call, `${place} ${counts.get(place)}`];
  };

  const tracks = timeline.arrangements.map((arrangement): SectionTrack => {
    const { span, starts, loops, until } = arrangement;
    const [call, id] = find('arrange', span);
    const sections: Section[] = [];
    const track = {
      id,
      arrangement,
      sections,
      from: starts[0]!,
      to: Math.min(loops ? Infinity : starts.at(-1)!, until),
    };
    sectionNames(outline, call, starts.length - 1).forEach((name, index) => {
      const [from, to] = [starts[index]!, Math.min(starts[index + 1]!, until)];
      if (from < to) sections.push({ track, index, name, from, to });
    });
    return track;
  });
  const keyTracks = timeline.keys.flatMap((keys): KeysTrack[] => {
    const [call, id] = find('keys', keys.span);
    const bars = keys.at.map((at) => keys.offset + keys.scale * at);
    const track = { id, keys, name: call?.owner ?? 'keys', bars, from: bars[0]!, to: bars.at(-1)! };
    return bars.length > 0 && bars.length <= MOST_KEYS ? [track] : [];
  });

  const outer = tracks.filter(({ arrangement }) => arrangement.depth === 0);
  const ending = outer.filter(({ arrangement }) => !arrangement.loops);
  const endOf = (some: readonly SectionTrack[]): number =>
    Math.max(0, ...some.map(({ arrangement }) => arrangement.starts.at(-1)!));
  const wraps = outer.length > 0 && ending.length === 0;
  const length = Math.max(endOf(outer), ...(wraps ? [] : keyTracks.map(({ to }) => Math.ceil(to - 1e-9))));
  if (!(length > 0 && length < Infinity)) return undefined;

  const depths = [...new Set(tracks.map(({ arrangement }) => arrangement.depth))];
  return {
    tracks,
    sectionRows: depths
      .flatMap((depth) =>
        inRows(
          tracks.filter(({ arrangement }) => arrangement.depth === depth),
          0,
        ),
      )
      .slice(0, MOST_ROWS),
    // The last key of one track must not hide the first of the next.
    keyRows: inRows(keyTracks, length / 100).slice(0, MOST_ROWS),
    length,
    wraps,
    end: ending.length > 0 && ending.length === outer.length ? endOf(ending) : undefined,
    bpm: timeline.bpm,
  };
}

/** Puts each in the first row where it is at least `gap` from the others. */
function inRows<Each extends Extent>(tracks: readonly Each[], gap: number): Each[][] {
  const rows: Each[][] = [];
  for (const track of tracks.toSorted((first, second) => first.from - second.from)) {
    const row = rows.find((each) => each.at(-1)!.to + gap <= track.from + 1e-9);
    if (row) row.push(track);
    else rows.push([track]);
  }
  return rows;
}

/** Where a bar of the patch is drawn. */
export const placeOf = ({ wraps, length }: Layout, bar: number): number =>
  wraps ? Math.max(bar, 0) % length : Math.min(Math.max(bar, 0), length);

/** Whether a section is playing in a bar of the patch. It may be in a later lap of its arrangement. */
export function isPlaying(layout: Layout, { track, from, to }: Section, bar: number): boolean {
  const { starts, loops, depth } = track.arrangement;
  const now = (depth > 0 && layout.wraps ? placeOf(layout, bar) : bar) + 1e-9;
  const place =
    loops && now >= track.from ? track.from + ((now - track.from) % (starts.at(-1)! - track.from)) : now;
  return now < track.to && place >= from && place < to;
}

/** The same section after an edit: the nearest of its name, or else the one that has its place in the list. */
export function findAgain(
  { track, index, name }: Section,
  before: Layout,
  after: Layout,
): Section | undefined {
  const same = after.tracks.find(({ id }) => id === track.id) ?? after.tracks[before.tracks.indexOf(track)];
  const nearest = same?.sections.toSorted((p, q) => Math.abs(p.index - index) - Math.abs(q.index - index));
  return nearest?.find((each) => each.name === name) ?? nearest?.[0];
}

/** As a clock shows them: 1:05. */
export function clockTime(seconds: number): string {
  const whole = Math.floor(seconds + 1e-6);
  return `${Math.floor(whole / 60)}:${String(whole % 60).padStart(2, '0')}`;
}

/** With no more digits than a drag can give. */
export const spell = (amount: number): string => String(Number(amount.toFixed(4)));

export const inBars = (count: number): string => `${spell(count)} ${count === 1 ? 'bar' : 'bars'}`;
