import { describe, expect, test } from 'vitest';
import { signal, TIME } from '../../../src/graph/signal';
import { KEPT_FRAMES, Streams } from '../../../src/engine/streams';
import { BUILTINS } from '../../../src/library';
import { evenTimes } from '../../../src/library/animation/animation';
import { FramePlanner } from '../../../src/library/animation/planner';
import { playStream, streamRoutes } from '../../../src/library/animation/play';
import { frameAt } from '../../../src/library/animation/playhead';
import { builtin } from '../../../src/library/builtin';
import { warningsAt } from '../../../src/library/drawing/sample-budget';
import { wireOf } from '../../../src/library/drawing/wire';
import { cycle, number } from '../../../src/library/parameters';
import { gap, joined, peak, play, steepest } from '../../play';
import { animationOf, engineOf, programOf, RATE, ring } from './rig';

const CYCLE = 960;
const radiusOf = (frame: number) => 0.1 + 0.1 * frame;
const GROWING = animationOf(Array.from({ length: 8 }, (_, i) => [ring(0, 0, radiusOf(i), 200)]));

const withBuiltin = (name: string, params, build) =>
  new Map(BUILTINS).set(name, builtin({ summary: '', example: '', params, build }));

describe('the frame at a time', () => {
  const numbers = (times: number[], time: string, count: number) =>
    engineOf(
      `x = which(${time})`,
      undefined,
      withBuiltin('which', { time: number() }, (given) => frameAt(given.time, times)),
    ).render(count).x;
  const wrapped = (value: number, length: number) => ((value % length) + length) % length;

  test.each([
    [24, 7, 0],
    [30, 90_000, 2990],
    [25, 13, -1],
    [60, 1000, 86_400],
  ])('at %i a second, of %i frames, from %i s, changes on the very sample', (fps, count, from) => {
    const found = numbers(evenTimes(count, fps), `t + (${from})`, RATE);
    expect(gap(found, (i) => wrapped(Math.floor(((i + from * RATE) * fps) / RATE), count))).toBe(0);
  });

  test('and when the time is small enough for 32 bits', () =>
    expect(gap(numbers(evenTimes(7, 30), 't % 1', RATE), (i) => Math.floor(i / 1600) % 7)).toBe(0));

  test.each([1, -1])('with uneven times, at a speed of %i, does too', (speed) => {
    const starts = [0, 480, 1440, 1440, 1920, 4800, 5280];
    const found = numbers(
      starts.map((start) => start / RATE),
      `${speed} * t`,
      RATE,
    );
    expect(gap(found, (i) => starts.findLastIndex((start) => start <= wrapped(speed * i, 5280)))).toBe(0);
  });

  test('of one frame is always that frame', () => expect(frameAt(TIME, [0, 0])).toEqual(signal(0)));
});

/** The frame of `GROWING` that each lit sample is on. */
function framesIn({ x, y, brightness }, from: number, to: number) {
  const found = new Set<number>();
  for (let i = from; i < to; i++) {
    const frame = 10 * Math.hypot(x[i], y[i]) - 1;
    if (brightness[i] > 0) found.add(Math.abs(Math.round(frame * 10)) / 10);
  }
  return [...found];
}

