import { spawnSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { zipSync } from 'fflate';
import { afterAll, describe, expect, test } from 'vitest';
import { inputKindOf } from '../../src/formats/input-kind';
import { hasFfmpeg } from '../data';
import { bytesOf, refusal } from '../drawn';
import { wavOf } from '../play';
import { CUBE, gltfOf, INKSCAPE, VOX_SCENE } from './drawing/samples';
import { PICTURES } from './picture/samples';

const CALLS = [
  'image("@")',
  'svg("@")',
  'model("@")',
  'audio("@")',
  'text("a", font: "@")',
  'screen(backdrop: "@")',
];

const asInput = (file: string | Uint8Array, name: string) =>
  inputKindOf(new Blob([bytesOf(file) as BlobPart]), name).catch(({ message }) => message);

/** As an input, and in each function that takes a file. */
async function expectNamed(what: string, file: string | Uint8Array, name = 'f') {
  const message = await asInput(file, name);
  expect(message).toMatch(new RegExp(`^This is ${what}[^.]*, which cannot be read\\. \\S.+\\.$`));
  for (const call of name === 'f' ? CALLS : CALLS.slice(0, -1)) {
    const named = call.includes('backdrop') ? 'f.vox' : name;
    expect(await refusal(call.replace('@', named), { [named]: file })).toBe(`${named}: ${message}`);
  }
}

const binary = (start: string) => Buffer.concat([Buffer.from(start, 'latin1')], 400);
const zipOf = (...paths: string[]) =>
  zipSync(Object.fromEntries(paths.map((path) => [path, Uint8Array.of(1)])));

const POINTER = `version https://git-lfs.github.com/spec/v1\noid sha256:${'4d'.repeat(32)}\nsize 12345\n`;

test.each([
  ['a HEIC picture', binary('\0\0\0\x18ftypheic\0\0\0\0mif1heic')],
  ['a HEIC picture', binary('\0\0\0\x18ftypmsf1\0\0\0\0msf1hevc')],
  ['an AVIF picture', binary('\0\0\0\x1cftypmif1\0\0\0\0mif1avifmiaf')],
  ['a Photoshop document', binary('8BPS\0\x01')],
  ['a JPEG XL picture', binary('\0\0\0\x0cJXL \r\n\x87\n')],
  ['a camera’s raw picture', binary('II*\0\x10\0\0\0CR\x02\0')],
  ['a camera’s raw picture', binary('\0\0\0\x18ftypcrx \0\0\0\x01crx isom')],
  // Pale yellow pixels are the same bytes as a run of MP3 frames.
  ['a TIFF picture', Buffer.concat([binary('II*\0'), Buffer.alloc(9000, 'fffb90', 'hex')])],
  ['a PDF document', binary('%PDF-1.7\r%\xe2\xe3\xcf\xd3\r\n')],
  ['an EPS drawing', '%!PS-Adobe-3.0 EPSF-3.0\r\n%%BoundingBox: 0 0 9 9\r\n(Hi) show'],
  ['a DXF drawing', '999\r\ndxfrw 0.6.3\r\n  0\r\nSECTION\r\n  2\r\nHEADER\r\n'],
  ['JSON data', '{\n  "name": "thing",\n  "nodes": []\n}'],
  ['JSON data', '[{"x": 1, "y": 2}]'],
  ['an FBX model', binary('Kaydara FBX Binary  \0\x1a\0')],
  ['an FBX model', '; FBX 7.5.0 project file\n; Created by (someone)\n'],
  ['a Blender file', binary('BLENDER-v304')],
  ['a Blender file', gzipSync(binary('BLENDER-v279'))],
  ['a USDZ model', zipOf('scene.usdc', 'textures/a.png')],
  ['a PLY model', 'ply\r\nformat ascii 1.0\r\nelement vertex 3\r\n'],
  ['a 3MF model', zipOf('[Content_Types].xml', '3D/3dmodel.model')],
  ['a COLLADA model', '<?xml version="1.0"?>\n<!-- A cube -->\n<COLLADA version="1.4.1"/>'],
  ['a RAR archive', binary('Rar!\x1a\x07\x01\0')],
  ['a 7-Zip archive', binary("7z\xbc\xaf'\x1c")],
  ['a Word document', zipOf('[Content_Types].xml', 'word/document.xml')],
  ['a rich text', '{\\rtf1\\ansi\\ansicpg1252\n\\f0\\fs24 circle(440)\\\nx = 1}'],
  ['a web page', '\n\n<!DOCTYPE html>\n<html lang="en"><script>\nx = f(1)</script><svg/></html>'],
  ['a web page', '<!-- saved from url=(0014)about:internet -->\n<HTML><BODY></BODY></HTML>'],
  ['a Git LFS pointer', POINTER],
])('%s is named by its content (%#)', (what, file) => expectNamed(what, file));

test.each([
  ['an Adobe Illustrator drawing', 'logo.AI', binary('%PDF-1.6\r%\xe2\xe3')],
  ['a camera’s raw picture', 'DSC_0001.NEF', binary('MM\0*')],
  ['a Blender file', 'scene.blend', binary('\x28\xb5\x2f\xfd')],
  ['a Word document', 'patch.doc', binary('\xd0\xcf\x11\xe0')],
  ['a Targa picture', 'wood.tga', binary('\0\0\x02')],
  ['a HEIC picture', 'photo.jpg', binary('\0\0\0\x18ftypheic')],
  ['a web page', 'logo.svg', '<!doctype html><title>logo.svg at main</title>'],
  ['a Git LFS pointer', 'ship.glb', POINTER],
  ['a rich text', 'ring.xy', '{\\rtf1\\ansi circle(440)}'],
])('%s is named when it is called %s', (what, name, file) => expectNamed(what, file, name));

describe.skipIf(!hasFfmpeg)('as ffmpeg writes it (skipped without ffmpeg)', () => {
  const folder = mkdtempSync(join(tmpdir(), 'bowditch-'));
  afterAll(() => rmSync(folder, { recursive: true }));
  function written(ending: string, source: string): Buffer {
    const path = join(folder, `a.${ending}`);
    spawnSync('ffmpeg', ['-v', 'error', '-y', '-f', 'lavfi', '-i', source, path]);
    return readFileSync(path);
  }

  test.each([
    ['a TIFF picture', 'tiff'],
    ['a BMP picture', 'bmp'],
    ['an older kind of video', 'avi'],
    ['an older kind of video', 'wmv'],
  ])('%s: %s', (what, ending) => expectNamed(what, written(ending, 'testsrc=d=0.04:s=64x48')));

  test.each([
    ['a Windows Media', 'wma'],
    ['a Core Audio', 'caf'],
  ])('%s file', (what, ending) => expectNamed(what, written(ending, 'sine=d=0.1')));

  test.each(['m4a', 'mp4', 'aac', 'mp3'])(
    'sound in a .%s file is left to the sound reader',
    async (ending) => {
      expect(await asInput(written(ending, 'sine=d=0.3'), `a.${ending}`)).toBe('sound');
    },
  );
});

test.each([
  [
    'svg("f")',
    PICTURES['cwebp-lossy.webp'],
    'a WebP picture, not an SVG drawing. Draw it with image(…) or raster(…).',
  ],
  ['image("f")', INKSCAPE, 'an SVG drawing, not a picture. Draw it with svg(…).'],
  ['raster("f")', CUBE, 'an OBJ model, not a picture. Draw it with model(…).'],
  ['model("f")', VOX_SCENE, 'a MagicaVoxel scene, not a model. Show it with screen(backdrop: …).'],
  ['model("f")', wavOf(8000, 800, () => 0), 'a sound file, not a model. Play it with audio(…).'],
  [
    'audio("f")',
    PICTURES['cjpeg-444.jpg'],
    'a JPEG picture, not a sound. Draw it with image(…) or raster(…).',
  ],
  ['text("a", font: "f")', gltfOf(), 'a glTF model, not a font. Draw it with model(…).'],
  ['image("f")', zipOf('a.png'), 'a zip archive, which cannot be read. Unpack it, and use the files inside.'],
])('%s says what to do with a file that is for something else (%#)', async (patch, f, message) => {
  expect(await refusal(patch, { f })).toBe(`f: This is ${message}`);
});

test('a model’s buffer that is a Git LFS pointer is named', async () => {
  expect(await refusal('model("a.gltf")', { 'a.gltf': gltfOf('a.bin'), 'a.bin': POINTER })).toMatch(
    /^a\.gltf: a\.bin: This is a Git LFS pointer/,
  );
});

test('a zip file is a bundle if it has a patch, whatever else it has', async () => {
  expect(await asInput(zipOf(`${'a'.repeat(300)}.usdc`, 'word/document.xml', 'ring.XY'), 'a.zip')).toBe(
    'zip',
  );
  expect(await asInput(zipOf('a.svg'), 'a.zip')).toContain('it has no .xy patch in it. Unpack it');
});
