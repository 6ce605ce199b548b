import fc from 'fast-check';
import { expect, test } from 'vitest';
import { compile } from '../../src';
import { Engine } from '../../src/engine/engine';
import { finish } from '../../src/engine/steps';
import { compilePatch } from '../../src/wasm/compile';
import { gap, joined, peak, play, start, steepest, TAU } from '../play';

const RATE = 48_000;
const STATEFUL = `wobble = sine(110 + 20 * sine(3))
tail = feedback(p => mix(p, wobble, 0.001))
(circle() * 2 & delay((tail, noise()), 30ms, feedback: 0.6)) |> spin(0.3)`;

/** The samples from an edit on, and those that there would have been without it. */
async function edit(before: string, after: string, options = {}) {
  const [edited, left] = [await start(before, options), await start(before, options)];
  for (const engine of [edited, left]) engine.render(10_000);
  edited.load(await compile(after));
  return { edited: edited.render(RATE), left: left.render(RATE) };
}

test.each([
  ['the same text', STATEFUL],
  ['a comment and an unused line above', `// hello\nspare = lfo(2) + delay(noise(), 1s)\n${STATEFUL}`],
  ['a new name', STATEFUL.replaceAll('wobble', 'vibrato')],
  ['lines in another order', STATEFUL.split('\n').reverse().join('\n')],
])('%s changes no sample', async (_, after) => {
  const { edited, left } = await edit(STATEFUL, after, { fit: true });
  for (const channel of ['x', 'y', 'brightness'])
    expect(gap(edited[channel], (i) => left[channel][i])).toBe(0);
});

test.each([
  'feedback(p => p + 1 / samplerate)',
  'delay(sine(97), 150ms, feedback: 0.5)',
  'sine(100 + 50 * sine(3))',
])('%s goes on exactly while others of its kind come, go and change', async (kept) => {
  const other = (digit: string) => kept.replaceAll('1', digit);
  for (const [before, after] of [
    ['0', other('2')],
    [other('2'), other('3')],
    [other('2'), '0'],
  ]) {
    const { edited, left } = await edit(`(${before}, ${kept})`, `(${after}, ${kept})`);
    expect(gap(edited.y, (i) => left.y[i])).toBeLessThan(1e-6);
  }
});

test.each([
  ['two lines', 'x = spin((1, 0), 0.1).y\ny = spin((1, 0), 0.2).y', '0.1', '0.2'],
  ['one line', '(lfo(0.1), lfo(0.2))', '0.1', '0.2'],
  ['one line, by a formula', '(lfo(0.1), lfo(0.2))', '0.1', '1 / 5'],
  ['calls of one function', 'wave(k) = lfo(k)\nx = wave(0.1)\ny = wave(0.2)', '0.1', '0.2'],
  ['filters', 'x = lowpass(saw(3), 5)\ny = lowpass(saw(3), 9)', '5', '9'],
  ['tones', '(sine(110), sine(221))', '110', '221'],
  ['a new line above', 'x = 0\ny = lfo(0.2) * (1 + smooth(t, 1s))', 'x = 0', 'x = smooth(t, 1s)'],
  ['one delay on both', '(delay(sine(97), 100ms), delay(sine(97), 0.1s))', '100ms', '90ms'],
])(
  'in %s, what is not edited goes on exactly, though the other is made like it',
  async (_, before, from, to) => {
    const { edited, left } = await edit(before, before.replace(from, to));
    expect(gap(edited.y, (i) => left.y[i])).toBeLessThan(1e-6);
  },
);

test('a line keeps its own state when its size is changed and a like line is deleted, in one edit', async () => {
  const { edited } = await edit('lfo(1) * 0.5\nlfo(3) * 0.7', 'lfo(3) * 0.8');
  expect(gap(edited.x.subarray(2000), (i) => 0.8 * Math.sin((TAU * 3 * (12_000 + i)) / RATE))).toBeLessThan(
    1e-5,
  );
});

