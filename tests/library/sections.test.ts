import { describe, expect, test } from 'vitest';
import { compile } from '../../src';
import { Engine } from '../../src/engine/engine';
import { gap, peak, play, start, steepest, TAU } from '../play';

// At 240 bpm a bar is a second.
const RATE = 8000;
const CUT = 0.005 * RATE;
const rendered = (text: string, seconds: number, sampleRate = RATE) =>
  play(`bpm = 240\n${text}`, seconds * sampleRate, { sampleRate });
const smooth = (part: number) => (part <= 0 ? 0 : part >= 1 ? 1 : part * part * (3 - 2 * part));
const timelineOf = async (text: string) => (await compile(text)).timeline;

/** The largest gap from a formula of the seconds since `from`, once the cut is over. */
const gapIn = (samples: Float32Array, from: number, to: number, expected: (t: number) => number) =>
  gap(samples.subarray(from * RATE + CUT, to * RATE - CUT), (i) => expected((i + CUT) / RATE));

describe('arrange', () => {
  test.each([
    ['t', (t) => t],
    ['beat / 8', (t) => t / 2],
    ['bar', (t) => t],
    ['progress', (t) => t / 1.5],
    ['sin(tau * 3.3 * t)', (t) => Math.sin(TAU * 3.3 * t)],
    ['lfo(0.3)', (t) => Math.sin(TAU * 0.3 * t)],
    ['((1, 0) |> spin(0.3)).x', (t) => Math.cos(TAU * 0.3 * t)],
    ['seq("<0.1 0.2 0.3>")', (t) => (t < 1 ? 0.1 : 0.2)],
    ['feedback(p => p + 1 / samplerate)', (t) => t + 1 / RATE],
    ['delay(1, 0.5)', (t) => (t < 0.5 ? 0 : 1)],
  ])(
    '%s starts afresh in a section, through names and functions, and again in each lap',
    async (text, expected) => {
      const { x } = await rendered(
        `v = ${text}\nf(k) = k * v\narrange([f(2), f(1), 0], [0.7, 1.5, 0.3], loop: 1)`,
        8,
      );
      for (const from of [0.7, 3.2, 5.7]) expect(gapIn(x, from, from + 1.5, expected)).toBeLessThan(1e-5);
    },
  );

  test('it nests, and an inner one is cut short or ends early', async () => {
    const { x } = await rendered(
      'two = arrange([t, 10 + progress], [0.5, 1])\narrange([-1, two, two, arrange([t], 0.25, loop: 1)], [0.3, 1, 2, 1]) / 16',
      5,
    );
    for (const from of [0.3, 1.3]) expect(gapIn(x, from, from + 0.5, (t) => t / 16)).toBeLessThan(1e-6);
    expect(gapIn(x, 0.8, 1.3, (t) => (10 + t) / 16)).toBeLessThan(1e-6);
    expect(gapIn(x, 1.8, 2.8, (t) => (10 + t) / 16)).toBeLessThan(1e-6);
    expect(gapIn(x, 2.8, 3.3, () => 0)).toBe(0);
    for (const from of [3.3, 3.55, 3.8])
      expect(gapIn(x, from, from + 0.25, (t) => t / 16)).toBeLessThan(1e-6);
  });

  test('a cut is a dark fade over the first 5 ms of the next section, and the end is silent and dark', async () => {
    const { x, y, brightness } = await rendered('arrange([(1, 0), (-1, 0.5)], 1)', 3);
    const [second, ending] = [(i) => smooth((i - RATE) / CUT), (i) => 1 - smooth((i - 2 * RATE + CUT) / CUT)];
    expect(gap(x, (i) => (1 - 2 * second(i)) * ending(i))).toBeLessThan(1e-6);
    expect(gap(y, (i) => 0.5 * second(i) * ending(i))).toBeLessThan(1e-6);
    expect(peak(brightness.subarray(RATE + 1, RATE + CUT))).toBe(0);
    expect(gap(brightness.subarray(0, RATE), () => 1)).toBe(0);
    expect(gap(brightness.subarray(RATE + CUT + 1, 2 * RATE - CUT), () => 1)).toBe(0);
    expect(peak(brightness.subarray(2 * RATE - CUT + 1)) + peak(x.subarray(2 * RATE))).toBe(0);
  });

  test('a fade is a lit morph, round the loop too, and the section that is leaving plays on', async () => {
    const { x, brightness } = await rendered('arrange([(t / 2, 0), (-1, 0)], 1, fade: 0.5, loop: 1)', 5);
    const expected = (i) => {
      const t = (i / RATE) % 2;
      if (t >= 1) return t / 2 + (-1 - t / 2) * smooth((t - 1) / 0.5);
      return i < RATE ? t / 2 : -1 + (t / 2 + 1) * smooth(t / 0.5);
    };
    expect(gap(x, expected)).toBeLessThan(1e-6);
    expect(gap(brightness, () => 1)).toBe(0);
  });

  test('no cut clicks, whatever is on either side', async () => {
    const { x } = await rendered(
      'arrange([circle(50), -circle(50), (1, 1), circle(70) * env(gate("x*4"), 1s, 10ms), circle(30) |> reverb(1s)], 0.37)',
      2,
      48_000,
    );
    // A fade from 1 to -1 in 240 samples is at its steepest 1.5 * 2 / 240, and a tone at 70 Hz adds 0.009.
    expect(steepest(x)).toBeLessThan(0.0125 + 0.01);
  });

  test.each([5, 7, 40])(
    'each of %i sections plays in its turn, at a tempo that puts cuts between samples',
    async (count) => {
      const bar = 240 / 1111;
      const { x } = await play(
        `bpm = 1111\narrange(map(1..${count}, k => k / 64 + smooth(t, 0) / 2), 1, loop: 1)`,
        Math.floor(2 * count * bar * RATE),
        { sampleRate: RATE },
      );
      const expected = (i) => {
        const [section, t] = [Math.floor(i / RATE / bar) % count, (i / RATE) % bar];
        return t * RATE < CUT + 1 ? x[i] : (section + 1) / 64 + t / 2;
      };
      expect(gap(x, expected)).toBeLessThan(1e-6);
    },
  );

  test('with a moving tempo, sections follow the beat and t still counts seconds', async () => {
    const { x } = await play('bpm = if t < 0.5 then 240 else 120\narrange([0, t / 4], 1)', 4 * RATE, {
      sampleRate: RATE,
    });
    expect(peak(x.subarray(0, 1.5 * RATE))).toBeLessThan(1e-9);
    expect(gapIn(x, 1.5, 3.5, (t) => t / 4)).toBeLessThan(1.01 / 4 / RATE);
  });

  test('an arrangement may be inside feedback, a slot or a repeat', async () => {
    const fed = await rendered('feedback(p => arrange([p + 1 / samplerate, p], 1)) / 2', 2);
    expect(gapIn(fed.x, 0, 1, (t) => (t + 1 / RATE) / 2)).toBeLessThan(1e-6);
    const one = 'one(i) = arrange([circle() * progress, (t, i) / 4], (i + 1) / 4)';
    const [repeated, joined] = await Promise.all(
      ['repeat(3, one)', 'one(0) & one(1) & one(2)'].map((text) => rendered(`${one}\n${text}`, 2)),
    );
    expect(gap(repeated.x, (i) => joined.x[i]) + gap(repeated.y, (i) => joined.y[i])).toBeLessThan(1e-5);
  });

  const busy =
    'busy = (circle(seq("110 165")) * env(gate("x*3")) |> spin(0.4) |> echo(30ms)) + (noise(), random(9)) / 9';

  test('the text of one section changes no sample of another', async () => {
    const [plain, changed] = await Promise.all(
      ['circle()', 'busy + noise() / 9 |> lowpass(300)'].map((first) =>
        rendered(`${busy}\narrange([${first}, busy + noise() / 9], 1)`, 2),
      ),
    );
    expect(gapIn(changed.x, 1, 2, (t) => plain.x[Math.round((1 + t) * RATE)])).toBeLessThan(1e-6);
  });

  test.each([
    ['busy, busy, circle()', 'circle(), busy, busy'],
    ['circle(), busy, circle()', 'busy |> spin(0.4), busy, busy |> echo(30ms)'],
    ['busy, busy, busy', 'star(), busy, 0'],
  ])('while one section plays, an edit from %s to %s leaves it alone', async (before, after) => {
    const textOf = (sections) => `bpm = 240\n${busy}\narrange([${sections}], 1)`;
    const [engine, untouched] = await Promise.all(
      [0, 1].map(() => start(textOf(before), { sampleRate: RATE })),
    );
    for (const each of [engine, untouched]) each.render(1.4 * RATE);
    engine.load(await compile(textOf(after)));
    const { x } = untouched.render(0.5 * RATE);
    expect(gap(engine.render(0.5 * RATE).x, (i) => x[i])).toBeLessThan(1e-6);
  });

  test('a slider in f * t does not chirp in a late section', async () => {
    const engine = await start('bpm = 240\nf = slider(100, 0, 200)\narrange([0, sin(tau * f * t)], [1, 9])', {
      sampleRate: RATE,
    });
    engine.render(8 * RATE);
    engine.set('f', 110.3);
    expect(steepest(engine.render(RATE).x)).toBeLessThan((TAU * 113) / RATE);
  });

  test('steps are lit only in the section that is playing, by its own clock', async () => {
    const text =
      'bpm = 240\na = seq("<1 2 3>")\nb = seq("4 5")\narrange([a, b, arrange([0, a], 1)], [1.5, 1, 3]) / 9';
    const program = await compile(text);
    const { patterns } = program;
    const engine = new Engine({ sampleRate: RATE });
    engine.load(program);
    const lit = Array.from({ length: 12 }, (_, i) => {
      engine.render(i === 0 ? RATE / 4 : RATE / 2);
      const { names, values } = engine.lanes;
      return (
        patterns.map(({ lane, words }) => text[words[values[names.indexOf(lane)]]?.start] ?? '').join('') ||
        '-'
      );
    });
    expect(lit.join('')).toBe('11245--11---');
  });
});