describe.each(['', 'beam()\n'])('after %j, each cycle draws one whole frame', (beam) => {
  const render = (text: string, cycles = 12) =>
    engineOf(`${beam}freq = 50\n${text}`, GROWING).render(cycles * CYCLE);
  /** For each cycle, the frames in each of its slots. */
  const bySlot = (text: string, slots = 1) => {
    const samples = render(text);
    return Array.from({ length: 12 * slots }, (_, i) =>
      framesIn(samples, Math.ceil((i * CYCLE) / slots) + 2, Math.floor(((i + 1) * CYCLE) / slots) - 2),
    );
  };
  const expected = (slots: number, frameOf: (cycle: number, slot: number) => number) =>
    Array.from({ length: 12 * slots }, (_, i) => [frameOf(Math.floor(i / slots), i % slots) % 8]);

  test.each<[string, (cycle: number) => number]>([
    ['frames("a")', (n) => n],
    ['frames("a", fps: 20, time: t + 0.001)', (n) => Math.floor(0.4 * n + 0.02)],
    ['frames("a", time: 0.01 - t)', (n) => 16 - n],
    ['frames("a", time: 3 * t + 0.01)', (n) => 3 * n],
    ['frames("a", time: slider(0.07, 0, 1))', () => 3],
    ['frames("a") |> trace(0.3)', (n) => n],
    ['frames("a") |> reverse', (n) => n],
    ['frames("a", 50)', (n) => n],
  ])('%s', (text, frameOf) => expect(bySlot(text)).toEqual(expected(1, frameOf)));

  test('under &', () =>
    expect(bySlot('frames("a", time: t + 0.002) & frames("a", time: t + 0.062)', 2)).toEqual(
      expected(2, (n, slot) => n + 3 * slot),
    ));

  test.each(['3', 'slider(3, 1, 4, step: 1)'])('in %s copies, each at a time of its own', (count) =>
    expect(bySlot(`repeat(${count}, i => frames("a", time: t + 0.04 * i + 0.002))`, 3)).toEqual(
      expected(3, (n, slot) => n + 2 * slot),
    ),
  );

  test('in sections, whose clocks start again', () =>
    expect(
      bySlot(
        'bpm = 2400\narrange([frames("a", time: 0.13), frames("a", time: beat / 40 + 0.002)], bars: [1, 2])',
      ),
    ).toEqual(expected(1, (n) => (n < 5 ? 6 : n - 5))));

  test('whatever the size of the blocks', () => {
    const text = `${beam}frames("a") & frames("a", time: -t)`;
    const [whole, engine] = [engineOf(text, GROWING).render(4800), engineOf(text, GROWING)];
    expect(joined([1, 127, 130, 4542].map((count) => engine.render(count).x))).toEqual(whole.x);
  });
});

test.each([
  'frames("a")',
  'frames("a") & frames("a", time: -t)',
  'repeat(3, i => frames("a", time: t + i / 50))',
])('with beam, %s makes no jump from stroke to stroke or from frame to frame', (text) => {
  const frames = [0, 1, 2].map((i) => [ring(-0.6 + 0.5 * i, 0.5, 0.2), ring(0.5, -0.5, 0.1 + 0.1 * i)]);
  const animation = animationOf([...frames, [], [ring(-0.8, 0, 0.1)]]);
  const steepestOf = (patch: string) => steepest(engineOf(`freq = 20\n${patch}`, animation).render(RATE).x);
  expect(steepestOf(text)).toBeGreaterThan(0.5);
  // The ease is at most 15/8 as steep as a straight line. No travel is longer than 2, and each takes 48 samples.
  expect(steepestOf(`beam(jump: 1ms)\n${text}`)).toBeLessThan(((15 / 8) * 2) / 48);
});

test('an empty frame is dark, and the beam waits where it was', () => {
  const { x, brightness } = engineOf(
    'freq = 50\nframes("a")',
    animationOf([[ring(0.5, 0, 0.25)], []]),
  ).render(2 * CYCLE);
  expect(peak(brightness.subarray(CYCLE + 1))).toBe(0);
  expect(gap(x.subarray(CYCLE + 1), () => x[0])).toBe(0);
});

test('all frames share one fit, with depth and colour', () => {
  const frame = (i: number) => ({
    points: Float64Array.of(10, 20, 30, 14 + 4 * i, 20, 32),
    edges: Uint32Array.of(0, 1),
    colours: i === 1 ? Uint32Array.of(0xff00bc) : undefined,
  });
  const animation = { times: evenTimes(2, 50), frame };
  const { x, y, r, g, b } = engineOf('freq = 50\nframes("a") |> rotate(-90deg, axis: "x")', animation).render(
    2 * CYCLE,
  );
  expect([x[0], x[CYCLE / 2], x[1.5 * CYCLE], Math.abs(y[0])]).toEqual(
    [-1, 0, 1, 0.25].map((each) => expect.closeTo(each, 3)),
  );
  expect([r, g, b].flatMap((light) => [light![9], light![CYCLE + 9]])).toEqual(
    [1, 1, 1, 0, 1, 0.503].map((each) => expect.closeTo(each, 3)),
  );
});