test('two identical lines keep their own angles, and so do lines that change places', async () => {
  const dots = (...lines: [size: number, rate: number][]) =>
    `freq = 100\n${lines.map(([size, rate]) => `(${size}, 0) |> spin(${rate})`).join('\n')}`;
  const engine = await start(dots([1, 0.5], [1, 1]));
  engine.render(9600);
  const heights = [];
  for (const text of [dots([1, 1], [1, 1]), dots([1, 0], [2, 0]), dots([2, 0], [1, 0])]) {
    engine.load(await compile(text));
    const { y } = engine.render(1920);
    heights.push([y[1500], y[1800]]);
  }
  const at = (turns: number) => expect.closeTo(Math.sin(TAU * turns), 5);
  const twice = expect.closeTo(2 * Math.sin(TAU * 0.24), 5);
  expect(heights).toEqual([
    [at(0.1 + 1500 / RATE), at(0.2 + 1800 / RATE)],
    [at(0.14), twice],
    [twice, at(0.14)],
  ]);
});

test('spins whose rates come from one name each go on when it changes', async () => {
  const { edited } = await edit('k = 0.1\n(lfo(k), lfo(2 * k))', 'k = 0.2\n(lfo(k), lfo(2 * k))');
  const turns = (i: number) => (0.1 * 10_112 + 0.2 * (i + 2000 - 112)) / RATE;
  expect(gap(edited.x.subarray(2000), (i) => Math.sin(TAU * turns(i)))).toBeLessThan(1e-5);
  expect(gap(edited.y.subarray(2000), (i) => Math.sin(TAU * 2 * turns(i)))).toBeLessThan(1e-5);
});

test.each(['x', 'y'])(
  'with the same delay on X and Y, editing the time of %s leaves it sounding',
  async (axis) => {
    const [same, other] = ['delay(sine(97), 100ms)', 'delay(sine(97), 90ms)'];
    const { edited } = await edit(
      `(${same}, ${same})`,
      axis === 'x' ? `(${other}, ${same})` : `(${same}, ${other})`,
    );
    expect(
      gap(edited[axis].subarray(1200), (i) => Math.sin(TAU * 97 * ((11_200 + i) / RATE - 0.09))),
    ).toBeLessThan(1e-5);
  },
);

test('a changed number keeps the state that it feeds', async () => {
  const { edited } = await edit('feedback(p => p + 1)', 'feedback(p => p + 2)');
  // The edit falls on the next block, at sample 10,112.
  expect(edited.x.at(-1)).toBe(10_112 + 2 * (RATE - 112));
});

test('what differs is faded over 20 ms', async () => {
  const { x } = (await edit('0', '1')).edited;
  expect([x[111], x[112 + 479], x[112 + 959]]).toEqual([0, 0.5, 1]);
});

test.each([
  ['circle(440)', 'circle(441)'],
  ['circle(440 + sine(5))', 'circle(441)'],
  ['circle(440)', 'circle(441 + sine(5))'],
])('from %s to %s the phase goes on, so the circle does not shrink', async (before, after) => {
  const { x, y } = (await edit(before, after)).edited;
  expect(
    gap(
      x.map((across, i) => Math.hypot(across, y[i])),
      () => 1,
    ),
  ).toBeLessThan(0.01);
});

test.each([
  ['lfo(1)', 'lfo(0)', (turns: number) => Math.sin(TAU * turns)],
  ['(1, 0) |> spin(1)', '(0.5, 0) * 2 |> spin(0)', (turns: number) => Math.cos(TAU * turns)],
  ['bpm = 60\nbeat', 'bpm = 0\nbeat', (beats: number) => beats],
])('from %s to %s, it stops where it was', async (before, after, formula) => {
  expect((await edit(before, after)).edited.x.at(-1)).toBeCloseTo(formula(10_112 / RATE), 5);
});

test.each([
  ['its input', 'delay(0.1 * cosine(10), 100ms)', 'delay(cosine(10), 100ms)'],
  ['a longer time', 'delay(1 - exp(-50 * t), 100ms)', 'delay(1 - exp(-50 * t), 200ms)'],
  ['a new delay', '0', 'delay(1, 100ms)'],
])('no click comes out of a delay later, after %s', async (_, before, after) => {
  expect(steepest((await edit(before, after)).edited.x)).toBeLessThan(0.004);
});

test.each([
  ['beat', 28_800],
  ['bar', 115_200],
] as const)('an edit can wait for the next %s', (cue, due) => {
  const engine = new Engine({ sampleRate: RATE });
  engine.load(compilePatch('bpm = 100\n0'));
  engine.render(1000);
  engine.load(compilePatch('1'), cue);
  expect(engine.render(120_000).x.findIndex((sample) => sample > 0)).toBe(due - 1000);
  expect(engine.waiting).toBe(false);
});