describe('keys', () => {
  const CURVES = {
    linear: (part) => part,
    step: () => 0,
    both: smooth,
    in: (part) => part ** 3,
    out: (part) => 1 - (1 - part) ** 3,
    spring: (part) => 1 - (1 - part) ** 3 * Math.cos(TAU * 2.5 * part),
  };
  const at = [0.25, 0.5, 1, 1.125, 1.5, 1.75, 2];
  const values = [0.2, -0.4, 0.7, 0.1, 0.3, -0.6, 0.5];
  const expected = (curves: string[]) => (i: number) => {
    const key = at.findLastIndex((place) => place <= i / RATE);
    if (key < 0 || key === at.length - 1) return values.at(key < 0 ? 0 : -1);
    const part = (i / RATE - at[key]) / (at[key + 1] - at[key]);
    return values[key] + (values[key + 1] - values[key]) * CURVES[curves[key % curves.length]](part);
  };

  test.each([...Object.keys(CURVES).map((name) => [[name]]), [Object.keys(CURVES)]])(
    'follows %j, and holds its ends',
    async (curves) => {
      const curve = JSON.stringify(curves.length > 1 ? curves : curves[0]);
      const numbers = await rendered(`keys(bar, [${at}], [${values}], curve: ${curve})`, 2.5);
      expect(gap(numbers.x, expected(curves))).toBeLessThan(1e-5);
      const shapes = await rendered(
        `keys(t, [${at}], map([${values}], k => circle(50) * k), curve: ${curve})`,
        2.5,
      );
      expect(gap(shapes.x, (i) => expected(curves)(i) * Math.cos((TAU * 50 * i) / RATE))).toBeLessThan(1e-5);
    },
  );

  test('a step between points is blanked, and the other keys are not', async () => {
    const { brightness } = await rendered(
      'keys(t, [0, 1, 2], [(0, 0), (1, 0), (0, 1)], ["linear", "step"])',
      3,
    );
    expect(gap(brightness, (i) => (i === 2 * RATE ? 0 : 1))).toBe(0);
  });
});

