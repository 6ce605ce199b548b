import { describe, expect, test } from 'vitest';
import { compile, createEngine } from '../../../src';
import { Build } from '../../../src/build/compile';
import type { Progress } from '../../../src/build/file-loader';
import { filesNamed } from '../../../src/formats/files';
import { decodeLink, encodeLink, makeBundle, unpackDocument } from '../../../src/link';
import { peak, play } from '../../play';
import { ball, discPicture, numbered, svgOf } from './numbered-files';

const CYCLE = 2000;
/** At 24 Hz each cycle has a frame of its own. */
const cyclesOf = async (text: string, files, count: number) => {
  const samples = await play(`freq = 24\n${text}`, count * CYCLE, { files });
  return Array.from({ length: count }, (_, i) => {
    const [x, y, brightness] = [samples.x, samples.y, samples.brightness].map((all) =>
      all.subarray(i * CYCLE + 2, (i + 1) * CYCLE),
    );
    return { x, y, brightness };
  });
};
const closeTo = (values: number[], digits = 2) => values.map((value) => expect.closeTo(value, digits));
const reachesOf = async (...given: Parameters<typeof cyclesOf>) =>
  (await cyclesOf(...given)).map(({ x }) => peak(x));

const WALK = { 'walk/10.svg': ball(4), 'walk/9.svg': ball(2), 'walk/1.svg': ball(1) };

