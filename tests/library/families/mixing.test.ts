import { describe, expect, test } from 'vitest';
import { compile } from '../../../src';
import { gap, joined, peak, play, start, steepest, TAU } from '../../play';

const RATE = 48_000;
const at = (seconds: number) => Math.round(seconds * RATE);
const part = (samples: Float32Array, from: number, to?: number) => samples.subarray(at(from), to && at(to));
const decibels = (level: number) => 20 * Math.log10(level);

/** Each is worked out in a way of its own: by a table, as a bank of waves, in 64 bits, in a loop. */
const FIGURES = [
  'circle(440)',
  'star() * 0.8 |> spin(0.3)',
  '1..8 |> sum(k => circle(55 * k) / k) * 0.3',
  'square(110) * 0.5 |> lowpass(900, q: 3)',
  'circle() * 0.4 & triangle() * 0.9 |> color(1, 0.5, 0)',
  '(noise(), noise()) * 0.5',
  'sine(220) * 0.7',
];

function expectSame(samples, plain, from = 0) {
  for (const channel of Object.keys(plain))
    expect(
      gap(part(samples[channel], from), (i) => plain[channel][at(from) + i]),
      channel,
    ).toBe(0);
}

describe('interrupt', () => {
  const BURST = 'circle(70) * 0.5 * (0.1 < t < 0.2)';

  test.each(FIGURES)('gives back %s bit for bit', async (figure) => {
    const sound = `sine(70) * (if 0.05 < t < 0.1 then 0.5 else -61dB)`;
    const [mixed, plain] = [
      await play(`${figure} |> interrupt(${sound})`, at(0.3)),
      await play(figure, at(0.3)),
    ];
    expect(
      gap(part(mixed.x, 0.06, 0.1), (i) => 0.5 * Math.sin((TAU * 70 * (at(0.06) + i)) / RATE)),
    ).toBeLessThan(1e-5);
    expectSame(mixed, plain, 0.125);
  });

  test('lights the beam only on the figure or on the sound', async () => {
    const kick = 'circle(50) * 0.6 * env(gate("x*8"), 40ms)';
    const [mixed, figure, sound] = await Promise.all(
      [`star() |> interrupt(${kick})`, 'star()', kick].map((text) => play(text, RATE)),
    );
    const counts = { figure: 0, sound: 0, neither: 0 };
    mixed.brightness.forEach((light, i) => {
      const isOn = ({ x, y }) => Math.hypot(mixed.x[i] - x[i], mixed.y[i] - y[i]) < 1e-5;
      if (light > 0) counts[isOn(figure) ? 'figure' : isOn(sound) ? 'sound' : 'neither']++;
    });
    // The kick is over -26 dB for 40 ms × ln(0.6 / 0.05), which is 0.1 s in each 0.25 s.
    expect(counts.neither).toBe(0);
    expect(counts.sound / RATE).toBeGreaterThan(0.38);
    expect(counts.figure / RATE).toBeGreaterThan(0.5);
  });

  test('makes no step either way', async () => {
    const { x } = await play('(1, 0) |> interrupt((0, 0.5) * (0.1 < t < 0.2))', at(0.3));
    expect([x[at(0.05)], x[at(0.15)], x[at(0.25)]]).toEqual([1, 0, 1]);
    // An ease is half as steep again as a straight line, and takes 1.5 ms.
    expect(steepest(x)).toBeLessThan(1.5 / at(0.0015) + 1e-6);
  });

  test('is never larger than the figure or the sound, so the fit gain stays as it is', async () => {
    expect(peak((await play('(1, 1) |> interrupt(pulse(20))')).x)).toBeLessThan(1 + 1e-6);
  });

  test('adds its sounds, and one that is muted darkens no other', async () => {
    const { x, brightness } = await play(
      `star() |> interrupt(${BURST}, (0.25, 0), circle() |> mute)`,
      at(0.2),
    );
    const sound = await play(BURST, at(0.2));
    expect(gap(part(x, 0.01), (i) => sound.x[at(0.01) + i] + 0.25)).toBeLessThan(1e-6);
    expect(peak(part(brightness, 0.11))).toBe(1);
  });

  test('with no sound, or one under the threshold, is the figure', async () => {
    const plain = await play('star()', at(0.2));
    expectSame(await play('interrupt(star())', at(0.2)), plain);
    expectSame(await play(`interrupt(star(), ${BURST}, threshold: 0.6)`, at(0.2)), plain);
  });
});

