import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { compile } from '../../../src';
import { inOrder, trailsOf } from '../../../src/library/drawing/trails';
import { drawn } from '../../drawn';
import { CORNERS, CUBE, objOf, QUADS, svgOf } from '../../formats/drawing/samples';
import { start, TAU } from '../../play';
import { lengthOf, mismatch, round, span, strays, through } from '../../segments';

const SEEDED = { seed: 8, numRuns: 200 };
const graphs = fc.array(
  fc.tuple(fc.nat(11), fc.nat(11)).filter(([p, q]) => p !== q),
  { minLength: 1, maxLength: 30 },
);
const POINTS = Float64Array.from({ length: 36 }, (_, i) => Math.sin(i * i));

test("trails take every edge once, with its colour, and are as few as Euler's theorem allows", () => {
  const holds = fc.property(graphs, (edges) => {
    const trails = inOrder(
      POINTS,
      trailsOf({
        points: POINTS,
        edges: Uint32Array.from(edges.flat()),
        colours: Uint32Array.from(edges.keys()),
      }),
    );
    const taken = trails.flatMap(({ stops, colours }) =>
      stops.slice(1).map((stop, i) => [colours[i + 1], [stop, stops[i]].sort()].join()),
    );
    expect(taken.sort()).toEqual(edges.map((edge, i) => [i, edge.toSorted()].join()).sort());

    const parts = [...Array(12).keys()];
    for (const [p, q] of edges)
      parts.splice(0, 12, ...parts.map((part) => (part === parts[p] ? parts[q] : part)));
    const odd = (point: number) => edges.flat().filter((end) => end === point).length % 2;
    const fewest = [...new Set(edges.map(([p]) => parts[p]))].map(
      (part) => parts.filter((own, point) => own === part && odd(point)).length / 2 || 1,
    );
    expect(trails).toHaveLength(fewest.reduce((sum, count) => sum + count));
  });
  fc.assert(holds, SEEDED);
});

test('each jump is to the nearest end that has not been drawn', () => {
  const points = Float64Array.from({ length: 1800 }, (_, i) => Math.sin(i * i));
  const ordered = inOrder(
    points,
    Array.from({ length: 300 }, (_, i) => ({ stops: [2 * i, 2 * i + 1], colours: [0, 0] })),
  );
  const apart = (p: number, q: number) =>
    span([[...points.subarray(3 * p, 3 * p + 3)], [...points.subarray(3 * q, 3 * q + 3)]]);
  ordered.slice(1).forEach(({ stops }, i) => {
    const from = ordered[i].stops[1];
    expect(apart(from, stops[0])).toBe(
      Math.min(...ordered.slice(i + 1).flatMap((trail) => trail.stops.map((end) => apart(from, end)))),
    );
  });
});

test('the speed is even, every jump is blanked, and no line is drawn twice', async () => {
  const file = svgOf(
    '<g stroke="red" fill="none"><path d="M0 0h100M0 50h3v7M100 0H0"/><circle cx="70" cy="70" r="30"/></g>',
  );
  const { segments } = await drawn('svg("a")', { a: file });
  const strides = segments.map(span).sort((p, q) => p - q);
  expect(strides.at(-1) / strides[20]).toBeLessThan(1.03);
  expect(lengthOf(segments)).toBeCloseTo((110 + 30 * TAU) / 50, 1);
});

test('one open line goes there and back, with no jump', async () => {
  const { brightness, segments } = await drawn('svg("a")', { a: svgOf('<path d="M0 0h9v9" stroke="red"/>') });
  expect(Math.min(...brightness.subarray(1))).toBe(1);
  expect(lengthOf(segments)).toBeCloseTo(8, 1);
});

test('segments far shorter than a sample do no harm', async () => {
  const circle = Array.from({ length: 100_000 }, (_, i) => [
    Math.cos((TAU * i) / 1e5),
    Math.sin((TAU * i) / 1e5),
  ]);
  const { segments, warnings } = await drawn(
    'svg("a")',
    { a: svgOf(`<polygon points="${circle.join(' ')}"/>`) },
    { hertz: 55 },
  );
  expect(mismatch(segments, round(...circle.filter((_, i) => i % 100 === 0)))).toBeLessThan(0.005);
  expect(warnings).toEqual([]);
});

