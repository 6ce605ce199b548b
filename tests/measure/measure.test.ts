import { describe, expect, test } from 'vitest';
import { measure, type Tone, WINDOW } from '../../src/measure';
import { play, TAU } from '../play';

const RATE = 48_000;
const DEGREE = TAU / 360;

let seed = 1;
const uniform = () => (seed = (seed * 48_271) % 0x7fffffff) / 0x7fffffff;
const gaussian = () => Math.sqrt(-2 * Math.log(uniform())) * Math.cos(TAU * uniform());

/** Measures two formulas of the time, which is 0 at the last sample. */
function measured(x: (t: number) => number, y: (t: number) => number, noise = 0, rate = RATE) {
  const sampled = (at) =>
    new Float32Array(WINDOW).map((_, i) => at((i + 1 - WINDOW) / rate) + (noise && noise * gaussian()));
  return measure({ x: sampled(x), y: sampled(y) }, rate);
}
const sine =
  (hertz: number, phase = 0, size = 0.8) =>
  (t: number) =>
    size * Math.sin(TAU * hertz * t + phase);
const patch = async (text: string) => measure(await play(text, WINDOW), RATE);

const TERMS = [1, 2, 3, 4, 5, 6, 7];
const RATIOS = TERMS.flatMap((p) => TERMS.map((q) => [p, q])).filter(
  ([p, q]) => !TERMS.some((divisor) => divisor > 1 && p % divisor === 0 && q % divisor === 0),
);

test.each(RATIOS)('%i:%i is measured at every phase, with noise 25 dB down', (p, q) => {
  seed = 10 * p + q;
  for (let degrees = -180 + 7 * p + q; degrees < 180; degrees += 60) {
    const [base, start] = [40 + 200 * uniform(), uniform()];
    const { x, y, ratio, figure } = measured(
      (t) => 0.1 + sine(p * base, degrees * DEGREE, 0.8)(t + start),
      (t) => sine(q * base, 0, 0.5)(t + start),
      0.02,
    );
    expect(Math.abs((x as Tone).frequency / (p * base) - 1)).toBeLessThan(0.001);
    expect(Math.abs((y as Tone).frequency / (q * base) - 1)).toBeLessThan(0.001);
    expect([x, y]).toMatchObject([
      { amplitude: expect.closeTo(0.8, 2), offset: expect.closeTo(0.1, 2) },
      { amplitude: expect.closeTo(0.5, 2), offset: expect.closeTo(0, 2) },
    ]);
    expect(ratio).toMatchObject({ p, q });
    expect(figure.beatPeriod).toBe(Infinity);
    const turns = ((figure.phase / DEGREE - degrees) * q) / 360;
    expect((Math.abs(turns - Math.round(turns)) * 360) / q).toBeLessThan(0.5);
    expect(Math.abs(figure.phase)).toBeLessThan(Math.PI / q + 0.5 * DEGREE);
  }
});

test.each([
  [250, 8, 2],
  [500, 4, 2],
  [1000, 2, 2],
  [1500, 4, 6],
  [2000, 2, 4],
])(
  'the lab table: %i Hz on X against 1000 Hz on Y is crossed %i and %i times',
  (hertz, horizontal, vertical) => {
    const { crossings, tangents } = measured(sine(hertz, 20 * DEGREE), sine(1000), 0.02).figure;
    expect(crossings).toEqual({ horizontal, vertical });
    expect([tangents.top.length, tangents.right.length]).toEqual([horizontal / 2, vertical / 2]);
  },
);

test('the phase is that of lissajous, and is positive when X leads', async () => {
  expect((await patch('lissajous(1, 1, 220, phase: 30deg)')).figure.phase).toBeCloseTo(30 * DEGREE, 4);
  expect((await patch('lissajous(3, 2, 110, phase: -50deg)')).figure.phase).toBeCloseTo(-50 * DEGREE, 4);
  expect((await patch('circle(440)')).figure).toMatchObject({
    phase: expect.closeTo(90 * DEGREE, 4),
    beatPeriod: Infinity,
  });
  expect((await patch('circle(-440)')).figure.phase).toBeCloseTo(-90 * DEGREE, 4);
  expect((await patch('(-sine(440), sine(440))')).figure.phase).toBeCloseTo(180 * DEGREE, 4);
});