describe('the timeline', () => {
  test('has each arrangement where it first plays, and the length', async () => {
    const text =
      'bpm = 90\nn = slider(3, 1, 8)\ninner = arrange([0, 1], 1, loop: 1)\nunused = arrange([0], 99)\narrange([0, inner], [2, n])';
    const { arrangements, seconds, bpm } = await timelineOf(text);
    expect(arrangements).toMatchObject([
      { starts: [0, 2, 5], loops: false, depth: 0, until: Infinity },
      { starts: [2, 3, 4], loops: true, depth: 1, until: 5 },
    ]);
    expect(text.slice(arrangements[0].barsSpan.start, arrangements[0].barsSpan.end)).toBe('[2, n]');
    expect([bpm, seconds]).toEqual([90, (5 * 4 * 60) / 90]);
  });

  test.each([
    ['bar', 2, 1],
    ['beat', 2, 0.25],
    ['t', 2, 0.5],
    ['progress', 2, 8],
    ['bar / 2 - 1', 4, 2],
  ])('places keys on %s', async (position, offset, scale) => {
    const { keys } = await timelineOf(`arrange([0, keys(${position}, [0, 1], [0, 1])], [2, 8])`);
    expect(keys).toMatchObject([{ at: [0, 1], offset, scale }]);
  });

  test.each([
    'circle()',
    'keys(u, [0, 1], [0, 1])',
    'keys(bar * bar, [0, 1], [0, 1])',
    'keys(-t, [0, 1], [0, 1])',
  ])('is missing for %s', async (text) => expect(await timelineOf(text)).toBeUndefined());

  test('a loop has no length', async () => {
    expect((await timelineOf('arrange([0, 1], 1, loop: 1)')).seconds).toBeUndefined();
  });
});

test.each([
  ['arrange([0, 1], [1, 2, 3])', 'This has 3 lengths for 2 sections.'],
  ['arrange([0, 1], -1)', 'The bars of arrange must be 0 or more, but it is -1.'],
  ['arrange([0, 1], 1 / 0)', 'must be finite'],
  ['arrange(map(1..20000, k => circle(k) * env(gate("x*4"))))', 'which is the limit'],
  ['keys(t, [0, 2, 1], [1, 2, 3])', 'The keys must rise, but 1 follows 2.'],
  ['keys(t, [0, t], [1, 2])', 'must be a fixed number'],
  ['keys(t, [0, 1], [1])', 'This has 1 value for 2 keys.'],
  ['keys(t, [0, 1], [1, 2], ["in", "out"])', 'This has 2 curves, but between 2 keys there must be 1.'],
])('%s is refused', (text, message) => expect(compile(text)).rejects.toThrow(message));

test('a patch that defines bar, keys or progress means what it meant', async () => {
  const { x } = await rendered('bar = 0.5\nkeys = 0.25\nprogress = 0.125\nbar + keys + progress', 0.01);
  expect(x[0]).toBe(0.875);
});
