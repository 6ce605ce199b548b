import { expect, test } from 'vitest';
import { RateConverter } from '../../src/export/converter';
import { SoundFileSource } from '../../src/export/sound-source';
import type { SoundFile } from '../../src/formats/sound';
import { gap, TAU } from '../play';

const tone = (hertz: number, rate: number, first: number, length: number) =>
  Float32Array.from({ length }, (_, i) => Math.sin((TAU * hertz * (first + i)) / rate));

/** A second of 1 kHz on the left, and on the right a tone near the top of the file's band. */
const fileAt = (sampleRate: number): SoundFile => ({
  sampleRate,
  channels: 2,
  frames: sampleRate,
  warnings: [],
  read: async (start, count) =>
    [1000, 0.4 * sampleRate].map((hertz) => tone(hertz, sampleRate, start, count)),
  close: () => undefined,
});
const play = (from: number, first: number, to: number) =>
  new SoundFileSource(fileAt(from), { thirdIsBrightness: false }).play(first, to);

test.each([
  [44_100, 48_000],
  [192_000, 44_100],
  [8000, 192_000],
  [48_000, 48_000],
])('from %d to %d Hz a tone keeps its phase, however it is cut up', async (from, to) => {
  let first = Math.round(to / 7);
  const read = await play(from, first, to);
  for (const count of [1, 0, 3000, 2, 127, 1]) {
    const { x } = (await read(count)).samples;
    expect(x).toHaveLength(count);
    expect(gap(x, (i) => Math.sin((TAU * 1000 * (first + i)) / to))).toBeLessThan(1e-4);
    first += count;
  }
});

test('what the new rate cannot hold is left out, and does not fold back', async () => {
  const { y } = (await (await play(192_000, 1000, 48_000))(1000)).samples;
  expect(gap(y, () => 0)).toBeLessThan(1e-4);
});

test('past the end the beam is off', async () => {
  const { x, brightness } = (await (await play(44_100, 47_998, 48_000))(5)).samples;
  expect([[...brightness], [...x.subarray(2)]]).toEqual([
    [1, 1, 0, 0, 0],
    [0, 0, 0],
  ]);
});

test('samples that are ready need nothing that has yet to be pushed', () => {
  const converter = new RateConverter(44_100, 48_000);
  const taken: number[] = [];
  for (const count of [5, 700, 1, 1, 300]) {
    converter.push([tone(1000, 44_100, converter.next, count)]);
    taken.push(...converter.take(converter.ready)[0]);
  }
  expect(taken.length).toBeGreaterThan(1000);
  expect(gap(Float32Array.from(taken.slice(48)), (i) => Math.sin((TAU * i) / 48))).toBeLessThan(1e-4);
});
