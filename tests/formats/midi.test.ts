import { execFileSync, spawnSync } from 'node:child_process';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { readMidi } from '../../src/formats/midi';
import { formatOf } from '../../src/formats/recognise';
import { FormatError } from '../../src/formats/text';
import { chunk, END, type Event, header, midiOf, named, TUNE } from './midi-files';

const read = (bytes: Uint8Array | number[]) => readMidi(Uint8Array.from(bytes)).contents;
const spans = (...events: Event[]) =>
  read(midiOf([events])).tracks[0].notes.map(({ pitch, start, end }) => [pitch, start, end]);

const hasMidicsv = !spawnSync('midicsv', ['-u']).error;

describe.skipIf(!hasMidicsv)('beside midicsv (needs midicsv)', () => {
  const phrase = fc.array(
    fc.record({
      wait: fc.nat(20_000),
      length: fc.integer({ min: 1, max: 3000 }),
      channel: fc.nat(2).map((i) => [0, 9, 15][i]),
      velocity: fc.integer({ min: 1, max: 127 }),
      off: fc.constantFrom('Note_off_c', 'Note_on_c'),
      other: fc.constantFrom(
        'Program_c, 0, 5',
        'Pitch_bend_c, 0, 9000',
        'Channel_aftertouch_c, 9, 3',
        'Control_c, 0, 7, 100',
        'System_exclusive, 3, 65, 16, 247',
        'Marker_t, "verse"',
        'Tempo, 400000',
      ),
    }),
    { minLength: 1, maxLength: 40 },
  );

  test('a file that csvmidi writes, with running status, has the notes that midicsv lists', () => {
    const songs = [fc.array(phrase, { minLength: 1, maxLength: 4 }), fc.constantFrom(24, 96, 960)] as const;
    const check = (tracks, division: number) => {
      const rows = tracks.flatMap((notes, i: number) => {
        let tick = 0;
        const events = notes.flatMap(({ wait, length, channel, velocity, off, other }, n: number) => [
          [(tick += wait % 3 ? wait % 200 : wait), other],
          [tick, `Note_on_c, ${channel}, ${(n * 37) % 128}, ${velocity}`],
          [tick + length, `${off}, ${channel}, ${(n * 37) % 128}, 0`],
        ]);
        events.sort(([one], [other]) => one - other);
        const all = [
          [0, 'Start_track'],
          [0, `Title_t, "Part ${i}"`],
          ...events,
          [events.at(-1)[0] + division, 'End_track'],
        ];
        return all.map((event) => [i + 1, ...event].join(', '));
      });
      const head = `0, 0, Header, ${Number(tracks.length > 1)}, ${tracks.length}, ${division}`;
      const bytes = execFileSync('csvmidi', { input: [head, ...rows, '0, 0, End_of_file\n'].join('\n') });

      const listed = execFileSync('midicsv', { input: bytes, encoding: 'utf8' })
        .split('\n')
        .map((row) => row.split(', '));
      const expected = tracks.map((_, i: number) => {
        const own = listed.filter(([track]) => Number(track) === i + 1);
        const keys = own.filter(([, , kind]) => kind.startsWith('Note_'));
        const notes = keys
          .filter((row) => row[5] !== '0')
          .map(([, tick, , channel, pitch, velocity]) => ({
            start: Number(tick) / division,
            end: Number(keys.findLast((row) => row[4] === pitch)![1]) / division,
            pitch: Number(pitch),
            velocity: Number(velocity) / 127,
            channel: Number(channel) + 1,
          }));
        return { name: JSON.parse(own.find(([, , kind]) => kind === 'Title_t')![3]), notes };
      });
      expect(read(bytes).tracks).toEqual(expected);
    };
    fc.assert(fc.property(...songs, check), { seed: 1, numRuns: 25 });
  });
});

describe('the ends of notes', () => {
  test('running status holds over a meta event, and velocity 0 ends a note', () => {
    expect(spans([0, 0x90, 60, 9], named('x'), [96, 60, 0], [0, 62, 9], [48, 62, 0])).toEqual([
      [60, 0, 1],
      [62, 1, 1.5],
    ]);
  });

  test('of two at one pitch, the first to begin ends first, and a stray end does nothing', () => {
    expect(
      spans([0, 0x80, 60, 0], [0, 0x90, 60, 9], [96, 60, 9], [96, 60, 0], [96, 60, 0], [9, 60, 0]),
    ).toEqual([
      [60, 0, 2],
      [60, 1, 3],
    ]);
  });

  test('one that is never ended lasts to All Notes Off, to the next on its key, or to the end of the last bar', () => {
    expect(spans([0, 0x90, 60, 9], [96, 0xb0, 123, 0], [384, 0x90, 62, 9], [96, 62, 9])).toEqual([
      [60, 0, 1],
      [62, 5, 6],
      [62, 6, 8],
    ]);
  });

  test('the pedal holds a note of its own channel until it lifts, or the note is struck again', () => {
    expect(
      spans(
        [0, 0xb0, 64, 127],
        [0, 0x90, 60, 9],
        [0, 0x90, 64, 9],
        [0, 0x91, 67, 9],
        [48, 0x80, 60, 0],
        [0, 0x80, 64, 0],
        [0, 0x81, 67, 0],
        [48, 0x90, 64, 9],
        [96, 0xb0, 64, 0],
        [96, 0x80, 64, 0],
      ),
    ).toEqual([
      [60, 0, 2],
      [64, 0, 1],
      [67, 0, 0.5],
      [64, 1, 3],
    ]);
  });
});