describe('a drawing with more detail than a cycle has samples', () => {
  const wave = (row: number) =>
    Array.from({ length: 401 }, (_, i) => [i / 200 - 1, row + 0.008 * (i % 2) - 0.004]);
  const rows = [-0.9, -0.3, 0.3, 0.9];
  const files = {
    a: svgOf(rows.map((row) => `<polyline stroke="red" points="${wave(row).join(' ')}"/>`).join('')),
  };
  const whole = rows.flatMap((row) => through(...wave(row)));

  test('warns with a frequency that shows all of it, and that frequency does', async () => {
    expect((await drawn('svg("a")', files, { hertz: 110 })).warnings).toEqual([
      'This drawing needs 1,608 samples a cycle and gets 436 at 48 kHz, so it is simplified. At 29 Hz or less, all of it shows.',
    ]);
    const { warnings, segments } = await drawn('svg("a")', files, { hertz: 29 });
    expect(warnings).toEqual([]);
    // Simplified, each row would be straight, and 2 long.
    expect(lengthOf(segments)).toBeGreaterThan(4 * 2 * 1.2);
  });

  test.each([
    ['svg("a") & circle()', /gets 436 .* At 14 Hz/],
    ['svg("a") |> at(slider(100, 1, 900))', /gets 480 .* At 29 Hz/],
    ['svg("a") |> at(seq("20 200"))', /gets 240 .* At 29 Hz/],
    ['svg("a") |> at(slider(20, 1, 900))', /^$/],
  ])('counts the samples that it gets in %s', async (patch, message) => {
    expect((await drawn(patch, files, { hertz: 55 })).warnings.join()).toMatch(message);
  });

  test('stays on its lines at every pitch, and while the pitch is dragged', async () => {
    const engine = await start('f = slider(10, 10, 900); svg("a", f)', {
      files: { a: Buffer.from(files.a) },
    });
    for (const hertz of [10, 40, 900, 200, 25]) {
      engine.set('f', hertz);
      const { x, y, brightness } = engine.render(4800);
      const lit = through(...Array.from(x, (_, i) => [x[i], y[i]])).filter((_, i) => brightness[i + 1] > 0);
      expect(lit.length).toBeGreaterThan(4000);
      expect(strays(lit.slice(0, 2000), whole), `${hertz} Hz`).toBeLessThan(0.012);
    }
  });

  test('becomes a coarser mesh on the same surface, if it is a mesh', async () => {
    const at = (i: number, j: number) => 100 * (i % 200) + j;
    const points = Array.from({ length: 20_000 }, (_, i) => [
      Math.cos((TAU * Math.floor(i / 100)) / 200),
      (i % 100) / 49.5 - 1,
      Math.sin((TAU * Math.floor(i / 100)) / 200),
    ]);
    const faces = [...Array(200 * 99).keys()]
      .map((n) => [n % 200, Math.floor(n / 200)])
      .map(([i, j]) => [at(i, j), at(i + 1, j), at(i + 1, j + 1), at(i, j + 1)]);
    const { segments } = await drawn('model("m")', { m: objOf(points, faces) }, { hertz: 20, solid: true });
    const radii = segments.flat().map(([x, , z]) => Math.hypot(x, z));
    expect([Math.min(...radii) > 0.97, Math.max(...radii) <= 1]).toEqual([true, true]);
    expect(
      strays(
        points.filter((_, i) => i % 97 === 0).map((place) => [place, place]),
        segments,
        0.3,
      ),
    ).toBeLessThan(0.2);
  });
});

test('a patch cannot fill memory with drawings', async () => {
  const patch = 'draw(map(1..2000, k => model("m", k / 100)))';
  await expect(compile(patch, { files: { m: Buffer.from(CUBE) } })).rejects.toThrow('steps to build');
});

describe('hide: 1', () => {
  /** Two boxes, as centre and half of the side. Together they reach from -1 to 1 in x. */
  const BOXES = [
    [[-0.5, 0, 0], 0.5],
    [[0.75, 0, 0], 0.25],
  ] as const;
  const points = BOXES.flatMap(([centre, half]) =>
    CORNERS.map((corner) => corner.map((sign, axis) => centre[axis] + sign * half)),
  );
  const files = {
    m: objOf(
      points,
      [0, 8].flatMap((first) => QUADS.map((face) => face.map((i) => first + i))),
    ),
  };

  /** Whether the line to the eye goes through a box. A positive `swell` makes the boxes larger, and starts the line nearer to the point. */
  const isBehind = (place: number[], eye: number[], swell: number) =>
    BOXES.some(([centre, half]) => {
      const reaches = place.map((value, axis) =>
        [-1, 1].map(
          (side) =>
            ((centre[axis] + side * (half + swell) - value) / (eye[axis] - value)) * span([place, eye]),
        ),
      );
      const enters = Math.max(swell > 0 ? 0.01 : 0.04, ...reaches.map((ends) => Math.min(...ends)));
      return enters < Math.min(...reaches.map((ends) => Math.max(...ends)));
    });

  test.each([
    [30, 20, 1e6, ''],
    [115, -35, 1e6, '* 0.5 |> move(0.2, 0.1) |> swirl(1)'],
    [-60, 25, 1 / Math.tan(TAU / 16), '|> perspective(45deg)'],
  ])('blanks what is behind the model, turned %i° and tipped %i°', async (turn, tip, distance, after) => {
    const [p, q] = [turn, tip].map((degrees) => (TAU * degrees) / 360);
    const eye = [-Math.sin(p) * Math.cos(q), Math.sin(q), Math.cos(p) * Math.cos(q)].map(
      (part) => part * distance,
    );
    const options = { hertz: 20, solid: true };
    const { places, brightness: all } = await drawn('model("m")', files, options);
    const { brightness } = await drawn(
      `model("m", hide: 1) |> rotate(${turn}deg, axis: "y") |> rotate(${tip}deg, axis: "x") ${after}`,
      files,
      options,
    );
    const verdicts = places.map((place) =>
      isBehind(place, eye, -0.003) ? 0 : isBehind(place, eye, 0.001) ? NaN : 1,
    );
    const sure = [...verdicts.keys()].filter((i) => all[i] > 0 && verdicts[i] === verdicts[i - 1]);
    expect(sure.length).toBeGreaterThan(0.85 * places.length);
    expect(new Set(sure.map((i) => verdicts[i])).size).toBe(2);
    expect(sure.filter((i) => brightness[i] !== verdicts[i])).toEqual([]);
  });

  test('sees through the gap in a concave face', async () => {
    const u = [
      [-1, -1],
      [1, -1],
      [1, 1],
      [0.5, 1],
      [0.5, -0.5],
      [-0.5, -0.5],
      [-0.5, 1],
      [-1, 1],
    ].map((place) => [...place, 0.5]);
    const m = `${objOf(u, [[...u.keys()]])}v -0.9 0 -0.5\nv 0.9 0 -0.5\nl 9 10`;
    const { segments } = await drawn('model("m", hide: 1)', { m }, { solid: true });
    expect(
      mismatch(
        segments.filter(([[, , z]]) => z < 0),
        through([-0.5, 0, -0.5], [0.5, 0, -0.5]),
      ),
    ).toBeLessThan(0.005);
  });
});
