import { describe, expect, test } from 'vitest';
import { compile } from '../../../src';
import { readFrames } from '../../../src/formats/frames';
import { ildaEnd, ildaFrame } from '../../../src/formats/ilda';
import { inputKindOf } from '../../../src/formats/input-kind';
import { FormatError } from '../../../src/formats/text';
import { planFrames } from '../../../src/library/animation/plan';
import { gap, play } from '../../play';
import { BLANK, ildaOf, LAST, section, SHOW, square } from './ilda-files';

const read = async (bytes: Uint8Array) => readFrames(bytes, { progress: () => undefined } as never);

async function edgesOf(bytes: Uint8Array, frame = 0) {
  const { points, edges } = (await read(bytes)).contents.frame(frame);
  return Array.from(edges, (point) => [...points.subarray(3 * point, 3 * point + 3)]);
}

/** The light halfway through each of a frame's equal edges, in bytes. */
async function lightsOf(bytes: Uint8Array, count: number) {
  const { r, g, b } = await play('frames("a.ild", 1, time: 0)', 48_000, { files: { 'a.ild': bytes } });
  return Array.from({ length: count }, (_, i) =>
    [r, g, b].map((light) => 255 * light![Math.floor(((i + 0.5) / count) * 48_000)]),
  );
}

/** Within what is lost between linear bytes and sRGB ones. */
const expectLights = (found: number[][], wanted: number[][]) =>
  expect(gap(found.flat(), (i) => wanted.flat()[i])).toBeLessThan(1.2);

/** A closed figure with an edge for each of an even number of tails, all of one length. */
const zigzag = (format: number, tails: number[][]) =>
  section(format, [[0, 0, BLANK, ...tails[0]], ...tails.map((tail, i) => [i % 2 ? 0 : 9000, 0, 0, ...tail])]);