describe('limit', () => {
  test.each([
    ['(noise(), noise()) * 9 * lfo(7)', '-1dB', 10 ** (-1 / 20)],
    ['circle(30) * 1e6 * pulse(9)', '0.3', 0.3],
    ['(1 / sine(3), saw(100))', '0.5', 0.5],
    ['square(55) * 3 |> lowpass(2000, q: 9)', 'slider(0.7)', 0.7],
    ['(0.1, -0.1)', '0.1', 0.1],
    ['circle()', '0', 0],
  ])('keeps %s within %s', async (sound, written, ceiling) => {
    const { x, y } = await play(`${sound} |> limit(${written})`, RATE);
    expect(Math.max(peak(x), peak(y))).toBeLessThanOrEqual(ceiling);
    expect(Math.max(peak(x), peak(y))).toBeGreaterThanOrEqual(0.9999 * ceiling);
  });

  test('has one gain for both channels, which is steady on a steady figure', async () => {
    const { x, y } = await play('(2 * sine(40), 0.25) |> limit(0.5)', at(0.3));
    expect(gap(x, (i) => 8 * y[i] * Math.sin((TAU * 40 * i) / RATE))).toBeLessThan(1e-5);
    expect(gap(part(y, 0.01), () => 0.25 / 4)).toBeLessThan(1e-6);
  });

  test('lets go smoothly, in the time given', async () => {
    const { y } = await play('(4 * (t < 0.1), 0.5) |> limit(1, release: 200ms)', at(0.4));
    expect(y[at(0.28)]).toBeLessThan(0.5);
    expect(gap(part(y, 0.3001), () => 0.5)).toBe(0);
    expect(steepest(y)).toBeLessThan(1e-4);
  });

  test.each(FIGURES)('leaves %s bit for bit once released', async (figure) => {
    const text = `(${figure}) * (if t < 0.05 then 9 else 1)`;
    expectSame(await play(`${text} |> limit(1.01)`, at(0.3)), await play(text, at(0.3)), 0.131);
    expectSame(await play(`${figure} |> limit(1)`), await play(figure));
  });

  test('recovers from an infinity', async () => {
    const { x } = await play('0.5 / (t > 0.01) |> limit(1)', at(0.2));
    expect(gap(part(x, 0.1), () => 0.5)).toBe(0);
  });
});

describe('compress', () => {
  test.each([
    [-30, 4, -30],
    [-6, 4, -15],
    [6, 2, -6],
    [0, 1, 0],
  ])('takes %d dB at a ratio of %d to %d dB', async (given, ratio, expected) => {
    const { x, y } = await play(`(1, -0.5) * ${given}dB |> compress(-18dB, ${ratio})`, at(0.2));
    expect(decibels(x.at(-1)!)).toBeCloseTo(expected, 3);
    expect(gap(y, (i) => -x[i] / 2)).toBe(0);
  });

  test('follows a level with the attack and the release given', async () => {
    const text = '(t < 0.2, 0.01) |> compress(0.1, 2, attack: 10ms, release: 100ms)';
    const { y } = await play(text, at(0.4));
    const gainAt = (level: number) => Math.sqrt(0.1 / level);
    expect(100 * y[at(0.01)]).toBeCloseTo(gainAt(1 - Math.exp(-1)), 2);
    // A decay of 100 ms, through a lag of 10 ms.
    expect(100 * y[at(0.3)]).toBeCloseTo(gainAt(Math.exp(-1) / 0.9), 2);
  });

  test.each(FIGURES)('leaves %s as it is under the threshold', async (figure) => {
    expectSame(await play(`${figure} |> compress(2)`), await play(figure));
  });
});

describe('duck', () => {
  test('dips by the amount times the level, with no step, and comes back exactly', async () => {
    const { x, y } = await play('(1, 0.5) |> duck((0, -0.5) * (0.1 < t < 0.2), amount: 0.6)', at(0.4));
    expect(x[at(0.15)]).toBeCloseTo(0.7, 6);
    expect(gap(y, (i) => x[i] / 2)).toBe(0);
    expect(steepest(x)).toBeLessThan(1 / at(0.005) + 1e-6);
    expect(gap(part(x, 0, 0.1), () => 1) + gap(part(x, 0.3501), () => 1)).toBe(0);
  });

  test('never turns a signal over', async () => {
    expect(peak((await play('(1, 1) |> duck(5)')).x)).toBe(0);
  });
});

describe('pan', () => {
  test('keeps the power of a number, wherever it is', async () => {
    const { x, y } = await play('0.5 |> pan(1.5 * sine(5))', at(0.2));
    const angle = (i: number) =>
      (Math.PI / 4) * (1 + Math.max(-1, Math.min(1, 1.5 * Math.sin((TAU * 5 * i) / RATE))));
    expect(gap(x, (i) => 0.5 * Math.cos(angle(i)))).toBeLessThan(1e-5);
    expect(gap(y, (i) => 0.5 * Math.sin(angle(i)))).toBeLessThan(1e-5);
  });

  test.each([
    [0, 0.25, 0.5],
    [-1, 0.75, 0],
    [1, 0, 0.75],
    [0.5, 0.25 * Math.SQRT1_2, 0.5 + 0.25 * Math.SQRT1_2],
  ])('at %d moves one channel of a point into the other', async (position, left, right) => {
    const { x, y } = await play(`(0.25, 0.5) |> pan(${position})`, 1);
    expect(Math.hypot(x[0] - left, y[0] - right)).toBeLessThan(1e-7);
  });

  test('makes no step when the position does', async () => {
    expect(steepest((await play('1 |> pan(2 * pulse(20) - 1)')).x)).toBeLessThan(
      Math.PI / 2 / at(0.005) + 1e-5,
    );
  });
});

