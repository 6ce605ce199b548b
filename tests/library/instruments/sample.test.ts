import { describe, expect, test } from 'vitest';
import { compile } from '../../../src';
import { gap, joined, peak, play, start, steepest, TAU, wavOf } from '../../play';

const RATE = 48_000;
const scatter = (n: number) => Math.fround(Math.sin(n * n * 0.37 + 1) * 0.9);
const left = (i: number) => (i >= 0 && i < 1000 ? scatter(i) : 0);
const right = (i: number) => (i >= 0 && i < 1000 ? scatter(i + 5000) : 0);
const byIndex = (at: (i: number) => number) => (t: number) => at(Math.round(t * RATE));
const files = {
  'mono.wav': wavOf(RATE, 1000, byIndex(left)),
  'stereo.wav': wavOf(RATE, 1000, byIndex(left), byIndex(right)),
  'slow.wav': wavOf(RATE, RATE, (t) => 0.8 * Math.sin(TAU * 50 * t)),
};
const COUNT = 'n = round(t * samplerate)\n';

describe('at rate 1', () => {
  test('is the file bit for bit from each opening of the gate, to its end, however soon the gate closes', async () => {
    const { x, y } = await play(`${COUNT}sample("stereo.wav", n >= 301 and (n - 301) % 1500 < 2)`, 4800, {
      files,
    });
    expect(gap(x, (i) => left((i - 301) % 1500))).toBe(0);
    expect(gap(y, (i) => right((i - 301) % 1500))).toBe(0);
  });

  test('begins again when the gate opens before the end, at the height of that opening', async () => {
    const gate = '(n % 400 < 200) * (if n % 800 == 0 then 0.5 else 0.25)';
    const { x } = await play(`${COUNT}(sample("mono.wav", ${gate}), 0)`, 2000, { files });
    expect(gap(x, (i) => left(i % 400) * (i % 800 < 400 ? 0.5 : 0.25))).toBe(0);
  });

  test('from is in seconds, and is read as the gate opens', async () => {
    const { x } = await play(`${COUNT}(sample("mono.wav", n % 480 < 9, from: t + 1.01ms), 0)`, 1900, {
      files,
    });
    expect(gap(x, (i) => left(i + 48))).toBe(0);
  });

  test('a negative rate plays backward', async () => {
    const { x } = await play('(sample("mono.wav", 1, rate: -1, from: 10ms), 0)', 900, { files });
    expect(gap(x, (i) => left(480 - i))).toBe(0);
  });

  test('one channel is a number, and two are a point', async () => {
    expect((await compile('sample("mono.wav", 1)', { files })).view).toBe('time');
    expect((await compile('sample("stereo.wav", 1)', { files })).view).toBe('xy');
  });
});

test.each([
  [1, 1000, 1, -120],
  [1, 1000, 1.4983, -120],
  [1, 10_000, 0.7491, -80],
  [1, 15_000, 1, -55],
  [6, 1000, 1.4983, -120],
  [6, 5000, 0.7491, -80],
  [6, 10_000, 1, -38],
])(
  '%d s of %d Hz at 44.1 kHz, at rate %d, is within %d dB of a sine',
  async (seconds, hertz, rate, decibels) => {
    const tone = { 'tone.wav': wavOf(44_100, seconds * 44_100, (t) => Math.sin(TAU * hertz * t)) };
    const { x } = await play(`(sample("tone.wav", 1, ${rate}), 0)`, 20_000, { files: tone });
    // The tone's own start is not a sine.
    const error = gap(x.subarray(60), (i) => Math.sin((TAU * hertz * rate * (i + 60)) / RATE));
    expect(20 * Math.log10(error)).toBeLessThan(decibels);
  },
);

test('a long file is bit for bit to its last sample', async () => {
  const long = {
    'a.wav': wavOf(
      RATE,
      300_000,
      byIndex((i) => left(i - 299_000)),
    ),
  };
  const { x } = await play('(sample("a.wav", 1, from: 299000 / 48000), 0)', 1200, { files: long });
  expect(gap(x, left)).toBe(0);
});

