import { readdirSync, readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { compile } from '../../../src';
import { compileDocument } from '../../../src/build/compile';
import { filesNamed } from '../../../src/formats/files';
import { publicData } from '../../data';
import { drawn, refusal } from '../../drawn';
import { fit, lengthOf, mismatch, round, type Segment, through } from '../../segments';
import {
  BINARY_STL,
  CORNERS,
  CUBE,
  EMBEDDED,
  GLB,
  GLTF_BUFFER,
  gltfOf,
  objOf,
  QUADS,
  TEXT_STL,
  TRIANGLES,
} from './samples';

const draw = (file, options = '', more = {}) =>
  drawn(`model("m"${options})`, { m: file, ...more }, { solid: true, hertz: 2 });
const sidesOf = (faces: number[][]) => faces.flatMap((face) => round(...face.map((i) => CORNERS[i])));
const EDGES = sidesOf(QUADS);

test.each([
  ['plain', CUBE],
  [
    'with textures and normals',
    CUBE.replace(/^f.*/gm, (line) => `vt 0 0\nvn 0 0 1\ns off\n${line.replace(/\d+/g, '$&/1/1')}`),
  ],
  [
    'with relative indices',
    CUBE.replace(/^f.*/gm, (line) => line.replace(/\d+/g, (index) => String(Number(index) - 9))),
  ],
  [
    'with its faces first',
    CUBE.split('\n')
      .sort((p, q) => p.charCodeAt(0) - q.charCodeAt(0) || 0)
      .join('\n'),
  ],
  [
    'with tabs, comments, continued lines and CRLF',
    `# Würfel\r\n${CUBE.replace(/^(f \d) /gm, '$1\t\\\n').replaceAll(/(?<!\\)\n/g, ' # é\r\n')}`,
  ],
  ['in UTF-16', Buffer.from(`\uFEFF${CUBE}`, 'utf16le')],
  [
    'with decimal commas, far away, beside a point that is not used',
    `${objOf(
      CORNERS.map((place) => place.map((value) => value / 8 + 1e5)),
      QUADS,
    ).replaceAll('.', ',')}v 0 0 0`,
  ],
])('an OBJ cube %s has its twelve edges, each once, and no diagonal', async (_, file) => {
  const { segments, warnings } = await draw(file);
  expect(mismatch(segments, EDGES)).toBeLessThan(0.005);
  expect(lengthOf(segments)).toBeCloseTo(24, 1);
  expect(warnings).toEqual([]);
});

test('lines are not closed, and a face may have any number of corners', async () => {
  const many = Array.from({ length: 40 }, (_, i) => [Math.cos(i / 7), Math.sin(i / 7), 0]);
  const { segments } = await draw(`${objOf(many, [[...many.keys()]])}v 0 0 1\nl 1 41 20`);
  expect(mismatch(segments, fit([...round(...many), ...through(many[0], [0, 0, 1], many[19])]))).toBeLessThan(
    0.005,
  );
});

describe.each([
  ['STL as text', TEXT_STL],
  ['binary STL', BINARY_STL],
  ['glTF', gltfOf(EMBEDDED)],
  ['glTF with its buffer beside it', gltfOf('my%20cube.bin')],
  ['binary glTF', GLB],
  ['OBJ with one face wound backward', objOf(CORNERS, TRIANGLES.with(0, TRIANGLES[0].toReversed()))],
])('%s', (_, file) => {
  const beside = { 'my cube.bin': GLTF_BUFFER };
  test('has all its edges, or only the sharp ones', async () => {
    expect(mismatch((await draw(file, '', beside)).segments, sidesOf(TRIANGLES))).toBeLessThan(0.005);
    expect(mismatch((await draw(file, ', edges: "sharp"', beside)).segments, EDGES)).toBeLessThan(0.005);
  });
});

test('a glTF scene places its meshes through all their parents', async () => {
  const nodes = [
    { children: [1, 2], rotation: [0, 0, Math.SQRT1_2, Math.SQRT1_2] },
    { mesh: 0, translation: [4, 0, 0], scale: [1, 2, 1] },
    { mesh: 0 },
    { mesh: 0, translation: [99, 0, 0] },
  ];
  const second = EDGES.map((ends) => ends.map(([x, y, z]) => [-2 * y, x + 4, z]) as Segment);
  const { segments } = await draw(gltfOf(EMBEDDED, { nodes }), ', edges: "sharp"');
  expect(mismatch(segments, fit([...EDGES, ...second]))).toBeLessThan(0.005);
});

test("a .gltf's buffer stays with the patch, and is read again when it changes", async () => {
  const files = new Map([
    ['m.gltf', Buffer.from(gltfOf('m.bin'))],
    ['m.bin', GLTF_BUFFER],
    ['other.svg', GLTF_BUFFER],
  ]);
  expect([...filesNamed('model("m.gltf")', files).keys()]).toEqual(['m.gltf', 'm.bin']);
  await expect(compile('model("m.gltf")', { files: [...files].slice(0, 1) as never })).rejects.toThrow(
    'It needs "m.bin" beside it.',
  );
  await expect(compile('model("m.gltf")', { files })).resolves.toMatchObject({ warnings: [] });
});

test('a large file tells its progress, and is read only once', async () => {
  const [files, shares] = [
    new Map([['m', Buffer.from(`${'# padding\n'.repeat(50_000)}${CUBE}`)]]),
    [] as number[],
  ];
  for (const text of ['model("m")', 'model("m") / 2'])
    await compileDocument(text, files, ({ share }) => shares.push(share));
  expect(shares).toEqual([expect.closeTo(0.4, 2), expect.closeTo(0.8, 2), 1]);
});

test.each([
  [`${CUBE}f 1 2 9`, 'm:15: This face uses vertex 9, but the file has 8.'],
  ['v 0 0 0\nl 1 -2', 'm:2: This line uses vertex -2, but only 1 come before it.'],
  [`${CUBE}f 0 1 2`, 'm:15: This face uses vertex 0, but they count from 1.'],
  [`${CUBE}f 1 2 x/3`, 'm:15: This face has "x/3" where a vertex\'s number should be.'],
  ['\nv 1 nan 2', 'm:2: This vertex has "nan" where a number should be.'],
  ['v 1 2', 'm:1: A vertex needs x, y and z, but this has 2 of them.'],
  ['v 1 2 3\np 1', 'm: There is nothing to draw: it has points, but no faces and no lines.'],
  ['v 1 2 3\nl 1 1', 'm: There is nothing to draw. All its points are in one place.'],
  [TEXT_STL.split('\n').slice(0, 12).join('\n'), 'm:12: The file ends in the middle of a facet.'],
  [BINARY_STL.subarray(0, 400), 'It says that it has 12 triangles, but it holds 6.'],
  [gltfOf(EMBEDDED).replace('"scenes"', 'scenes'), 'm:5: This glTF file is damaged or cut short'],
  [Buffer.from(GLB).fill(1, 4, 5), 'This is glTF 1. Export it as glTF 2.'],
  [GLB.subarray(0, 200), 'This glTF file is cut short.'],
  [gltfOf('https://example.com/cube.bin'), 'nothing is ever fetched'],
  [gltfOf(EMBEDDED).replace('"count": 8', '"count": 3e9'), 'more than 24,000,000 vertices and indices'],
  [gltfOf(EMBEDDED).replace('"count": 8', '"count": 7'), 'A mesh uses vertex 7, but it has 7.'],
  ['<svg/>', 'This is an SVG drawing, not a model.'],
])('a bad file is refused, with the place and the cause: %#', async (file, message) => {
  expect(await refusal('model("m")', { m: file })).toContain(message);
});

test('a model with no sharp edge says so', async () => {
  expect(await refusal('model("m", edges: "sharp", angle: 91deg)', { m: CUBE })).toBe(
    'm: There is nothing to draw. No edge is sharper than 91°. Try edges: "outline".',
  );
});

describe.skipIf(!publicData)("tinyobjloader's files (skipped without the public data)", () => {
  test.each(publicData ? readdirSync(`${publicData}/obj`) : ['none'])('%s', async (name) => {
    const file = readFileSync(`${publicData}/obj/${name}`, 'latin1');
    if (name.startsWith('invalid')) return expect(await refusal('model("m")', { m: file })).toMatch(/^m:1: /);
    const [points, edges] = [[] as number[][], [] as Segment[]];
    for (const [keyword, ...words] of file.split('\n').map((line) => line.trim().split(/\s+/))) {
      const places = () => words.map((word) => points.at(parseInt(word) - Number(parseInt(word) > 0)));
      if (keyword === 'v') points.push(words.slice(0, 3).map(Number));
      if (keyword === 'f' || keyword === 'l') edges.push(...(keyword === 'f' ? round : through)(...places()));
    }
    if (edges.length === 0)
      return expect(await refusal('model("m")', { m: file })).toContain('nothing to draw');
    expect(mismatch((await draw(file)).segments, fit(edges))).toBeLessThan(0.01);
  });
});