test('tangents are where the formula puts them, and fewer where the curve goes back over itself', () => {
  const close = (...places: number[][]) =>
    places.map((place) => place.map((value) => expect.closeTo(value, 2)));
  const { tangents } = measured(sine(100, 0, 1), sine(200, 0, 0.5)).figure;
  expect(tangents.top).toEqual(close([-Math.SQRT1_2, 0.5], [Math.SQRT1_2, 0.5]));
  expect(tangents.left).toEqual(close([-1, 0]));
  // The parabola y = 1 - 2x².
  const parabola = measured(sine(100, 0, 1), sine(200, 90 * DEGREE, 1)).figure;
  expect(parabola.tangents.top).toEqual(close([0, 1]));
  expect(parabola.tangents.bottom).toEqual(close([-1, -1], [1, -1]));
  expect(parabola.crossings).toEqual({ horizontal: 2, vertical: 1 });
});

test.each([
  [440, 441, 1, 1, 'unison', 1],
  [220 * 2 ** (7 / 12), 220, 3, 2, 'perfect fifth', 1 / (3 * 220 - 2 * 220 * 2 ** (7 / 12))],
  [110, 110 * 2 ** (4 / 12), 4, 5, 'major third', 1 / (4 * 110 * 2 ** (4 / 12) - 5 * 110)],
  [100, 300.25, 1, 3, 'octave and a perfect fifth', 4],
  [400, 100.05, 4, 1, 'two octaves', 5],
  [320, 300, 16, 15, 'minor second', Infinity],
  [1100, 100, 11, 1, undefined, Infinity],
])('%f against %f Hz is %i:%i, a %s, with a beat period of %f s', (x, y, p, q, interval, period) => {
  const { ratio, figure } = measured(sine(x), sine(y));
  expect(ratio).toMatchObject({ p, q, interval });
  expect(ratio.cents).toBeCloseTo(1200 * Math.log2(x > y ? (x * q) / (y * p) : (y * p) / (x * q)), 2);
  expect(1 / figure.beatPeriod).toBeCloseTo(1 / period, 3);
});

test('a rolling figure has the phase of its last sample', () => {
  expect(measured(sine(443, 40 * DEGREE), sine(440)).figure.phase).toBeCloseTo(40 * DEGREE, 3);
});

test('three cycles are enough to measure', () => {
  const { x, figure } = measured(sine(1.5, 0.5), sine(0.75), 0, WINDOW / 4);
  expect((x as Tone).frequency).toBeCloseTo(1.5, 3);
  expect(figure.phase).toBeCloseTo(0.5, 2);
});

test('waves that are not sines are measured by their fundamentals', async () => {
  const { x, y, ratio } = await patch('(tri(150), (0.3 * sine(100) + 0.6 * sine(200)))');
  expect([x, y, ratio]).toMatchObject([
    { frequency: expect.closeTo(150, 2) },
    { frequency: expect.closeTo(100, 2) },
    { p: 3, q: 2 },
  ]);
});

describe('where there is no figure of two tones', () => {
  test.each([
    ['(noise(), noise())'],
    ['feedback(p => p * 0.999 + (noise(), noise()) * 0.02)'],
    ['circle(200 + 600 * t)'],
    ['(sine(200), noise())'],
    ['(sine(200), sine(200 * 1.5537))'],
    ['(sine(200), sine(200 * 13 / 9 + 0.3))'],
    ['circle(440) * 0.7 + circle(57.3 + 9 * t) * 0.2'],
    ['circle(1)'],
    ['(0.5, 0.5)'],
  ])('%s is not steady', async (text) => {
    const { figure, repeats } = await patch(text);
    expect([figure, repeats]).toEqual([undefined, undefined]);
  });

  test('one axis at rest leaves the other measured', async () => {
    expect(await patch('(0.2, sine(330))')).toMatchObject({ x: 'silent', repeats: expect.closeTo(330, 3) });
  });

  test('a sum of circles repeats at their common frequency', async () => {
    const { figure, repeats } = await patch('circle(275) * 0.4 + circle(-330) * 0.3 + circle(880) * 0.2');
    expect([figure, repeats]).toEqual([undefined, expect.closeTo(55, 2)]);
  });

  test('a ring that is swept along a line repeats at the rate of the sweep', async () => {
    const { figure, repeats } = await patch('circle(440) + line(a, b)');
    expect([figure, repeats]).toEqual([undefined, expect.closeTo(55, 2)]);
  });

  test('noise does not hide a repetition, nor do sharp corners', async () => {
    const noisy = measured(sine(9 * 23.3), sine(23.3 * 19), 0.08);
    expect(noisy.repeats).toBeCloseTo(23.3, 2);
    const { repeats } = await patch('(saw(213) + saw(284), saw(355) + saw(142)) * 0.4');
    expect(repeats).toBeCloseTo(71, 2);
  });

  test('an empty signal is silent', () => {
    expect(measure({ x: new Float32Array(), y: new Float32Array() }, RATE)).toMatchObject({
      x: 'silent',
      y: 'silent',
    });
  });
});