test('the place in the file is the running sum of a rate that moves', async () => {
  const { x } = await play('(sample("slow.wav", 1, rate: 1 - 3 * t), 0)', 28_000, { files });
  const seconds = (i: number) => i / RATE - (1.5 * i * (i - 1)) / RATE ** 2;
  expect(gap(x.subarray(60), (i) => 0.8 * Math.sin(TAU * 50 * seconds(i + 60)))).toBeLessThan(1e-6);
});

describe('fade', () => {
  const cut = (more: string) => play(`${COUNT}(sample("slow.wav", n % 1200 < 9${more}), 0)`, 4800, { files });
  const OWN_STEP = (0.8 * TAU * 50) / RATE;

  test('takes the click out of a hit that is cut off, and leaves the rest as it was', async () => {
    const [plain, faded] = await Promise.all([cut(''), cut(', fade: 3ms')]);
    expect(steepest(plain.x)).toBeGreaterThan(0.79);
    expect(steepest(faded.x)).toBeLessThan(2 * OWN_STEP);
    expect(gap(faded.x, (i) => (i >= 1200 && i % 1200 <= 144 ? faded : plain).x[i])).toBe(0);
  });

  test('takes it out of a start within the file', async () => {
    expect(steepest((await cut(', from: 5ms, fade: 3ms')).x)).toBeLessThan(3 * OWN_STEP);
  });
});

test.each([
  ['its level', '(sample("slow.wav", t < 9) * 1.001, 0)'],
  ['its gate', '(sample("slow.wav", sin(t) < 2), 0) + (circle(3) & circle(4)) * 1e-6'],
  ['its start', '(sample("slow.wav", t < 9, from: 0.123), 0)'],
  ['the lines round it', '(sample("mono.wav", t > 5), 0) + (sample("slow.wav", t < 9), 0)'],
])('an edit to %s does not restart it', async (_, edited) => {
  const engine = await start('(sample("slow.wav", t < 9), 0)', { files });
  const before = engine.render(1280).x;
  engine.load(await compile(edited, { files }));
  const x = joined([before, engine.render(4800).x]);
  expect(gap(x, (i) => 0.8 * Math.sin((TAU * 50 * i) / RATE))).toBeLessThan(1e-3);
});

test('a gate or a rate that is out of all bounds leaves it finite', async () => {
  const engine = await start('sample("mono.wav", pulse(100), rate: 1e30 * sine(3), from: -1e30 * saw(7))', {
    files,
  });
  expect(peak(engine.render(9600).x)).toBeLessThan(2);
  expect(engine.nonFinite).toBe(false);
});

test('the limit is on all the files of a patch together, each counted once', async () => {
  const long = wavOf(RATE, 2 ** 21 + 1, () => 0.5);
  const two = { 'a.wav': long, 'b.wav': Buffer.from(long) };
  await expect(compile('sample("a.wav", 1) + sample("a.wav", 1, 2)', { files: two })).resolves.toBeDefined();
  await expect(compile('sample("a.wav", 1) + sample("b.wav", 1)', { files: two })).rejects.toThrow(
    'With this file, sample holds 4,194,306 samples of sound, and the limit is 4,194,304',
  );
});

test('the voices of play share one copy of the file, and overlap', async () => {
  const voices = (count: number) =>
    `bpm = 1200\nplay("1 2 1 ~", (f, g) => (sample("slow.wav", g, rate: f), 0), voices: ${count})`;
  // Each second more takes 8 bytes a sample.
  const sizeWith = async (seconds: number) =>
    (await compile(voices(16), { files: { 'slow.wav': wavOf(RATE, seconds * RATE, Math.sin) } })).layout.image
      .length;
  expect(((await sizeWith(2)) - (await sizeWith(1))) / RATE).toBeCloseTo(8, 1);
  const { x } = await play(voices(4), 9600, { files });
  const note = (i: number, rate: number) => (i < 0 ? 0 : 0.8 * Math.sin((TAU * 50 * rate * i) / RATE));
  expect(gap(x, (i) => note(i, 1) + note(i - 2400, 2) + note(i - 4800, 1))).toBeLessThan(1e-6);
});
