import { describe, expect, test } from 'vitest';
import { compile } from '../../../src';
import { lineFor } from '../../../src/formats/recognise';
import { type Event, midiOf, named, TUNE } from '../../formats/midi-files';
import { gap, peak, play, wavOf } from '../../play';

const hertz = (pitch: number) => 440 * 2 ** ((pitch - 69) / 12);
const pitchOf = (frequency: number) => Math.round(69 + 12 * Math.log2(frequency / 440));

/** Samples in a beat at 1,200 beats a minute. */
const BEAT = 2400;
const files = { 'song.mid': TUNE };
const fast = (line: string, beats: number, given: object = files) =>
  play(`bpm = 1200\n${line}`, beats * BEAT, { files: given });

/** The pitches that sound at some beats. Each has a bit of its own in the sum. */
async function pitchesAt(pattern: string, beats: number[]): Promise<number[][]> {
  const voice = '(f, g) => (g > 0) * 2 ^ round(12 * log2(f / 440) + 69 - 53)';
  const { x } = await fast(`(play(${pattern}, ${voice}), 0)`, Math.ceil(Math.max(...beats)) + 1);
  return beats.map((beat) =>
    Array.from({ length: 24 }, (_, bit) => 53 + bit).filter(
      (_, bit) => (Math.round(x[beat * BEAT]) >> bit) & 1,
    ),
  );
}

describe('notes', () => {
  test("has the file's pitches, velocities and lengths at the patch's tempo, and goes round", async () => {
    const notes = [
      [0, 0.5, 57, 127],
      [1, 2, 64, 64],
      [1, 3, 69, 32],
    ];
    const sumAt = (i: number, of: (pitch: number) => number) =>
      notes.reduce((sum, [from, to, pitch, velocity]) => {
        const beat = (i % (4 * BEAT)) / BEAT;
        return beat >= from && beat < to ? sum + (of(pitch) * velocity) / 127 : sum;
      }, 0);
    const { x, y } = await fast('play(notes("song.mid"), (f, g) => (g, g * f / 440))', 8);
    expect(gap(x, (i) => sumAt(i, () => 1))).toBeLessThan(1e-6);
    expect(gap(y, (i) => sumAt(i, (pitch) => hertz(pitch) / 440))).toBeLessThan(1e-6);
  });

  test.each(['', ', track: 3', ', "kit"', ', channel: 10'])(
    'drums(notes("song.mid"%s)) plays channel 10',
    async (part) => {
      const [read, written] = await Promise.all([
        fast(`drums(notes("song.mid"${part}))`, 8),
        fast('drums("bd sd")', 8),
      ]);
      expect(peak(written.x)).toBeGreaterThan(0.5);
      expect(gap(read.x, (i) => written.x[i])).toBeLessThan(1e-6);
    },
  );

  test('a part that is asked for is played by whatever it is given to', async () => {
    expect(pitchOf((await fast('(seq(notes("song.mid", "Kit")), 0)', 3)).x[2.5 * BEAT])).toBe(38);
    const onFirst = {
      'a.mid': midiOf([
        [
          [0, 0x90, 36, 127],
          [0, 0x80, 36, 0],
          [0, 0x90, 100, 127],
        ],
      ]),
    };
    const [read, written] = await Promise.all([
      fast('drums(notes("a.mid", 1))', 4, onFirst),
      fast('drums("bd")', 4),
    ]);
    expect(gap(read.x, (i) => written.x[i])).toBeLessThan(1e-6);
  });

  test('is a pattern like any other', async () => {
    expect(await pitchesAt('notes("song.mid", 2) |> add(2) |> slow(2)', [0.5, 3, 5])).toEqual([
      [59],
      [66, 71],
      [71],
    ]);
  });

  test.each([0x90, 0x99])("a dropped file's line plays one that has only status %d", async (status) => {
    const { x } = await fast(lineFor('midi', 'a.mid'), 2, { 'a.mid': midiOf([[[0, status, 38, 127]]]) });
    expect(peak(x)).toBeGreaterThan(0.1);
  });

  /** Notes that overlap, at uneven times, with a drum for every fourth that is never ended. */
  const many = (count: number) =>
    midiOf([
      Array.from({ length: count }, (_, i): Event[] => [
        [13 + (i % 5), i % 4 ? 0x90 : 0x99, 36 + ((i * 7) % 50), 1 + (i % 127)],
        [2 + (i % 11), 0x80, 36 + (((i + 47) * 7) % 50), 0],
      ]).flat(),
    ]);

  test("a dropped file's line plays as many notes as the limit allows", async () => {
    const { warnings } = await compile(lineFor('midi', 'a.mid'), { files: { 'a.mid': many(10_000) } });
    expect(warnings).toEqual([]);
    await expect(compile(lineFor('midi', 'a.mid'), { files: { 'a.mid': many(10_001) } })).rejects.toThrow(
      'This has 10,001 notes, and the limit is 10,000. Choose a track',
    );
  });

  test.each([
    ['notes("song.mid", 1)', 'Track 1 has no notes. Those with notes are 2 "Lead", 3 "Kit".'],
    ['notes("song.mid", 0)', 'This file has no track 0. Those with notes are 2 "Lead", 3 "Kit".'],
    ['notes("song.mid", "Laed")', 'This file has no track "Laed". Those with notes are 2 "Lead", 3 "Kit".'],
    ['notes("song.mid", channel: 2)', 'There are no notes on channel 2. Those with notes are 1, 10.'],
    ['notes("song.mid", lfo(1))', 'must be a fixed number'],
    ['notes("empty.mid")', 'This MIDI file has no notes in it.'],
    ['notes("cut.mid")', 'cut.mid: Track 2 of 3 is damaged at byte 50'],
    ['notes("a.wav")', 'a.wav: This is a sound file, not a MIDI file.'],
    [
      'audio("song.mid")',
      'song.mid: This is a MIDI file, not a sound. Play its notes with play(notes(…), …).',
    ],
  ])('%s is an error', async (call, message) => {
    const more = {
      'empty.mid': midiOf([[named('a')]]),
      'cut.mid': TUNE.subarray(0, 50),
      'a.wav': wavOf(8000, 9, () => 0),
    };
    await expect(compile(`drums(${call})`, { files: { ...files, ...more } })).rejects.toThrow(message);
  });
});