describe('ILDA', () => {
  test.each([
    [0, [7], [56]],
    [1, [], [56]],
    [4, [7], [255, 255, 255]],
    [5, [], [255, 255, 255]],
  ])('format %i draws to each point that is not blanked', async (format, z, colour) => {
    const places = [
      [-32_768, 32_767, BLANK],
      [1, -2, 0],
      [300, 400, BLANK],
      [500, -600, LAST],
    ];
    const file = ildaOf(
      section(
        format,
        places.map(([x, y, status]) => [x, y, ...z, status, ...colour]),
      ),
    );
    expect(await inputKindOf(new Blob([file]), 'a')).toBe('ilda');
    expect(await edgesOf(file)).toEqual(places.map(([x, y]) => [x, y, z[0] ?? 0]));
  });

  test('true colours are blue, green and red, and black is blanked', async () => {
    expectLights(
      await lightsOf(
        ildaOf(
          zigzag(5, [
            [10, 100, 200],
            [255, 0, 0],
          ]),
        ),
        2,
      ),
      [
        [200, 100, 10],
        [0, 0, 255],
      ],
    );
    expect(
      await edgesOf(
        ildaOf(
          zigzag(5, [
            [0, 0, 0],
            [0, 0, 0],
          ]),
        ),
      ),
    ).toEqual([]);
  });

  test("indexes are of the specification's palette", async () => {
    const known = {
      0: [255, 0, 0],
      15: [255, 240, 0],
      16: [255, 255, 0],
      17: [224, 255, 0],
      24: [0, 255, 0],
      26: [0, 255, 73],
      31: [0, 255, 255],
      32: [0, 227, 255],
      39: [0, 28, 255],
      40: [0, 0, 255],
      48: [255, 0, 255],
      56: [255, 255, 255],
      63: [255, 32, 32],
      200: [255, 255, 255],
    };
    const file = ildaOf(
      zigzag(
        1,
        Object.keys(known).map((index) => [Number(index)]),
      ),
    );
    expectLights(await lightsOf(file, 14), Object.values(known));
  });

  test('a palette is red, green and blue, and holds for the frames after it', async () => {
    const [palette, frame] = [
      section(2, [
        [1, 2, 250],
        [90, 180, 0],
      ]),
      zigzag(1, [[1], [0]]),
    ];
    expectLights(await lightsOf(ildaOf(palette, frame), 2), [
      [90, 180, 0],
      [1, 2, 250],
    ]);
    expectLights(await lightsOf(ildaOf(frame, palette), 2), [
      [255, 16, 0],
      [255, 0, 0],
    ]);
  });

  test('strokes keep the order of the file, and a dot is lit', async () => {
    const strokes = [0.5, -0.5, 0].flatMap((x) => [
      [x * 32_767, 9000, BLANK, 56],
      [x * 32_767, x ? 0 : 9000, 0, 56],
    ]);
    const { x, brightness } = await play('frames("a", 50)', 960, {
      files: { a: ildaOf(section(1, strokes)) },
    });
    const lit = Array.from(
      x.filter((_, i) => brightness[i] > 0),
      (each) => each.toFixed(2),
    );
    expect([...new Set(lit)]).toEqual(['0.50', '-0.50', '0.00']);
  });

  test('an export plays back in its place, at its size, time and colour', async () => {
    const patch = await play(
      'circle(30) * (0.2 + floor(t * 30 + 0.0001) / 10) + (0.3, 0) |> color(1, 0.5, 0)',
      4000,
      { sampleRate: 30_000 },
    );
    const part = (i: number) =>
      Object.fromEntries(
        Object.entries(patch).map(([name, all]) => [name, all.subarray(1000 * i, 1000 * (i + 1))]),
      );
    const file = Buffer.concat([...[0, 1, 2, 3].map((i) => ildaFrame(part(i) as never, i, 4)), ildaEnd(4)]);
    const { x, y, g, brightness } = await play('frames("a.ild", 30)', 6400, { files: { 'a.ild': file } });
    // A cycle's first sample may be a rounding short of it.
    const off = x.map(
      (_, i) => i % 1600 && brightness[i] && Math.hypot(x[i] - 0.3, y[i]) - 0.2 - Math.floor(i / 1600) / 10,
    );
    expect(gap(off, () => 0)).toBeLessThan(0.002);
    expect(brightness.filter((each) => each > 0).length).toBeGreaterThan(6380);
    expect(g![800]).toBeCloseTo(patch.g![500], 2);
  });

  test('a file that is cut short plays its whole frames, with a warning', async () => {
    const { contents, warnings } = await read(SHOW.subarray(0, 2 * square(1).length + 40));
    expect(contents.times).toEqual([0, 1 / 30, 2 / 30]);
    expect(warnings).toEqual([
      'This ILDA file is cut short, in the part that begins at byte 124. The frames before that are played.',
    ]);
    expect((await read(square(1))).warnings).toEqual([]);
  });

  test.each([
    [ildaOf(), 'This ILDA file has no frames.'],
    [SHOW.subarray(0, 20), 'This ILDA file is cut short, in the part that begins at byte 0.'],
    [
      ildaOf(section(3, [[1]])),
      'This ILDA file has a part in format 3 at byte 0, and only 0, 1, 2, 4 and 5 are read.',
    ],
    [ildaOf(section(1, [[0, 0, BLANK, 0]])), 'There is nothing to draw in any frame.'],
    [Buffer.concat(Array(100_001).fill(square(1))), 'This has more than 100,000 frames, which is the limit.'],
  ])('refuses bad file %#', async (bytes, message) => {
    await expect(compile('frames("a.ild")', { files: { 'a.ild': bytes } })).rejects.toThrow(
      `a.ild: ${message}`,
    );
  });

  test('a damaged file is played or refused, and nothing else goes wrong', async () => {
    let seed = 1;
    const random = (below: number) => (seed = (seed * 48_271) % 0x7fffffff) % below;
    const whole = ildaOf(
      section(2, [[1, 2, 3]]),
      square(9000),
      zigzag(5, [
        [1, 2, 3],
        [4, 5, 6],
      ]),
      section(0, [[1, 2, 3, 0, 0]]),
    );
    const outcomes = new Set<string>();
    for (let run = Number(process.env.FUZZ ?? 1000); run > 0; run--) {
      const bytes = Uint8Array.from(whole.subarray(0, whole.length - random(2) * random(whole.length)));
      for (let left = random(6); left > 0; left--)
        bytes[random(bytes.length)] = random(2) ? random(256) : random(6);
      try {
        planFrames((await read(bytes)).contents, () => undefined);
        outcomes.add('played');
      } catch (error) {
        outcomes.add(error instanceof FormatError ? 'refused' : String(error));
      }
    }
    expect(outcomes).toEqual(new Set(['played', 'refused']));
  });
});
