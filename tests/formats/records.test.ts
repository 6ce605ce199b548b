// The contract that each format's record keeps.
import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { compile } from '../../src';
import { filesNamed, MAX_SOUND_SAMPLES } from '../../src/formats/files';
import { readFor } from '../../src/formats/read';
import { formatOf, lineFor, nameFor, pathsNeeded } from '../../src/formats/recognise';
import { FILE_FORMATS, type FormatName } from '../../src/formats/records';
import { BINARY_STL, CUBE, GLTF_BUFFER, gltfOf, INKSCAPE, VOX_SCENE } from './drawing/samples';
import { bytesOf, GROWING_BALL } from './lottie-files';
import { binaryOf, landingOn, letter } from './gpla/samples';
import { SHOW } from './frames/ilda-files';
import { TUNE } from './midi-files';
import { PICTURES } from './picture/samples';
import { floatWav } from './sound/files';

/** A file of each format, and those that it needs. */
const SAMPLES: Record<Exclude<FormatName, 'video'>, [string | Uint8Array, Record<string, Uint8Array>?]> = {
  png: [readFileSync('examples/planet.png')],
  jpeg: [Object.entries(PICTURES).find(([name]) => name.endsWith('.jpg'))![1]],
  webp: [PICTURES['cwebp-lossy.webp']],
  gif: [PICTURES['gifsicle-offset.gif']],
  stl: [BINARY_STL],
  obj: [CUBE],
  gltf: [gltfOf('cube%20data'), { 'cube data': GLTF_BUFFER }],
  svg: [INKSCAPE],
  gpla: [binaryOf([landingOn(letter(1))])],
  vox: [VOX_SCENE],
  ilda: [SHOW],
  font: [readFileSync('node_modules/katex/dist/fonts/KaTeX_Main-Bold.woff2')],
  lottie: [bytesOf(GROWING_BALL)],
  midi: [TUNE],
  sound: [floatWav(8000, [[0, 0.5]])],
};

// A video needs ffmpeg, and has tests of its own.
test.each(Object.keys(FILE_FORMATS).filter((format) => format !== 'video') as FormatName[])(
  '%s is recognised, keeps the files that it needs, and is drawn by its line',
  async (format) => {
    const [content, beside = {}] = SAMPLES[format];
    const bytes = Buffer.from(content);
    expect([formatOf(bytes), pathsNeeded(bytes)]).toEqual([format, Object.keys(beside)]);

    const name = nameFor(format, 'file');
    const line = lineFor(format, name);
    const files = filesNamed(line, new Map(Object.entries({ [name]: bytes, ...beside, stray: bytes })));
    expect([...files.keys()]).toEqual([name, ...Object.keys(beside)]);
    await expect(compile(line, { files })).resolves.toBeDefined();

    const { use, noun } = FILE_FORMATS[format];
    const around = {
      progress: () => undefined,
      beside: async (path: string) => beside[path],
      room: MAX_SOUND_SAMPLES,
    };
    await expect(readFor(use, 'file', bytes, around)).resolves.toHaveProperty('contents');
    await expect(readFor(use === 'svg' ? 'font' : 'svg', 'file', bytes, around)).rejects.toThrow(
      `This is ${noun}, not `,
    );
  },
);
