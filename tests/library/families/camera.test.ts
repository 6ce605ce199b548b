import { describe, expect, test } from 'vitest';
import { compile } from '../../../src';
import { gap, joined, peak, play, start, steepest, TAU } from '../../play';
import { aliasing } from '../aliasing';

const RATE = 48_000;
const FREQ = 109.37;
const angleAt = (i: number) => (TAU * FREQ * i) / RATE;

type Vector = number[];
const minus = (p: Vector, q: Vector) => p.map((value, i) => value - q[i]);

/** By turning the world, where the built-in takes dot products: about Y, then about X, then about the line of sight. */
function projected(place: Vector, from: Vector, to: Vector, fov = 60, roll = 0) {
  const turned = (p: number, q: number, by: number) => [
    p * Math.cos(by) - q * Math.sin(by),
    p * Math.sin(by) + q * Math.cos(by),
  ];
  const back = minus(from, to);
  let [x, y, z] = minus(place, from);
  [z, x] = turned(z, x, -Math.atan2(back[0], back[2]));
  [z, y] = turned(z, y, -Math.atan2(back[1], Math.hypot(back[0], back[2])));
  [x, y] = turned(x, y, (-roll * TAU) / 360);
  const frame = -z * Math.tan((fov * TAU) / 720);
  return { x: x / frame, y: y / frame, excess: Math.max(Math.abs(x), Math.abs(y)) - frame };
}

const KNOT = `freq = ${FREQ}\nknot = (cos(2pi * u), sin(4pi * u) / 2, 1.5 * sin(2pi * u))\n`;
const knotAt = (i: number) => [
  Math.cos(angleAt(i)),
  Math.sin(2 * angleAt(i)) / 2,
  1.5 * Math.sin(angleAt(i)),
];

/** The most samples in a row that stay within 0.001 of one place. */
function longestWait({ x, y }) {
  let [longest, first] = [0, 0];
  for (let i = 1; i < x.length; i++) {
    if (Math.hypot(x[i] - x[first], y[i] - y[first]) > 1e-3) first = i;
    longest = Math.max(longest, i - first + 1);
  }
  return longest;
}

