import { gzipSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { inputKindOf } from '../../src/formats/input-kind';
import {
  BINARY_STL,
  CUBE,
  EMBEDDED,
  GLB,
  gltfOf,
  ILLUSTRATOR,
  INKSCAPE,
  TEXT_STL,
  VOX_SCENE,
} from './drawing/samples';
import { PICTURES } from './picture/samples';

const kindOf = (file: string | Uint8Array, name = '-') => inputKindOf(new Blob([file as BlobPart]), name);

const ENCODINGS = [
  (text: string) => Buffer.from(text),
  (text: string) => Buffer.from(`\uFEFF${text.replaceAll('\n', '\r\n')}`),
  (text: string) => Buffer.from(`\uFEFF${text}`, 'utf16le'),
  (text: string) => Buffer.from(text, 'utf16le').swap16(),
];

describe('a patch is a patch, under any name and in any encoding', () => {
  test.each([
    'g = v + 1\nv = 0.5\ncircle(g * 100)',
    'o = v - 1 - 2\nv = 5\n(o, t)',
    'v -1 -2 -3\nv = sine(220)',
    'g * 0.5 /*\nv 1 2 3\n*/\ng = circle()',
    '/*\nv 0 0 0\nv 1 0 0\nf 1 2 3\n*/\ncircle()',
    '# A comment, as Python has them\nv = 0.5\ncircle() * v',
    'solid = cube() // facet normal 0 0 1\nsolid',
    'solid * 0.5 // facet normal 0 0 1\nsolid = cube()',
    'glTF\t= circle()\nglTF',
    'VOX + 2*MAIN\nVOX = sine(1); MAIN = sine(2)',
    'RIFF + 1*WAVE\nRIFF = sine(1); WAVE = sine(2)',
    'RIFF = 2WAVE\ncircle()',
    'FORM +  AIFF\nFORM = 1; AIFF = sine(2)',
    'RIFF +  WEBP\nRIFF = 1; WEBP = sine(2)',
    'GIF89a * 2\nGIF89a = circle()',
    'wOFFOTTO * 2\nwOFFOTTO = circle()',
    'BM = 2; ply = 3; OFF = 4; ILDA = 5; circle()',
    '// <svg> %PDF-1.4 {"asset": {}}\n0.5 * circle()',
  ])('%j', async (patch) => {
    for (const encode of ENCODINGS)
      for (const name of [
        '-',
        'a',
        'a.xy',
        'a.txt',
        'a.obj',
        'a.stl',
        'a.svg',
        'a.gltf',
        'a.png',
        'a.ply',
        'a.mid',
      ])
        expect([name, await kindOf(encode(patch), name)]).toEqual([name, 'patch']);
  });

  test('even one whose mistakes make it OBJ, if its name ends in .xy', async () => {
    expect([await kindOf('v 1 2 3', 'a.XY'), await kindOf('v 1 2 3')]).toEqual(['patch', 'obj']);
  });
});

test.each([
  ['obj', `# Blender 3.4 (sub 1)\nmtllib a.mtl\no Cube\nusemtl (null)\n${CUBE}`],
  ['obj', `// From a script\n${'# A long licence.\n'.repeat(1000)}g default\n${CUBE}f 1//1 2//2 3//3\n`],
  ['obj', 'vn 0 0 1\nv\t-1,5\t2.0E-1\t.5 0.2 0.3 0.4\n'],
  ['stl', TEXT_STL],
  ['stl', TEXT_STL.toUpperCase()],
  ['gltf', gltfOf(EMBEDDED)],
  ['gltf', `{"extras": "${'a'.repeat(200_000)}", ${gltfOf(EMBEDDED).slice(1)}`],
  ['svg', INKSCAPE],
  ['svg', ILLUSTRATOR],
  ['svg', `<!-- ${'<html> '.repeat(30_000)} --><svg/>`],
])('text is known as %s by its content (%#)', async (kind, text) => {
  for (const encode of ENCODINGS.slice(0, text.length > 100_000 ? 2 : undefined))
    expect(await kindOf(encode(text))).toBe(kind);
});

test.each([
  ['stl', BINARY_STL],
  ['stl', Buffer.concat([Buffer.from('<svg> BM'), BINARY_STL.subarray(8)])],
  ['gltf', GLB],
  ['vox', VOX_SCENE],
  ['webp', PICTURES['cwebp-lossy.webp']],
  ['gif', PICTURES['magick-87a.gif']],
  ['svg', gzipSync(ILLUSTRATOR)],
  ['svg', gzipSync(INKSCAPE + ' '.repeat(100_000), { level: 0 })],
])('bytes are known as %s by their content (%#)', async (kind, file) => {
  expect([await kindOf(file), await kindOf(file, 'a.xy')]).toEqual([kind, kind]);
});

test.each([
  ['svg', 'a.SVGZ', gzipSync(INKSCAPE).subarray(0, 12)],
  ['stl', 'a.stl', BINARY_STL.subarray(0, 400)],
  ['obj', 'a.obj', '# Nothing (yet)\n'],
])('a damaged file goes to the reader of %s by its name', async (kind, name, file) => {
  expect(await kindOf(file, name)).toBe(kind);
});
