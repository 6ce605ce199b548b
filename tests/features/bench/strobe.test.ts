import { expect, test } from 'vitest';
import { compile } from '../../../src';
import { KEPT, phasorAt, SampleHistory } from '../../../src/features/bench/history';
import { layoutOf, wordsOf } from '../../../src/features/bench/layout';
import { Strobe } from '../../../src/features/bench/strobe';
import { measureLatest } from '../../../src/measure';
import { play, start, TAU } from '../../play';

const RATE = 48_000;
const FRAME = 800;

async function watch(text: string, warmUp = RATE) {
  const [engine, history] = [await start(text), new SampleHistory()];
  history.feed(engine.render(warmUp), RATE);
  const strobe = new Strobe(history);
  // Start from a position whose time is known.
  strobe.moveTo(warmUp - 100);
  const frame = (stride: number, fed = FRAME) => {
    history.feed(engine.render(fed), RATE);
    strobe.advance(stride);
    return [history.level('x', strobe.position), history.level('y', strobe.position)];
  };
  return { engine, frame, origin: strobe.position / RATE };
}

const distance = ([x, y]: number[], [wantedX, wantedY]: number[]) => Math.hypot(x - wantedX, y - wantedY);
const lissajous = (p: number, q: number, hertz: number, phase: number) => (t: number) => [
  Math.sin(TAU * p * hertz * t + phase),
  Math.sin(TAU * q * hertz * t),
];

test.each([
  [1, 1, 441.3, 1.2, 1000],
  [3, 2, 110, 0.3, 200],
  // This figure retraces its path, so only the trail tells the direction.
  [3, 2, 97.1, TAU / 8, 100],
  [7, 6, 61.7, 0.1, 50],
  [1, 1, 3907, 1, 20_000],
  [2, 1, 1.5, 0.4, 5],
])(
  'the dot on %i:%i at %f Hz and phase %f, slowed %i times, is where the formula says',
  async (p, q, hertz, phase, slowdown) => {
    const { frame, origin } = await watch(`lissajous(${p}, ${q}, ${hertz}, phase: ${phase})`, 3 * RATE);
    for (let n = 1; n <= 300; n++) {
      const wanted = lissajous(p, q, hertz, phase)(origin + (n * FRAME) / slowdown / RATE);
      expect(distance(frame(FRAME / slowdown), wanted), `frame ${n}`).toBeLessThan(0.02);
    }
  },
);

test('a held dot stays still while the signal goes on, even on a figure with jumps', async () => {
  const { frame } = await watch('freq = 61.3; circle() * 0.5 & triangle() & square() * 0.3');
  for (let stop = 0; stop < 12; stop++) {
    const first = frame(67.3);
    for (let n = 0; n < 60; n++) expect(distance(frame(0), first)).toBeLessThan(0.01);
  }
});

test.each([7, -7])(
  'with the signal paused, the dot keeps going round at %i samples a frame',
  async (stride) => {
    const { frame, origin } = await watch('lissajous(3, 2, 110, phase: 0.3)');
    for (let n = 1; n <= 1500; n++)
      expect(
        distance(frame(stride, 0), lissajous(3, 2, 110, 0.3)(origin + (n * stride) / RATE)),
      ).toBeLessThan(0.02);
  },
);

test('after an edit the dot is on the new figure', async () => {
  const { engine, frame } = await watch('circle(220) * 0.9');
  engine.load(await compile('circle(220) * 0.4'));
  for (let n = 0; n < 10; n++) frame(0.1);
  expect(Math.hypot(...frame(0.1))).toBeCloseTo(0.4, 3);
});

test('a phasor is the fundamental, whatever the offset and harmonics', async () => {
  const history = new SampleHistory();
  history.feed(await play('0.2 + 0.6 * sine(220, 1) + 0.3 * sine(660)', 2 * KEPT + 999), RATE);
  const position = history.end - 321.5;
  const { length, angle } = phasorAt(history, 'x', 220, position);
  expect(length).toBeCloseTo(0.6, 3);
  expect(Math.cos(angle - ((TAU * 220 * position) / RATE + 1))).toBeCloseTo(1, 5);
});

test.each([
  [48_000, 0.8],
  [48_000, 300],
  [192_000, 20],
])('at %i samples a second, a figure at %f Hz is measured', async (sampleRate, hertz) => {
  const samples = await play(`lissajous(3, 2, ${hertz}, phase: 0.5)`, KEPT, { sampleRate });
  expect(measureLatest(samples, sampleRate)).toMatchObject({
    x: { frequency: expect.closeTo(3 * hertz, 3) },
    ratio: { p: 3, q: 2 },
    figure: { phase: expect.closeTo(0.5, 2) },
  });
});

test('a layout is read from its words, and a wrong one is named', () => {
  const layout = { parts: ['dot', 'cursors'], radians: true, slowdown: 20 };
  expect(layoutOf(' Cursors, dot 1/20 radians')).toEqual(layout);
  expect(layoutOf(wordsOf(layoutOf('cursors dot 1/20 radians')).join('+'))).toEqual(layout);
  expect(layoutOf('').parts).toContain('traces');
  for (const word of ['dots', '1/3'])
    expect(() => layoutOf(`dot ${word}`)).toThrow(`The bench has no "${word}"`);
});