describe('camera', () => {
  test.each<[string, (t: number) => [Vector, Vector, number?, number?]]>([
    [
      '',
      () => [
        [0, 0, 3],
        [0, 0, 0],
      ],
    ],
    [
      'from: (2, 1.5, -1), to: (0.3, 0, 0.2), fov: 40deg, roll: 25deg',
      () => [[2, 1.5, -1], [0.3, 0, 0.2], 40, 25],
    ],
    ['from: (0.2, 0.1, 0.5), fov: 120deg', () => [[0.2, 0.1, 0.5], [0, 0, 0], 120]],
    [
      'from: (0, 2, 0)',
      () => [
        [0, 2, 0],
        [0, 0, 0],
      ],
    ],
    [
      'from: (0, -2, 0)',
      () => [
        [0, -2, 0],
        [0, 0, 0],
      ],
    ],
    [
      'from: (0.5, 0, 2), to: (0.5, 0, 2)',
      () => [
        [0.5, 0, 2],
        [0.5, 0, 1],
      ],
    ],
    [
      'from: (0.3, 0.2, 3 - 30 * t), to: (t, 0, -4), fov: 50deg + 200deg * t, roll: 900deg * t',
      (t) => [[0.3, 0.2, 3 - 30 * t], [t, 0, -4], 50 + 200 * t, 900 * t],
    ],
  ])('(%s) lights just what is in view, where the formula puts it', async (args, viewAt) => {
    for (const statement of ['', 'beam()\n']) {
      const { x, y, brightness } = await play(`${statement}${KNOT}knot |> camera(${args})`);
      const wanted = Array.from(x, (_, i) => projected(knotAt(i), ...viewAt(i / RATE)));
      let [seen, lost] = [0, 0];
      for (let i = 1; i < x.length; i++) {
        const excess = Math.max(wanted[i].excess, wanted[i - 1].excess);
        if (excess > 1e-4) expect(brightness[i]).toBe(0);
        if (excess > -1e-4) continue;
        seen++;
        if (brightness[i] === 0) lost++;
        else expect(Math.hypot(x[i] - wanted[i].x, y[i] - wanted[i].y)).toBeLessThan(2e-5);
      }
      expect(seen).toBeGreaterThan(200);
      expect(lost).toBe(0);
      expect(Math.max(peak(x), peak(y))).toBeLessThanOrEqual(1);
    }
  });

  test('a fly-through leaves the fit gain at 1', async () => {
    const text = '(cube() * 2 & (0, 0, 0)) |> camera(from: (0, 0, 4 - 16 * t), to: (0, 0, -9))';
    for (const statement of ['', 'beam()\n']) {
      const [fitted, plain] = await Promise.all(
        [true, false].map((fit) => play(statement + text, 24_000, { fit })),
      );
      expect(peak(plain.x)).toBeGreaterThan(0.99);
      expect(fitted.x).toEqual(plain.x);
    }
  });

  test('a point at the eye is dark, and at the centre', async () => {
    const { x, y, brightness } = await play('(0, 0, 3) |> camera');
    expect([peak(x), peak(y), peak(brightness)]).toEqual([0, 0, 0]);
  });

  test.each([
    ['fov: 60', /between 0deg and 180deg, but it is 3438deg. For degrees, write 60deg/],
    ['fov: 0', /between 0deg and 180deg/],
    ['from: 3', /a point, such as \(2, 1, 3\)/],
  ])('refuses %s', async (args, message) => {
    await expect(compile(`cube() |> camera(${args})`)).rejects.toThrow(message);
  });

  test('a model that hides its own lines does so as seen from the eye', async () => {
    const corners = [0, 1, 2, 3, 4, 5, 6, 7].map((i) => `v ${i & 1} ${(i >> 1) & 1} ${i >> 2}`);
    const faces = ['1 3 4 2', '5 6 8 7', '1 2 6 5', '3 7 8 4', '1 5 7 3', '2 4 8 6'].map(
      (face) => `f ${face}`,
    );
    const files = { 'box.obj': new TextEncoder().encode([...corners, ...faces].join('\n')) };
    const from = [-3, 2, -4];
    const [solid, seen] = [
      await play('m = model("box.obj")\n(m.x, m.y)', 4800, { files }),
      await play(`model("box.obj", hide: 1) |> camera(from: (${from.join()}))`, 4800, { files }),
    ];
    const { x: z } = await play('m = model("box.obj")\n(m.z, 0)', 4800, { files });
    const { brightness } = await play('model("box.obj")', 4800, { files });
    const half = peak(solid.x);
    // A point of a box shows if it is on a face that looks toward the eye.
    const shows = (i: number) =>
      [solid.x[i], solid.y[i], z[i]].some((value, axis) => value * Math.sign(from[axis]) > half - 1e-4);
    const drawn = [...brightness.keys()].filter((i) => i > 0 && brightness[i] > 0);
    const wrong = drawn.filter((i) => seen.brightness[i] > 0 !== (shows(i) && shows(i - 1)));
    expect(drawn.filter((i) => !shows(i)).length / drawn.length).toBeGreaterThan(0.15);
    expect(wrong.length / drawn.length).toBeLessThan(0.02);
  });

  test('a patch may still use these names for its own', async () => {
    expect((await play('camera = 0.25\nclip = 0.5\n(camera, clip)', 1)).y[0]).toBe(0.5);
  });
});

describe('clip', () => {
  test('leaves a figure that fits as it was, even along the frame', async () => {
    for (const text of ['square() |> rotate(90deg)', 'text("fits") * 0.5', 'beam()\n(circle() & star())']) {
      const [plain, clipped] = [await play(text), await play(`${text} |> clip`)];
      expect(gap(clipped.x, (i) => plain.x[i])).toBeLessThan(1e-6);
      expect(clipped.brightness).toEqual(plain.brightness);
    }
  });

  test('follows a size that moves', async () => {
    const { x, brightness } = await play(`freq = ${FREQ}\ncircle() |> clip(0.75 + 2 * t)`);
    const inside = (i: number) =>
      Math.max(Math.abs(Math.cos(angleAt(i))), Math.abs(Math.sin(angleAt(i)))) <= 0.75 + (2 * i) / RATE;
    expect(gap(brightness.subarray(1), (i) => Number(inside(i) && inside(i + 1)))).toBe(0);
    expect(gap(x, (i) => (brightness[i] ? Math.cos(angleAt(i)) : x[i]))).toBeLessThan(1e-5);
  });
});