test('a division in frames is turned into beats by the tempo of the file', () => {
  // 25 frames of 40 ticks are a second, and a beat is a quarter of that.
  const file = midiOf(
    [
      [
        [0, 0xff, 0x51, 3, 0x03, 0xd0, 0x90],
        [1000, 0x90, 60, 9],
        [125, 60, 0],
      ],
    ],
    0xe728,
  );
  expect(read(file).tracks[0].notes).toMatchObject([{ start: 4, end: 4.5 }]);
});

test.each([
  [4, 384, 4],
  [4, 385, 4],
  [4, 400, 8],
  [3, 400, 6],
])('in %d/4, a file of %d ticks lasts %d beats', (count, ticks, beats) => {
  const file = midiOf([
    [
      [0, 0xff, 0x58, 4, count, 2, 24, 8],
      [0, 0x90, 60, 9],
      [ticks, 60, 0],
    ],
  ]);
  expect(read(file).beats).toBe(beats);
});

test('a name may be in UTF-8 or Windows-1252, and padded', () => {
  const names = [named('Flûte'), named(Buffer.from('Flûte \0', 'latin1'))];
  expect(read(midiOf(names.map((name) => [name]))).tracks.map(({ name }) => name)).toEqual([
    'Flûte',
    'Flûte',
  ]);
});

describe('a file as programs really write it', () => {
  const notes: Event[] = [[0, 0x90, 60, 9], [96, 60, 0], END];
  const clean = [...header(1), ...chunk(notes)];
  const riff = [...Buffer.from('RIFF\x2d\0\0\0RMIDdata\x21\0\0\0'), ...clean, 0];

  test.each([
    ['wrapped in RIFF', riff],
    ['after a MacBinary header', [...Array(128).fill(0), ...clean]],
    ['with a chunk of another kind', [...header(1), ...chunk([[1, 2, 3]], 'XFIH'), ...chunk(notes)]],
    ['with padding in a track', [...header(1), ...chunk([...notes, [0, 0xf4, 0x1a]])]],
    ['with padding after the last track', [...clean, 0x1a, 0x1a, 0x1a]],
    ['with no end of track', [...header(1), ...chunk(notes.slice(0, -1))]],
  ])('%s', (_, bytes) => {
    expect(read(bytes).tracks[0].notes).toEqual([
      { start: 0, end: 1, pitch: 60, velocity: 9 / 127, channel: 1 },
    ]);
  });

  test('is known by its content', () => {
    expect([clean, riff].map((bytes) => formatOf(Uint8Array.from(bytes)))).toEqual(['midi', 'midi']);
  });
});

describe('a damaged file', () => {
  const track = (...events: Event[]) => [...header(1), ...chunk(events)];

  test.each([
    [[], 'This file is empty.'],
    [[...Buffer.from('hello')], 'This is not a standard MIDI file'],
    [header(1).slice(0, 9), 'The header is damaged at byte 9: the file ends there.'],
    [header(1, 0), 'The header is damaged at byte 12: a beat or a frame has no ticks.'],
    [header(1, 96, 2), 'This MIDI file is of type 2'],
    [[...TUNE.subarray(0, 50)], 'Track 2 of 3 is damaged at byte 50: the file ends before the track does.'],
    [[...header(2), ...chunk([END])], 'Track 2 of 2 is damaged at byte 26: the file ends before it begins.'],
    [track([0, 0x90, 60]), 'Track 1 of 1 is damaged at byte 24: an event runs past the end of the track.'],
    [track([0, 0x90, 60, 9], [0, 0xf4], END), 'at byte 27: no kind of event begins so.'],
    [track([0, 60, 9], END), 'at byte 23: no kind of event begins so.'],
    [track([0, 0xff, 0x51, 1, 0], END), 'at byte 25: an event has the wrong length.'],
    [track([0, 0xf0, 0x8f, 0xff, 0xff, 0xff, 0x79], END), 'at byte 28: an event runs past the end'],
    [track([192, 0x90, 60, 9], [96, 0x90, 200, 9], END), 'at beat 2: a note or its velocity is over 127.'],
    [Array(1_000_001).fill(0), 'the limit for a MIDI file is 1 MB'],
  ])('is named with its place, case %#', (bytes, message) => {
    expect(() => read(bytes)).toThrow(message);
  });

  test('gives a FormatError or sound notes, whatever is done to it', () => {
    const place = fc.nat(TUNE.length - 1);
    const edits = fc.array(fc.tuple(place, fc.nat(2), fc.array(fc.nat(255), { maxLength: 6 })), {
      minLength: 1,
      maxLength: 4,
    });
    const check = (changes: [number, number, number[]][], inPlace: boolean) => {
      const bytes = [...TUNE];
      for (const [at, gone, added] of changes) bytes.splice(at, inPlace ? added.length : gone, ...added);
      let song;
      try {
        song = read(bytes);
      } catch (error) {
        return error instanceof FormatError;
      }
      const { beats, tracks } = song;
      const isSound = ({ start, end, pitch, velocity }) =>
        start >= 0 &&
        start < beats &&
        start <= end &&
        end <= beats &&
        pitch < 128 &&
        velocity > 0 &&
        velocity <= 1;
      return beats > 0 && beats < Infinity && tracks.every(({ notes }) => notes.every(isSound));
    };
    fc.assert(fc.property(edits, fc.boolean(), check), {
      seed: 2,
      numRuns: Number(process.env.FUZZ ?? 3000),
    });
  });
});
