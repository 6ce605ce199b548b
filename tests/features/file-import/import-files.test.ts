import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { strToU8, zipSync } from 'fflate';
import { expect, test } from 'vitest';
import { compile } from '../../../src';
import { OpenDocument } from '../../../src/document/document';
import { OpenPatch } from '../../../src/document/patch';
import { importFiles } from '../../../src/features/file-import/import-files';
import { hasFfmpeg } from '../../data';
import { CUBE, GLTF_BUFFER, gltfOf, svgOf } from '../../formats/drawing/samples';
import { bytesOf, GROWING_BALL } from '../../formats/lottie-files';
import { floatWav } from '../../formats/sound/files';

type Content = string | Uint8Array;

const OPEN = 'circle(100)\n';
const LOGO = svgOf('<rect width="8" height="2"/>');
const WAV = floatWav(8000, [[0, 0.5, -0.5]]);
const PNG = readFileSync('examples/planet.png');
const HEIC = Buffer.from('\0\0\0\x18ftypheic\0\0\0\0mif1heic');
const STRAYS = {
  LICENSE: 'MIT License\n\nCopyright (c) 2020 The author(s)\n',
  'notice.txt': '(c) 2020 The author(s). All rights reserved.',
  'README.md': '# Logo\n\nUse "logo.svg" (and keep its colours).',
  'style.css': '/* Colours */\n.a { background: url("logo.svg") }',
  'about.json': '{ "preview": "logo.svg" }',
  'word.txt': 'Enjoy',
  'comment.txt': '// Nothing here',
};

async function drop(files: Record<string, Content>, text = OPEN, held: Record<string, Content> = {}) {
  const bytes = Object.entries(held).map(([name, content]) => [name, Buffer.from(content)] as const);
  const doc = new OpenDocument(new OpenPatch({ text, files: new Map(bytes) }));
  const played: string[] = [];
  const notice = await importFiles(
    Object.entries(files).map(([name, content]) => new File([content as BlobPart], name)),
    { doc, playSound: async ({ name }) => void played.push(name) },
  );
  return { doc, played, ...notice, patch: doc.text.value, names: [...doc.contents.value.files.keys()] };
}

const compiles = ({ shared }: OpenDocument) => compile(shared.value.text, { files: shared.value.files });

test.each(Object.entries({ ...STRAYS, 'a.mtl': 'newmtl wood\nKd 1 0 0' }))(
  '%s does not replace the patch, alone or with a drawing',
  async (name, content) => {
    expect(await drop({ [name]: content })).toMatchObject({ tone: 'error', patch: OPEN, names: [] });
    expect(await drop({ [name]: content, 'logo.svg': LOGO })).toMatchObject({
      text: expect.stringContaining(`Added a line for logo.svg. Left out ${name}`),
      patch: `${OPEN}svg("logo.svg")\n`,
      names: ['logo.svg'],
    });
  },
);

test.each(['0.5 * circle()', '// A ramp\nt / 2', '/* Unfinished */ circle(440 |> spin()', 'x = t\ny = 1'])(
  '%j is a patch under any name',
  async (text) => {
    expect(await drop({ 'mail.txt': text })).toMatchObject({ text: 'Opened mail.txt.', patch: text });
  },
);

test('a sound is played if nothing else that came with it is of use, and otherwise gets a line', async () => {
  expect(await drop({ 'a.wav': WAV, LICENSE: STRAYS.LICENSE })).toMatchObject({
    text: 'Opened a.wav. Left out LICENSE.',
    played: ['a.wav'],
    patch: OPEN,
  });
  expect(await drop({ 'a.wav': WAV, 'b.wav': WAV, 'c.flp': Buffer.from('FLhd\x06\0\0\0') })).toMatchObject({
    text: expect.stringMatching(/^Added lines for a.wav and b.wav. Left out c.flp: This is a music project/),
    played: [],
    patch: `${OPEN}audio("a.wav")\naudio("b.wav")\n`,
  });
});

test('a buffer that is dropped after its model is given to it, in place of one in a folder', async () => {
  const model = { 'm/c.gltf': gltfOf('c.bin') };
  for (const held of [model, { ...model, 'm/c.bin': 'damaged' }]) {
    const { doc, text } = await drop({ 'c.bin': GLTF_BUFFER }, 'model("m/c.gltf")', held);
    expect(text).toBe('Gave the patch c.bin.');
    await expect(compiles(doc)).resolves.toMatchObject({ warnings: [] });
  }
});

test('a picture that a drawing links to gets no line, unless it is dropped by itself', async () => {
  const linking = { 'a.svg': svgOf('<image href="p.png"/><rect width="8" height="2"/>') };
  expect(await drop({ ...linking, 'p.png': PNG })).toMatchObject({ names: ['a.svg'] });
  expect(await drop({ 'p.png': PNG }, 'svg("a.svg")', linking)).toMatchObject({
    patch: 'svg("a.svg")\nimage("p.png")\n',
  });
});