describe('on a two-channel scope', () => {
  /** Circles of radius 0.5 on the X axis. Each is cut by the frame of ±0.8, or is outside it. */
  const CENTRES = [-0.9, 0.6, 3];
  const ring = (centre: number | string) => `circle() / 2 |> move(${centre}, 0)`;
  const nearest = (x: number, y: number) =>
    Math.min(...CENTRES.map((centre) => Math.abs(Math.hypot(x - centre, y) - 0.5)));
  const each = `i => ${ring(`[${CENTRES.join()}][i]`)}`;
  const clipped = CENTRES.map((centre) => `(${ring(centre)} |> clip(0.8))`);
  const SCENES = [
    clipped[0],
    `repeat(3, ${each}) |> clip(0.8)`,
    `repeat(3, ${each} |> clip(0.8))`,
    clipped.join(' & '),
    clipped.join('\n'),
    `draw([${clipped.join()}], weights: [1, 2, 3])`,
    `repeat(3, ${each}) |> camera(from: (0, 0, 1), fov: 90deg) |> clip(0.8)`,
    `arrange([${clipped[1]}, star()], 4)`,
    `mix(${clipped[1]}, star() |> move(9, 0) |> clip, t > 9)`,
    `${clipped[1]} |> delay(1ms)`,
  ];

  test.each(SCENES)('the beam of %s is always on a line that shows, and never waits', async (text) => {
    const samples = await play(`freq = ${FREQ}\n${text}`);
    const [x, y] = [samples.x.subarray(1000), samples.y.subarray(1000)];
    expect(gap(x, (i) => x[i] + nearest(x[i], y[i]))).toBeLessThan(1e-4);
    expect(peak(x)).toBeLessThanOrEqual(0.80001);
    expect(longestWait({ x, y })).toBeLessThanOrEqual(3);
  });

  test.each(SCENES.slice(0, -1))('with beam, that of %s leaves it only to travel', async (text) => {
    const { x, y, brightness } = await play(`beam(jump: 0.5ms)\nfreq = 4.3\n${text}`, 24_000);
    const astray = [...x.keys()].filter((i) => i > 3000 && nearest(x[i], y[i]) > 1e-3);
    expect(astray.length / x.length).toBeLessThan(0.02);
    expect(astray.filter((i) => brightness[i] > 0)).toEqual([]);
    // A quintic is at most 15/8 as steep as its mean. Two may overlap, each of 24 samples and across at most 1.6.
    expect(steepest(x.subarray(3000))).toBeLessThan((2 * (15 / 8) * 1.6) / 24);
  });

  test('the beam turns back where its line is cut', async () => {
    const { x, y, brightness } = await play(`freq = ${FREQ}\n${clipped[1]}`);
    const cut = brightness.findIndex((level, i) => i > 500 && level === 0 && brightness[i - 1] > 0);
    for (let i = 0; i < 100; i++) expect([x[cut + i], y[cut + i]]).toEqual([x[cut - 1 - i], y[cut - 1 - i]]);
  });

  test('a short piece of line is not retraced for the whole of a long gap', async () => {
    const { x } = await play('freq = 53.1\n(circle() / 2 & (u * 40 + 0.7, 0.7)) |> clip(0.8)');
    expect(x.filter((value) => value > 0.6).length / x.length).toBeLessThan(0.02);
  });

  test('repeat draws what & would', async () => {
    for (const statement of ['', 'beam()\n']) {
      const [copies, slots] = await Promise.all(
        [2, 3].map((i) => play(`${statement}freq = ${FREQ}\n${SCENES[i]}`)),
      );
      expect(copies.brightness).toEqual(slots.brightness);
      expect(gap(copies.x, (i) => slots.x[i])).toBeLessThan(1e-4);
    }
  });

  test('the samples do not depend on the size of a block', async () => {
    const text = `beam()\n${SCENES[2]}`;
    const engine = await start(text);
    const pieces = [1, 7, 128, 1000, 333, 3331].map((count) => engine.render(count).x.slice());
    expect(joined(pieces)).toEqual((await play(text)).x);
  });

  test.each(['', 'beam()\n'])(
    '%swith all out of view the beam comes to rest at the centre, and returns',
    async (statement) => {
      const text = `${statement}freq = ${FREQ}\ncircle() / 4 |> move(if beat < 0.1 or beat > 1 then 0.5 else 5, 0) |> clip`;
      const { x, y, brightness } = await play(text, 0.6 * RATE);
      const between = (samples: Float32Array, from: number, to: number) =>
        samples.subarray(from * RATE, to * RATE);
      expect(steepest(between(x, 0.2, 0.4))).toBeLessThan(statement ? 0.2 : 0.5);
      for (const samples of [x, y, brightness]) expect(peak(between(samples, 0.31, 0.49))).toBe(0);
      expect(gap(between(x, 0.51, 0.6), (i) => 0.5 + Math.cos(angleAt(i + 0.51 * RATE)) / 4)).toBeLessThan(
        1e-5,
      );
    },
  );

  test('a muted line stays at the centre', async () => {
    const { x } = await play(`freq = 100\nstar()\n${clipped[1]} |> mute`);
    expect(peak(x.filter((_, i) => i % 480 > 241))).toBe(0);
  });

  test('a sample that is not a number does no lasting harm', async () => {
    const text = (bad: string) => `beam()\nfreq = ${FREQ}\n${ring(`0.6 + ${bad}`)} |> clip(0.8)`;
    const [hurt, plain] = [
      await play(text('0.0001 * (t < 0.02) * sqrt(abs(t - 0.01) - 0.002)'), 9600),
      await play(text('0'), 9600),
    ];
    expect(gap(hurt.x.subarray(4800), (i) => plain.x[4800 + i])).toBeLessThan(1e-3);
  });

  test('an edit elsewhere leaves the retracing as it was', async () => {
    const text = `freq = ${FREQ}\n${SCENES[1]}`;
    const [edited, left] = [await start(text), await start(text)];
    for (const engine of [edited, left]) engine.render(10_000);
    edited.load(await compile(`${text}\nhear(delay(sine(0), 0.2s))`));
    const [after, wanted] = [edited.render(4800), left.render(4800)];
    expect(gap(after.x, (i) => wanted.x[i])).toBeLessThan(1e-6);
  });

  test('a new delay does not start with what the beam has drawn', async () => {
    const engine = await start(clipped[1]);
    engine.render(10_000);
    engine.load(await compile('(delay(t < 0, 0.1s), 0)'));
    expect(peak(engine.render(9600).x.subarray(1300))).toBe(0);
  });

  test('while edits move the figure, no stroke is lit away from it', async () => {
    const text = (step: number) => `freq = ${FREQ}\n${ring(0.6 + step / 100)} |> clip(0.8)`;
    const engine = await start(text(0));
    for (let step = 1; step <= 8; step++) {
      engine.load(await compile(text(step)));
      const { x, y, brightness } = engine.render(1280);
      const off = (i: number) => Math.abs(Math.hypot(x[i] - 0.6 - step / 100, y[i]) - 0.5);
      expect(gap(brightness, (i) => brightness[i] + (brightness[i] > 0 ? off(i) : 0))).toBeLessThan(0.011);
    }
  });

  test.each([
    'circle() |> move(0.4, 0) |> clip(0.9)',
    'circle() * 1.2 |> clip',
    '(cosine() / 2, 0.2, 1.2 * sine()) |> camera(from: (0, 0, 1), fov: 90deg)',
  ])('with beam, what is not at a harmonic in %s is at -50 dB, and at -70 dB oversampled', async (text) => {
    expect(await aliasing(text)).toBeGreaterThan(-40);
    expect(await aliasing(`beam()\n${text}`)).toBeLessThan(-50);
    expect(await aliasing(`beam(oversample: 4)\n${text}`)).toBeLessThan(-70);
  });
});