test('a snapshot goes on exactly, from the middle of a block, a fade, a glide and a wait', () => {
  const [first, second] = [new Engine({ sampleRate: RATE }), new Engine({ sampleRate: RATE })];
  for (const size of [1, 2, 3]) {
    first.load(compilePatch(`k = slider(1, 0, 2)\n${STATEFUL} * ${size} * k`));
    first.set('k', size / 2);
    first.render(size === 1 ? 5000 : 201);
  }
  expect(first.waiting).toBe(true);
  finish(second.restore(structuredClone(first.snapshot())));
  const expected = first.render(RATE).x;
  expect(gap(second.render(RATE).x, (i) => expected[i])).toBe(0);
});

const hertz = fc.oneof(
  fc.integer({ min: 20, max: 300 }).map(String),
  fc.constantFrom('f', '2 * f', 'f / 3', ''),
);
const term = fc
  .tuple(
    fc.constantFrom(
      'circle(#)',
      'square(#)',
      'triangle(#)',
      'tri(#)',
      'lissajous(1, 1.5, #)',
      'line(a, b, #)',
    ),
    hertz,
    fc.constantFrom(0.2, 0.5, 'k'),
  )
  .map(([shape, frequency, size]) => `${shape.replace('#', frequency)} * ${size}`);
const patches = fc.array(term, { minLength: 1, maxLength: 3 }).map((terms) => terms.join(' + '));
const moves = fc.record({ f: fc.integer({ min: 20, max: 150 }), k: fc.integer({ min: 0, max: 10 }) });
const steps = fc.array(fc.tuple(fc.oneof(patches, moves), fc.integer({ min: 1, max: 9000 })), {
  minLength: 1,
  maxLength: 8,
});
const textOf = (drawn: string, { f, k } = { f: 50, k: 5 }) =>
  `f = slider(${f}, 20, 150)\nk = slider(${k / 10}, 0, 1)\n${drawn}`;

test('random edits and moves make no step of their own, and leave the figure of a fresh start within 0.5 s', async () => {
  const holds = async (first: string, sequence, seconds: number) => {
    const engine = await start(textOf(first));
    engine.seek(seconds);
    const pieces = [engine.render(300).x];
    let [drawn, controls] = [first, undefined];
    const versions = [textOf(first)];
    for (const [step, count] of sequence) {
      if (typeof step === 'string') engine.load(await compile(textOf((drawn = step))));
      else for (const name of ['f', 'k']) engine.set(name, (controls = step)[name] / (name === 'k' ? 10 : 1));
      versions.push(textOf(drawn), textOf(drawn, { f: 150, k: 10 }));
      pieces.push(engine.render(count).x);
    }
    pieces.push(engine.render(RATE / 2 - sequence.at(-1)[1]).x);
    const played = joined(pieces);

    // With its terms at any phase, a patch moves no faster than all of them at their fastest.
    let [fastest, largest] = [0, 0];
    for (const version of new Set([textOf(first, { f: 150, k: 10 }), ...versions])) {
      const [head, sum] = version.split(/(?<=\n)(?!.*\n)/);
      const parts = await Promise.all(
        sum.split(' + ').map(async (each) => (await play(head + each, 7200)).x),
      );
      fastest = Math.max(
        fastest,
        parts.reduce((total, part) => total + steepest(part), 0),
      );
      largest = Math.max(
        largest,
        parts.reduce((total, part) => total + peak(part), 0),
      );
    }
    // A fade of 960 samples crosses from one extreme to the other, at most half as steep again as a straight line.
    expect(steepest(played)).toBeLessThan(fastest + (1.5 * 2 * largest) / 960);

    const fresh = await start(textOf(drawn, controls));
    fresh.seek(seconds + played.length / RATE);
    const [expected, actual] = [fresh.render(2000), engine.render(2000)];
    expect(gap(actual.x, (i) => expected.x[i]) + gap(actual.y, (i) => expected.y[i])).toBeLessThan(1e-5);
  };
  await fc.assert(fc.asyncProperty(patches, steps, fc.constantFrom(0, 7, 86_400), holds), {
    seed: 1857,
    numRuns: 40,
  });
});