describe('voicing', () => {
  test('keeps common notes, and puts the bass of a slash chord lowest', async () => {
    expect(await pitchesAt('voicing("Am F C G/B")', [0.5, 1.5, 2.5, 3.5])).toEqual([
      [60, 64, 69],
      [60, 65, 69],
      [60, 64, 67],
      [59, 62, 67],
    ]);
  });

  test.each([
    ['Ebmaj7', [2, 3, 7, 10]],
    ['F#m7b5', [0, 4, 6, 9]],
    ['Gsus4', [0, 2, 7]],
    ['C13', [0, 2, 4, 7, 9, 10]],
    ['C/D', [0, 2, 4, 7]],
  ])('%s has its notes, each once', async (name, classes) => {
    const [pitches] = await pitchesAt(`voicing("${name}")`, [1]);
    expect(pitches.map((pitch) => pitch % 12).sort((p, q) => p - q)).toEqual(classes);
  });

  test('a chord that is repeated keeps its notes, add transposes, and a signal may choose the progression', async () => {
    const plain = await pitchesAt('voicing("D G")', [1, 3]);
    expect(await pitchesAt('voicing("D*4 G*2")', [1.25, 3.5])).toEqual(plain);
    expect(await pitchesAt('voicing("C F" |> add(2))', [1, 3])).toEqual(plain);
    expect(await pitchesAt('voicing(if beat < 3.9 then "Bb Ebm" else "D G")', [5, 7])).toEqual(plain);
  });

  test('seq gives a list of its voices', async () => {
    const { x, y } = await fast('all = seq(voicing("C"))\n(all[0], all[2])', 1);
    expect([x[9], y[9]].map(pitchOf)).toEqual([60, 67]);
  });

  test('a word that is no chord is an error at the word', async () => {
    await expect(compile('seq(voicing("C Hm"))')).rejects.toMatchObject({
      diagnostics: [{ start: 15, end: 17 }],
    });
  });

  test('chords by chance are voiced, and too many large ones are an error', async () => {
    await expect(compile('gate(voicing("[Cmaj7 | Am9 | F7 | G/B]*2"))')).resolves.toBeDefined();
    await expect(compile('gate(voicing("[C13#11 D13#11]*999"))')).rejects.toThrow('too many steps');
  });
});

describe('arp', () => {
  const [C, E, G, B] = [60, 64, 67, 71];

  test.each([
    ['up', [C, E, G, B]],
    ['down', [B, G, E, C]],
    ['updown', [C, E, G, B, G, E]],
    ['downup', [B, G, E, C, E, G]],
    ['up down', [C, E, G, B, B, G, E, C]],
    ['0 -1 5 2', [G, E, C, B]],
  ])('"%s"', async (order, pitches) => {
    const beats = pitches.map((_, i) => Math.round(((i + 0.5) * 16) / pitches.length) / 4);
    expect((await pitchesAt(`arp("[g4,c4,b4,e4]", "${order}")`, beats)).flat()).toEqual(pitches);
  });

  test('a word makes a run of each chord', async () => {
    const beats = [0.5, 1.5, 2.25, 3, 3.75];
    expect((await pitchesAt('arp("[c4,e4] [e4,g4,b4]", "down")', beats)).flat()).toEqual([E, C, B, G, E]);
  });

  test.each([
    ['"0 sideways"', 'has whole numbers and the words up, down, updown, downup, but this is "sideways".'],
    ['"0.5"', 'but this is 0.5.'],
    ['"0" |> add(t)', 'cannot have a signal added'],
  ])('the order %s is an error', async (order, message) => {
    await expect(compile(`gate(arp("c,e", ${order}))`)).rejects.toThrow(message);
  });
});