test('a patch that cannot be read changes nothing, so its files do not go to another', async () => {
  const cut = zipSync({ 'a.xy': strToU8('svg("logo.svg")') }).slice(0, 50);
  for (const broken of [{ 'a.xy': '' }, { 'a.zip': cut }] as Record<string, Content>[])
    expect(await drop({ ...broken, 'logo.svg': LOGO })).toMatchObject({
      tone: 'error',
      patch: OPEN,
      names: [],
    });
});

test.each(['a "b" \\.svg', 'Shot at 9\u202Fam.svg', 'a\u200Bb.svg', 'two\nlines.svg', 'cafe\u0301.svg'])(
  'the line for %j finds its file',
  async (name) => {
    const { doc } = await drop({ [name]: LOGO });
    await expect(compiles(doc)).resolves.toBeDefined();
    expect((await drop({ [name]: LOGO }, doc.text.value)).patch).toBe(doc.text.value);
  },
);

test('any mixture is reported file by file, leaves a patch that compiles, and is one step to undo', async () => {
  const patches = { 'song.xy': 'sine(220)', 'song.zip': zipSync({ 'a.xy': strToU8('saw(110)') }) };
  const groups: Record<string, Content>[] = [
    ...Object.entries({ ...patches, ...STRAYS, 'logo.svg': LOGO, 'a.wav': WAV, 'b.heic': HEIC }).map(
      ([name, content]) => ({ [name]: content }),
    ),
    { 'cube.obj': `mtllib cube.mtl\n${CUBE}`, 'cube.mtl': 'newmtl wood\nmap_Kd wood.png', 'wood.png': PNG },
    { 'c.gltf': gltfOf('c.bin'), 'c.bin': GLTF_BUFFER },
  ];
  const property = fc.asyncProperty(
    fc.shuffledSubarray(groups, { minLength: 1, maxLength: 6 }),
    async (chosen) => {
      const files = Object.assign({}, ...chosen) as Record<string, Content>;
      const { doc, text, patch, played, names } = await drop(files);
      const usable = ['logo.svg', 'a.wav', 'cube.obj', 'c.gltf', 'c.bin'].filter((name) => name in files);
      if ('song.xy' in files && 'song.zip' in files) {
        expect([text, patch, names]).toEqual([expect.stringContaining('Only one patch'), OPEN, []]);
        return;
      }
      for (const name of Object.keys(files)) expect(text).toContain(name);
      expect([...names, ...played].sort()).toEqual(usable.sort());
      if ('song.xy' in files || 'song.zip' in files)
        expect(patch).toBe('song.xy' in files ? 'sine(220)' : 'saw(110)');
      else expect([patch.startsWith(OPEN), doc.shared.value.files.size]).toEqual([true, names.length]);
      await compiles(doc);
      doc.travel('undo');
      expect(doc.contents.value).toEqual({ text: OPEN, files: new Map() });
    },
  );
  await fc.assert(property, { seed: 1, numRuns: 80 });
});

const SONG = {
  'base.xy': 'logo = svg("logo.svg")',
  'logo.svg': LOGO,
  'kit.xy': 'use("base.xy")\nmark = logo',
};

test('of a patch and its kits, the patch opens, and each file goes to the folder that names it', async () => {
  const text = 'use("./kits/kit.xy")\nmark';
  const { doc, patch, names } = await drop({ ...SONG, 'song.xy': text });
  expect([patch, names.sort()]).toEqual([text, ['kits/base.xy', 'kits/kit.xy', 'kits/logo.svg']]);
  await compiles(doc);
});

test('kits that the open patch reaches through one another are given to it', async () => {
  const { doc, patch } = await drop(SONG, 'use("kit.xy")\nmark');
  expect(patch).toBe('use("kit.xy")\nmark');
  await compiles(doc);
});

test('a zipped folder opens at the patch that uses the others', async () => {
  const files = Object.entries({ ...SONG, 'song.xy': 'use("kit.xy")\nmark' });
  const zip = zipSync(Object.fromEntries(files.map(([name, text]) => [`song/${name}`, Buffer.from(text)])));
  const { doc, patch } = await drop({ 'song.zip': zip });
  expect(patch).toBe('use("kit.xy")\nmark');
  await compiles(doc);
});

const numbered = (prefix: string, numbers: number[], ending = 'svg', content: Content = LOGO) =>
  Object.fromEntries(numbers.map((number) => [`${prefix}${number}.${ending}`, content]));