describe('numbered files', () => {
  test('play in natural order, at 24 a second, and a growing ball grows', async () => {
    const others = {
      'walk/._1.svg': ball(9),
      'walk/old/1.svg': ball(9),
      'walk/2.obj': ball(9),
      '3.svg': ball(9),
    };
    expect(await reachesOf('frames("walk/*.svg")', { ...WALK, ...others }, 4)).toEqual(
      closeTo([0.25, 0.5, 1, 0.25]),
    );
    expect(await reachesOf('frames("walk/*.svg", fps: 12)', WALK, 4)).toEqual(
      closeTo([0.25, 0.25, 0.5, 0.5]),
    );
  });

  test('keep their places, with up as the file has it', async () => {
    const files = { 'a1.svg': svgOf('<path d="M0 0H10"/>'), 'a2.svg': svgOf('<path d="M30 20H40"/>') };
    const cycles = await cyclesOf('frames("a*.svg")', files, 2);
    expect(cycles.flatMap(({ x, y }) => [Math.min(...x), Math.max(...x), y[9]])).toEqual(
      closeTo([-1, -0.5, 0.5, 0.5, 1, -0.5]),
    );
  });

  const corners = (size: number) => [
    [5, 0, 0],
    [5 + size, 0, 0],
    [5, size, size],
  ];
  const gltf = (buffer: string, size: number) =>
    JSON.stringify({
      asset: { version: '2.0' },
      scenes: [{ nodes: [0] }],
      nodes: [{ mesh: 0 }],
      meshes: [{ primitives: [{ attributes: { POSITION: 0 } }] }],
      accessors: [
        {
          bufferView: 0,
          componentType: 5126,
          count: 3,
          type: 'VEC3',
          min: [5, 0, 0],
          max: [5 + size, size, size],
        },
      ],
      bufferViews: [{ buffer: 0, byteLength: 36 }],
      buffers: [{ uri: buffer, byteLength: 36 }],
    });
  test.each<[string, (size: number) => string]>([
    [
      'obj',
      (size) =>
        `${corners(size)
          .map((each) => `v ${each.join(' ')}\n`)
          .join('')}f 1 2 3`,
    ],
    [
      'stl',
      (size) =>
        `solid a\nfacet normal 0 0 1\nouter loop\n${corners(size)
          .map((each) => `vertex ${each.join(' ')}\n`)
          .join('')}endloop\nendfacet\nendsolid a`,
    ],
    ['gltf', (size) => gltf(`${size}.bin`, size)],
  ])('may be %s models, with depth', async (ending, write) => {
    const files = Object.fromEntries(
      [1, 4].flatMap((size) => [
        [`m/${size}.${ending}`, Buffer.from(write(size))],
        [`m/${size}.bin`, Buffer.from(Float32Array.from(corners(size).flat()).buffer)],
      ]),
    );
    const cycles = await cyclesOf(`p = frames("m/*.${ending}")\n(p.x, p.z)`, files, 2);
    expect(cycles.flatMap(({ x, y }) => [Math.min(...x), Math.max(...x), Math.max(...y)])).toEqual(
      closeTo([-1, -0.5, -0.5, -1, 1, 1]),
    );
  });

  test('may be pictures, which are traced in their frame', async () => {
    const files = { '1.png': discPicture(0.3), '2.png': discPicture(0.6), '3.png': discPicture(0) };
    const cycles = await cyclesOf('frames("*.png")', files, 3);
    expect(cycles.slice(0, 2).map(({ x }) => peak(x))).toEqual(closeTo([0.3, 0.6], 1.5));
    expect(peak(cycles[2].brightness)).toBe(0);
  });

  test('an empty one is a dark frame', async () => {
    const cycles = await cyclesOf('frames("walk/*.svg")', { ...WALK, 'walk/2.svg': svgOf('') }, 3);
    expect(cycles.map(({ brightness }) => peak(brightness))).toEqual([1, 0, 1]);
  });

  test("a kit's pattern is of its own folder", async () => {
    const files = {
      'kit/a.xy': Buffer.from('step = frames("w/*.svg")'),
      'kit/w/1.svg': ball(1),
      'kit/w/2.svg': ball(2),
      'w/1.svg': ball(5),
    };
    expect(await reachesOf('use("kit/a.xy")\nstep', files, 2)).toEqual(closeTo([0.5, 1]));
    expect([...filesNamed('use("kit/a.xy")', new Map(Object.entries(files))).keys()]).toEqual(
      Object.keys(files).slice(0, 3),
    );
  });

  test('are warned about once', async () => {
    const files = numbered(5, () => svgOf('<text>a</text><circle r="1"/>'));
    const { warnings } = await compile('frames("*.svg")', { files });
    expect(warnings.map(({ message }) => message)).toEqual([
      expect.stringMatching(/^\*\.svg: 1\.svg: .* 5 of the files\.$/),
    ]);
  });

  test.each<[string, object, string | RegExp]>([
    [
      'frames("walk/*.svg")',
      { 'walk/5.svg': Buffer.from('<svg>\n<g></svg') },
      /walk\/\*\.svg: walk\/5\.svg:2: /,
    ],
    ['frames("walk/*.svg")', { 'walk/5.svg': Buffer.of() }, 'walk/5.svg: This file is empty.'],
    [
      'frames("walk/*.svg")',
      { 'walk/5.svg': discPicture(0.5) },
      'walk/5.svg: This is not the same kind of file as walk/1.svg.',
    ],
    ['frames("run/*.svg")', {}, 'run/*.svg: No file has a name like this.'],
    ['frames("walk/*")', {}, 'Write one * in the place of the number'],
    ['frames("walk")', {}, 'Write one * in the place of the number'],
    ['frames("walk/%04d.svg")', {}, 'Write one * in the place of the number'],
    ['frames("*/*.svg")', {}, 'Write one * in the place of the number'],
    ['frames("walk/1.svg")', {}, 'This is an SVG drawing, not frames of lines. Draw it with svg(…).'],
    ['svg("walk/*.svg")', {}, 'walk/*.svg: Numbered files are played by frames(…).'],
    ['frames("walk/*.svg", fps: 0)', {}, 'The fps of frames must be more than 0, but it is 0.'],
    ['frames("*.svg")', { '1.svg': svgOf('') }, 'There is nothing to draw in any frame.'],
    ['frames("*.svg")', numbered(10_001, () => Buffer.of()), 'more than 10,000 files'],
  ])('%s is refused (%#)', async (text, more, message) => {
    await expect(compile(text, { files: { ...WALK, ...more } })).rejects.toThrow(message);
  });

  test('are read and planned with progress, and again only when one comes, goes or changes', async () => {
    const [build, files] = [new Build(), new Map([1, 2, 4].map((size) => [`walk/${size}.svg`, ball(size)]))];
    async function after(change: () => unknown, text = 'frames("walk/*.svg", 24)') {
      change();
      const told: Progress[] = [];
      const engine = createEngine({ sampleRate: 48_000, fit: false });
      engine.load(await build.compile(text, files, (each) => told.push(each)));
      return { told, reach: peak(engine.render(CYCLE).x) };
    }
    const { told } = await after(() => undefined);
    expect(told).toContainEqual({ file: 'walk/*.svg', share: 1 / 3 });
    expect(told).toContainEqual({ file: 'walk/*.svg', share: 1, planned: 0.5 });
    expect((await after(() => undefined, 'frames("walk/*.svg", 200, fps: 3) / 2')).told).toEqual([]);
    expect((await after(() => files.set('walk/11.svg', ball(8)))).reach).toBeCloseTo(1 / 8, 2);
    expect((await after(() => files.set('walk/11.svg', ball(5)))).reach).toBeCloseTo(1 / 5, 2);
    expect((await after(() => files.delete('walk/11.svg'))).reach).toBeCloseTo(1 / 4, 2);
  });

  test('go into links and bundles, and no other string takes files with it', async () => {
    const all = new Map(Object.entries({ ...numbered(1200, ball), 'notes.txt': Buffer.from('private') }));
    const text = 'frames("*.svg") & text("*") * gate("x*2")';
    const patch = { text, files: filesNamed(text, all) };
    const names = [...all.keys()].slice(0, -1).sort();
    for (const { files } of [
      await unpackDocument(makeBundle(patch)),
      await decodeLink(`#${await encodeLink(patch)}`),
    ])
      expect([...files.keys()].sort()).toEqual(names);
  });
});
