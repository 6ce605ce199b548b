import { spawnSync } from 'node:child_process';
import { describe, expect, test } from 'vitest';
import { Meter } from '../../src/export/levels';
import { quantised } from '../../src/export/quantise';
import { hasFfmpeg } from '../data';
import { gap, play, TAU, wavOf } from '../play';

const decibels = (size: number) => 20 * Math.log10(size);
const sampled = (rate: number, seconds: number, at: (t: number) => number) =>
  Float32Array.from({ length: rate * seconds }, (_, i) => at(i / rate));

function measure(rate: number, left: Float32Array, right = left, piece = 16_384) {
  const meter = new Meter(rate);
  for (let at = 0; at < left.length; at += piece)
    meter.add([left, right].map((channel) => channel.subarray(at, at + piece)));
  return meter.levels;
}

describe('loudness', () => {
  /** Each part is seconds of 1 kHz at so many dB. */
  const tones = (rate: number, parts: [seconds: number, level: number][]) => {
    const levels = parts.flatMap(([seconds, level]) =>
      Array.from({ length: seconds }, () => 10 ** (level / 20)),
    );
    return sampled(rate, levels.length, (t) => levels[Math.floor(t)] * Math.sin(TAU * 1000 * t));
  };

  test.each([8000, 44_100, 48_000, 192_000])('of 1 kHz in both channels is its level, at %d Hz', (rate) => {
    expect(Math.abs(measure(rate, tones(rate, [[1, -23]])).loudness! + 23)).toBeLessThan(
      rate < 44_100 ? 0.2 : 0.05,
    );
  });

  test('leaves out what is under either gate', () => {
    const samples = tones(48_000, [
      [5, -72],
      [5, -36],
      [30, -23],
      [5, -36],
    ]);
    expect(Math.abs(measure(48_000, samples).loudness! + 23)).toBeLessThan(0.1);
  });

  test('is missing for silence and for less than a block, and is finite at the lowest rate', () => {
    expect(measure(48_000, tones(48_000, [[1, -72]])).loudness).toBeUndefined();
    expect(measure(48_000, tones(48_000, [[1, 0]]).subarray(0, 19_199)).loudness).toBeUndefined();
    expect(measure(3000, tones(3000, [[1, -23]])).loudness).toBeCloseTo(-23, -0.5);
  });
});

describe('true peak', () => {
  test.each([0.01, 0.125, 0.25, 0.4])('finds a burst at %d of the rate, and when it came', (share) => {
    const [rate, moment] = [48_000, 0.341_343];
    const burst = (t: number) =>
      -0.8 * Math.cos(TAU * share * rate * (t - moment)) * Math.exp(-(((t - moment) / 5e-4) ** 2));
    const { truePeak, peakSeconds } = measure(
      rate,
      sampled(rate, 0.5, () => 0.1),
      sampled(rate, 0.5, burst),
    );
    expect(Math.abs(decibels(truePeak / 0.8))).toBeLessThan(0.05);
    expect(Math.abs(peakSeconds - moment) * rate).toBeLessThan(0.1);
  });

  test('is 3 dB over the samples of a quarter of the rate, taken halfway', () => {
    expect(
      measure(
        48_000,
        sampled(48_000, 0.1, (t) => Math.SQRT2 * Math.sin(TAU * (12_000 * t + 1 / 8))),
      ).truePeak,
    ).toBeCloseTo(Math.SQRT2, 2);
  });

  test('does not ring at the ends of the file', () => {
    expect(
      measure(
        48_000,
        sampled(48_000, 0.1, (t) => Math.cos(TAU * 100 * t)),
      ).truePeak,
    ).toBeCloseTo(1, 4);
  });
});

test('DC is the mean of each channel', () => {
  const [left, right] = [0.25, -0.01].map((dc) => sampled(48_000, 1, (t) => dc + Math.sin(TAU * 50 * t) / 2));
  expect(gap(measure(48_000, left, right).dc, (i) => [0.25, -0.01][i])).toBeLessThan(1e-7);
});

test('the levels do not depend on how the samples are cut up', async () => {
  const { x, y } = await play('(noise(), saw(3000)) * lfo(2, 0, 1)', 24_000);
  const [whole, cut] = [measure(48_000, x, y, 1e6), measure(48_000, x, y, 7)];
  expect([cut.truePeak, cut.peakSeconds]).toEqual([whole.truePeak, whole.peakSeconds]);
  expect(cut.loudness).toBeCloseTo(whole.loudness!, 9);
});

describe.skipIf(!hasFfmpeg)('beside ffmpeg', () => {
  const PATCHES = [
    'star(freq: 110) * 0.7',
    'circle(30) * 0.5 + (0.3, 0)',
    '(noise(), 0) * 0.4 |> lowpass(5000)',
    'circle(60) * env(gate("x ~ x [~ x]"), 80ms) + sine(9000) * 0.05',
    '(saw(220), sine(3000)) * [0.8, 0.05, 0, 0.3][t] |> lowpass(6000)',
    'circle(440) * 10 ^ -t',
  ];

  describe.each([22_050, 44_100, 96_000])('at %d Hz', (rate) => {
    test.each(PATCHES)('%s', async (text) => {
      const { x, y } = await play(text, 4 * rate, { sampleRate: rate });
      const input = wavOf(rate, x.length, ...[x, y].map((side) => (t: number) => side[Math.round(t * rate)]));
      const args = '-nostats -i - -af ebur128=peak=true:metadata=1,ametadata=print -f null -'.split(' ');
      const log = spawnSync('ffmpeg', args, { input, encoding: 'utf8' }).stderr;
      const last = (key: string) =>
        Number([...log.matchAll(new RegExp(`r128\\.${key}=(\\S+)`, 'g'))].at(-1)![1]);
      const { loudness, truePeak } = measure(rate, x, y);
      expect(Math.abs(loudness! - last('I'))).toBeLessThan(0.1);
      expect(
        Math.abs(decibels(truePeak / Math.max(last('true_peaks_ch0'), last('true_peaks_ch1')))),
      ).toBeLessThan(0.2);
    });
  });
});

describe('dither', () => {
  const STEP = 2 ** -15;
  const COUNT = 200_000;
  const errors = (level: number, channel = 0, first = 0) =>
    quantised(new Float32Array(COUNT).fill(level * STEP), 16, { first, channel }).map(
      (each) => each / STEP - level,
    );
  const meanProduct = (one: Float32Array, other: Float32Array) =>
    one.reduce((sum, each, i) => sum + each * (other[i] ?? 0), 0) / COUNT;

  // Only triangular dither gives an error whose mean and power are both the same at every level.
  test.each([0, 0.25, 0.5, -7.125])('leaves an error of mean 0 and power 1/4 at %d steps', (level) => {
    const error = errors(level);
    expect(Math.abs(meanProduct(error, new Float32Array(COUNT).fill(1)))).toBeLessThan(0.005);
    expect(meanProduct(error, error)).toBeCloseTo(0.25, 2);
  });

  test('is white, differs between channels, and goes by the number of the sample', () => {
    const error = errors(0);
    for (const other of [error.subarray(1), error.subarray(2), errors(0, 1)])
      expect(Math.abs(meanProduct(error, other))).toBeLessThan(0.003);
    expect(
      gap(
        error.subarray(77),
        (
          (later) => (i) =>
            later[i]
        )(errors(0, 0, 77)),
      ),
    ).toBe(0);
  });
});
