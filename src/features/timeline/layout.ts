// Where everything on the timeline goes. Places are in bars, from 0.
import type { Loaded } from '../../build/live-patch';
import type { Arrangement, KeyTrack } from '../../graph/timeline';
import type { Span } from '../../syntax/diagnostic';
import { keysName, sectionNames } from './names';
import { PatchText, type Source, type WrittenCall } from './source';

export const BEATS_IN_BAR = 4;
/** Of sections, and of keys. What does not fit in so many rows is not drawn, and nor is a longer list of keys. */
const MOST_ROWS = 8;
const MOST_KEYS = 256;
/** The share of the width that is kept free for the name of some keys. */
const NAME_ROOM = 1 / 6;

export interface Extent {
  readonly from: number;
  readonly to: number;
}

export interface Section extends Extent {
  readonly track: SectionTrack;
  readonly index: number;
  readonly name: string;
  /** Whether the text has no name for it. */
  readonly isNumbered: boolean;
}

interface Track extends Extent {
  /** It lasts through most edits: the definition that the call is in, and how many such came before. */
  readonly id: string;
  /** The file that a drag writes in, if not the patch's own text, and the patch's other files. */
  readonly file: string | undefined;
  readonly others: readonly Source[];
}

/** One call of `arrange`, or several that play at the same bars because they are given the same lengths. */
export interface SectionTrack extends Track {
  /** The outermost of them. */
  readonly arrangement: Arrangement;
  readonly calls: readonly { readonly id: string; readonly span: Span }[];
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

interface Found {
  readonly id: string;
  readonly call: WrittenCall | undefined;
}

type Finder = (name: 'arrange' | 'keys', span: Span) => Found;

function finderIn(text: PatchText): Finder {
  const counts = new Map<string, number>();
  return (name, span) => {
    const call = text.callAt(name, span);
    const place = `${name} in ${span.file ?? ''} ${call?.statement.name?.name ?? ''}`;
    counts.set(place, (counts.get(place) ?? 0) + 1);
    return { call, id: `${place} ${counts.get(place)}` };
  };
}

const homeIn = ({ sources }: PatchText, file: string | undefined): Pick<Track, 'file' | 'others'> => ({
  file,
  others: sources.filter((source) => source.file !== file),
});

function sectionTracks(text: PatchText, arrangements: readonly Arrangement[], find: Finder): SectionTrack[] {
  const groups = new Map<string, (Found & { arrangement: Arrangement; lengths: Span; to: number })[]>();
  for (const arrangement of arrangements) {
    const { span, starts, loops, until } = arrangement;
    const found = find('arrange', span);
    const bars = found.call?.args.get('bars');
    const traced = bars && text.trace(found.call!.source, bars);
    const lengths = traced ? { ...traced.value, file: traced.source.file } : span;
    const to = Math.min(loops ? Infinity : starts.at(-1)!, until);
    const key = JSON.stringify([lengths.file, lengths.start, lengths.end, starts, to]);
    groups.set(key, [...(groups.get(key) ?? []), { ...found, arrangement, lengths, to }]);
  }
  return [...groups.values()].map((group) => {
    const { id, arrangement, lengths, to } = group[0]!;
    const { starts } = arrangement;
    const sections: Section[] = [];
    const calls = group.map((each) => ({ id: each.id, span: each.arrangement.span }));
    const track = { id, ...homeIn(text, lengths.file), arrangement, calls, sections, from: starts[0]!, to };
    const written = group.flatMap(({ call }) => call ?? []);
    sectionNames(text, written, starts.length - 1).forEach((name, index) => {
      const extent = { from: starts[index]!, to: Math.min(starts[index + 1]!, to) };
      if (extent.from < extent.to)
        sections.push({ track, index, name: name ?? `Section ${index + 1}`, isNumbered: !name, ...extent });
    });
    return track;
  });
}

/** Leaves out each inner one that has no section but those which a row above it has. Outer ones must come first. */
function withoutRepeats(tracks: readonly SectionTrack[]): SectionTrack[] {
  const depths = new Map<string, number>();
  return tracks.filter(({ arrangement: { depth }, sections }) => {
    const keys = sections.map(({ from, to }) => `${spell(from)} ${spell(to)}`);
    for (const key of keys) if (!depths.has(key)) depths.set(key, depth);
    return depth === 0 || keys.some((key) => depths.get(key) === depth);
  });
}

export function layoutOf({ text: own, program: { timeline, texts } }: Loaded): Layout | undefined {
  if (!timeline) return undefined;
  const text = new PatchText(own, texts);
  const find = finderIn(text);
  const tracks = withoutRepeats(sectionTracks(text, timeline.arrangements, find));
  const keyTracks = timeline.keys.flatMap((keys): KeysTrack[] => {
    const { call, id } = find('keys', keys.span);
    const bars = keys.at.map((at) => keys.offset + keys.scale * at);
    if (bars.length === 0 || bars.length > MOST_KEYS) return [];
    const name = keysName(text, call);
    return [{ id, ...homeIn(text, keys.span.file), keys, name, bars, from: bars[0]!, to: bars.at(-1)! }];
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
          ({ to }) => to,
        ),
      )
      .slice(0, MOST_ROWS),
    // The last key of one track must not hide the first of the next.
    keyRows: inRows(keyTracks, ({ from, to }) => Math.max(to + length / 25, from + length * NAME_ROOM)).slice(
      0,
      MOST_ROWS,
    ),
    length,
    wraps,
    end: ending.length > 0 && ending.length === outer.length ? endOf(ending) : undefined,
    bpm: timeline.bpm,
  };
}

/** Puts each in the first row where the one before does not reach it. */
function inRows<Each extends Extent>(tracks: readonly Each[], reach: (track: Each) => number): Each[][] {
  const rows: Each[][] = [];
  for (const track of tracks.toSorted((first, second) => first.from - second.from)) {
    const row = rows.find((each) => reach(each.at(-1)!) <= track.from + 1e-9);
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

/** The same section after an edit: the nearest that has taken its name, or else the one that has its place in the list. */
export function findAgain(
  { track, index, name }: Section,
  before: Layout,
  after: Layout,
): Section | undefined {
  const same =
    after.tracks.find(({ calls }) => calls.some(({ id }) => track.calls.some((call) => call.id === id))) ??
    after.tracks[before.tracks.indexOf(track)];
  if (!same) return undefined;
  const nearest = same.sections.toSorted((p, q) => Math.abs(p.index - index) - Math.abs(q.index - index));
  const namesakes = nearest.filter((each) => each.name === name);
  if (same.arrangement.starts.length !== track.arrangement.starts.length) return namesakes[0] ?? nearest[0];
  // One that had the name already is another section. While a length is being typed it may be 0, and then there is none.
  const had = new Set(track.sections.flatMap((each) => (each.name === name ? [each.index] : [])));
  return (
    namesakes.find((each) => each.index === index || !had.has(each.index)) ??
    nearest.find((each) => each.index === index)
  );
}

/** As a clock shows them: 1:05. */
export function clockTime(seconds: number): string {
  const whole = Math.floor(seconds + 1e-6);
  return `${Math.floor(whole / 60)}:${String(whole % 60).padStart(2, '0')}`;
}

/** With no more digits than a drag can give. */
export const spell = (amount: number): string => String(Number(amount.toFixed(4)));

export const inBars = (count: number): string => `${spell(count)} ${count === 1 ? 'bar' : 'bars'}`;