describe('a frame with more lines than a cycle has samples', () => {
  const dashes = Array.from({ length: 600 }, (_, i) => [
    (i % 30) / 16 - 0.9,
    Math.floor(i / 30) / 12 - 0.8,
  ]).map(([x, y]) => [x, y, x + 0.02, y]);
  const animation = animationOf([[ring(0, 0, 1.2), ...dashes]]);

  test('is simplified, so that the beam is still lit', () => {
    const { x, y, brightness } = engineOf('freq = 200\nframes("a")', animation).render(240);
    const onRing = x.filter((_, i) => brightness[i] > 0 && Math.abs(Math.hypot(x[i], y[i]) - 1.2) < 0.05);
    expect(brightness.filter((each) => each > 0).length).toBeGreaterThan(120);
    expect(onRing.length).toBeGreaterThan(60);
  });

  test('gets a warning, with a frequency that does show it all', () => {
    const text = 'frames("a")';
    const [{ message }] = warningsAt(programOf(text, animation), text, RATE);
    const hertz = Number(
      /^This animation needs .* At ([\d.]+) Hz or less, all of it shows\.$/.exec(message)![1],
    );
    expect(programOf(`freq = ${hertz}\n${text}`, animation).warnings).toEqual([]);
    const { x, y, brightness } = engineOf(`freq = ${hertz}\n${text}`, animation).render(
      Math.ceil(RATE / hertz),
    );
    const isDrawn = ([left, up]: number[]) =>
      x.some((_, i) => brightness[i] > 0 && Math.hypot(x[i] - left - 0.01, y[i] - up) < 0.011);
    expect(dashes.filter(isDrawn)).toHaveLength(600);
  });
});

test('frames are planned once, however the patch is edited and however many copies it has', () => {
  let made = 0;
  const animation = animationOf(Array(3000).fill([]), { frame: () => (made++, wireOf([ring(0, 0, 0.5)])) });
  programOf('frames("a")', animation);
  expect(made).toBe(3000);
  programOf('freq = 880\nbeam()\nrepeat(30, i => frames("a", time: t + i, fps: 12))', animation);
  expect(made).toBe(3000);
});

test('a stream is dark until a frame comes, and then draws the newest', () => {
  const kind = { solid: false, coloured: false };
  const routes = streamRoutes({ source: 'webcam', key: 'k' }, kind);
  const live = withBuiltin('live', { freq: cycle() }, ({ freq }, context) =>
    playStream(routes, freq, context),
  );
  const engine = engineOf('freq = 50\nlive()', undefined, live);
  const streams = (engine.streams = new Streams(() => undefined));
  expect(peak(engine.render(2 * CYCLE).brightness)).toBe(0);
  const planner = new FramePlanner(kind);
  for (let number = 0; number < KEPT_FRAMES + 4; number++) {
    streams.put({ key: 'k', number, data: planner.next(GROWING.frame(number % 8)).data });
    expect(framesIn(engine.render(3 * CYCLE), 2 * CYCLE, 3 * CYCLE)).toEqual([number % 8]);
  }
});

test('a number that is shown under trace goes on changing', async () => {
  const [changing, fixed] = await Promise.all(
    ['if t < 0.1 then 1 else 7', 'slider(7, 0, 9)'].map((value) =>
      play(`text(${value}) |> trace(0.3)`, 9600),
    ),
  );
  expect(gap(changing.x.subarray(7200), (i) => fixed.x[7200 + i])).toBeLessThan(1e-5);
});

describe('a loop that changes colour at every corner can be simplified', () => {
  const corners = ring(0, 0, 0.9, 300);
  const sides = Array.from({ length: 300 }, (_, i) => corners.slice(2 * i, 2 * i + 4));
  const wire = wireOf(
    sides,
    sides.map((_, i) => (i % 2 ? 0xff0000 : 0x00ff00)),
  );

  test.each([
    ['frames("a", 800)', animationOf([[]], { frame: () => wire })],
    ['svg("a", 800)', { ...wire, fitWarnings: [] }],
  ])('in %s', (text, file) => {
    const { x, y } = engineOf(text, file).render(60);
    expect(
      gap(
        x.map((_, i) => Math.hypot(x[i], y[i])),
        () => 0.9,
      ),
    ).toBeLessThan(0.05);
    expect(Math.max(...x) - Math.min(...x)).toBeGreaterThan(1.7);
  });
});

test('places that are far outside a given fit, or are no numbers, stop at its reach', () => {
  const frames = [
    [[0, 0, 1e300, 0]],
    [
      [NaN, 0, 1, Infinity],
      [0, 1, 1, 1],
    ],
    [
      [0, 0, 1, 1],
      [0, 1, -9, 1],
    ],
  ];
  const { x, y } = engineOf('freq = 50\nframes("a")', animationOf(frames)).render(3 * CYCLE);
  expect([peak(x), peak(y)]).toEqual([expect.closeTo(4, 1), expect.closeTo(4, 1)]);
});