test.each([
  [numbered('walk/', [1, 5]), 'frames("walk/*.svg")', ['walk/1.svg', 'walk/5.svg']],
  [
    numbered('run_', [9, 10, 11]),
    'frames("run/*.svg")',
    ['run/run_9.svg', 'run/run_10.svg', 'run/run_11.svg'],
  ],
  [
    numbered('', [0, 1, 2], 'png', PNG),
    'frames("frames/*.png")',
    ['frames/0.png', 'frames/1.png', 'frames/2.png'],
  ],
  [numbered('box/', [1, 2], 'obj', CUBE), 'frames("box/*.obj") * 0.55 |> spin', ['box/1.obj', 'box/2.obj']],
])('numbered files get one line that plays them (%#)', async (files, line, names) => {
  const dropped = await drop(files);
  expect(dropped.patch.split('\n')).toEqual([OPEN.trim(), expect.stringContaining(line), '']);
  expect(dropped).toMatchObject({
    tone: 'done',
    text: expect.stringContaining(`${names.length} frames of`),
    names,
  });
  await compiles(dropped.doc);
});

test.each([
  [1, 2],
  [1, 2, 7],
])('loose files numbered %d, %d and so on are not frames', async (...numbers) => {
  expect((await drop(numbered('logo', numbers))).patch).toBe(
    OPEN + numbers.map((n) => `svg("logo${n}.svg")\n`).join(''),
  );
});

test('two sets of frames in one folder get a pattern each', async () => {
  const { patch } = await drop({ ...numbered('art/up', [1, 2]), ...numbered('art/down', [1, 2]) });
  expect(patch).toBe(`${OPEN}frames("art/up*.svg")\nframes("art/down*.svg")\n`);
});

test('a new set of frames takes the place of the old, and one frame only of its own', async () => {
  const [text, held] = ['frames("walk/*.svg")', numbered('walk/', [1, 2, 3])];
  expect(await drop(numbered('walk/', [1, 2]), text, held)).toMatchObject({
    text: 'Gave the patch 2 frames of walk/*.svg.',
    patch: text,
    names: ['walk/1.svg', 'walk/2.svg'],
  });
  expect(await drop(numbered('', [2]), text, held)).toMatchObject({ patch: text, names: Object.keys(held) });
});

test('a folder with a patch in it opens, with its files by their paths from the patch', async () => {
  const text = 'frames("walk/*.svg") + audio("one/a.wav") + audio("two/a.wav")';
  const other = floatWav(8000, [[0, 0.25]]);
  const { patch, doc } = await drop({
    'show/patch.xy': text,
    ...numbered('show/walk/', [1, 2]),
    'show/one/a.wav': WAV,
    'show/two/a.wav': other,
  });
  expect(patch).toBe(text);
  expect(['one/a.wav', 'two/a.wav'].map((name) => doc.contents.value.files.get(name).length)).toEqual([
    WAV.length,
    other.length,
  ]);
  await compiles(doc);
});

test.each([
  'magick-clear-moves.gif',
  'pillow-moves.png',
  'img2webp-lossy-moves.webp',
  'magick-87a.gif',
  'square.webp',
])('the line for %s plays it only if it moves', async (name) => {
  const { patch } = await drop({ [name]: readFileSync(`tests/formats/picture/files/${name}`) }, '');
  expect(patch.trim()).toBe(`image("${name}"${name.includes('moves') ? ', time: t' : ''})`);
});

test.each([
  [
    'logo.svg',
    svgOf('<circle r="1"><animate attributeName="r" to="2" dur="1s"/></circle>'),
    'svg("logo.svg", time: t)',
  ],
  ['ball.json', bytesOf(GROWING_BALL), 'frames("ball.json")'],
  ['robot.glb', readFileSync('examples/robot.glb'), 'model("robot.glb", time: t) * 0.55'],
])('the line for %s plays it, with no warning that it moves', async (name, content, line) => {
  const { patch, doc } = await drop({ [name]: content }, 'freq = 5\n');
  expect(patch).toContain(line);
  expect((await compiles(doc)).warnings).toEqual([]);
});

test.skipIf(!hasFfmpeg)(
  'a video with sound gets a line for its picture, and one for its sound that is off (skipped without ffmpeg)',
  async () => {
    const inputs = ['testsrc=size=64x48:duration=0.3', 'sine=duration=0.3'].flatMap((source) => [
      '-f',
      'lavfi',
      '-i',
      source,
    ]);
    const video = execFileSync('ffmpeg', ['-v', 'error', ...inputs, '-c:v', 'libvpx', '-f', 'webm', '-']);
    const { patch, played, doc } = await drop({ 'a.webm': video }, '');
    expect([patch.trim(), played]).toEqual(['image("a.webm", time: t)\n// hear(audio("a.webm"))', []]);
    await compile(patch.replace('// ', ''), { files: doc.shared.value.files });
  },
);