describe('mute and solo', () => {
  /** The samples of one of `count` slots of a cycle of 50 Hz, but for those at its edges. */
  const slot = (samples: Float32Array, index: number, count: number) =>
    samples.filter((_, i) => Math.abs(((i % 960) * count) / 960 - index - 0.5) < 0.48);
  const lines = (texts: string[]) => play(['freq = 50', ...texts].join('\n'), at(0.1));

  function expectOnly(samples, plain, kept: number[], count: number) {
    for (let index = 0; index < count; index++) {
      for (const channel of ['x', 'y', 'brightness']) {
        const expected = slot(plain[channel], index, count);
        expect(
          gap(slot(samples[channel], index, count), (i) => (kept.includes(index) ? expected[i] : 0)),
          `${channel} of line ${index}`,
        ).toBe(0);
      }
    }
  }

  describe.each([
    ['figures', FIGURES],
    ['noises', ['(noise(), 0.5)', 'circle() * noise()', '(noise() / 2 + 0.1, random(90))']],
    ['like shapes', [1, 2, 3, 4, 5, 6].map((n) => `circle(${110 * n}) * 0.${n + 2}`)],
    ['numbers', ['sine(220)', 'saw(330) * 0.5', 'noise()']],
  ])('among %s', (_, texts) => {
    const all = texts.map((_, i) => i);

    test.each(['mute', 'mute(on: t >= 0)'])('%s silences its line, and changes no other', async (word) => {
      const plain = await lines(texts);
      for (const i of all) {
        const muted = await lines(texts.with(i, `${texts[i]} |> ${word}`));
        expectOnly(muted, plain, all.toSpliced(i, 1), all.length);
      }
    });

    test('solo silences every other line, and does not change its own', async () => {
      const plain = await lines(texts);
      for (const i of all)
        expectOnly(await lines(texts.with(i, `${texts[i]} |> solo`)), plain, [i], all.length);
    });
  });

  test.each([
    [
      ['a |> solo', 'b', 'c |> solo'],
      [0, 2],
    ],
    [['a |> solo |> mute', 'b', 'c |> solo'], [2]],
    [
      ['a |> solo(on: 0)', 'b |> mute(on: 0)', 'c'],
      [0, 1, 2],
    ],
    [
      ['a', 'b', 'c', 'unused = a |> solo'],
      [0, 1, 2],
    ],
    [['a', 'used |> move((0, 0))', 'c', 'used = b |> solo'], [1]],
    [['a', 'b', 'c', 'hear(sine(440)) |> solo'], []],
    [['a', 'b', 'c', 'hear(sine(440) |> solo)'], []],
  ])('%j keeps %j', async (texts, kept) => {
    const names = 'a = circle(); b = star(); c = square()';
    expectOnly(await lines([names, ...texts]), await lines([names, 'a', 'b', 'c']), kept, 3);
  });

  test.each([
    ['hear(0.25 |> mute); hear(0.5)', 0.5],
    ['hear(0.25) |> mute; hear(0.5)', 0.5],
    ['hear(0.25) |> solo; hear(0.5)', 0.25],
    ['hear(0.25); circle() |> solo', 0],
    ['hear(0.25) |> solo; circle() |> solo; hear(0.5)', 0.25],
  ])('%s is heard as %d', async (text, level) => {
    expect(gap((await play(text)).heardLeft!, () => level)).toBe(0);
  });

  test.each(['(1, 1) |> mute(on: 0.1 < t < 0.2)', '1; hear(0) |> solo(on: 0.1 < t < 0.2)'])(
    '%s goes and comes back with no step',
    async (text) => {
      const { x, brightness } = await play(text, at(0.3));
      for (const channel of [x, brightness]) {
        expect([0, 0.09, 0.111, 0.19, 0.211].map((time) => channel[at(time)])).toEqual([1, 1, 0, 0, 1]);
        expect(steepest(channel)).toBeLessThan(1.5 / at(0.01) + 1e-6);
      }
    },
  );

  test('a line goes on while it is muted, and edits make no step', async () => {
    const line = 'feedback(prev => prev + 1 / samplerate) * (1, 1)';
    const engine = await start(line);
    const pieces = [engine.render(at(0.1)).x];
    for (const text of [`${line} |> mute`, line]) {
      engine.load(await compile(text));
      pieces.push(engine.render(at(0.1)).x);
    }
    expect(pieces[1].at(-1)).toBe(0);
    expect(pieces[2].at(-1)).toBeCloseTo(0.3, 5);
    expect(steepest(joined(pieces))).toBeLessThan(1e-3);
  });

  test('only a shape or a hear can be silenced', async () => {
    await expect(compile('screen(glow: 1) |> mute')).rejects.toThrow(
      'The shape of mute must be a number or a shape, but this is a screen statement.',
    );
  });
});
