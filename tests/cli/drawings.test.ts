import { spawnSync } from 'node:child_process';
import { cpSync, mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, join } from 'node:path';
import { afterAll, expect, test } from 'vitest';
import { dracoOf, glbOf, knot, packed } from '../formats/drawing/gltf-samples';
import { BINARY_STL, CUBE, GLTF_BUFFER, gltfOf, INKSCAPE } from '../formats/drawing/samples';
import { PICTURES } from '../formats/picture/samples';
import { GALLERY_FILES } from '../library/example-files';
import { bowditch } from './bowditch';

const cwd = mkdtempSync(join(tmpdir(), 'bowditch-'));
afterAll(() => rmSync(cwd, { recursive: true }));

mkdirSync(join(cwd, 'art'));
const FILES = {
  'art/it\'s "mine".svg': INKSCAPE,
  'art/cube': CUBE,
  'art/cube.STL': BINARY_STL,
  'art/cube.gltf': gltfOf('cube.bin'),
  'art/cube.bin': GLTF_BUFFER,
  'art/planet.png': GALLERY_FILES['planet.png'],
  'art/a.webp': PICTURES['cwebp-lossy-clear.webp'],
  'art/a.gif': PICTURES['gifsicle-offset.gif'],
  'art/a.jpg': PICTURES['cjpeg-progressive-restarts.jpg'],
  'art/bad.obj': `${CUBE}f 1 2 30\n`,
  'art/scene.xy': 'model("cube.gltf") / 2\nsvg("it\'s \\"mine\\".svg")',
};
for (const [name, contents] of Object.entries(FILES)) writeFileSync(join(cwd, name), contents);

const render = (input: string[], options = {}) =>
  bowditch(['render', ...input, '-o', '-', '--seconds', '0.05'], { cwd, ...options });

test.each([
  ['art/it\'s "mine".svg', 'svg("art/it\'s \\"mine\\".svg")'],
  ['art/planet.png', 'image("art/planet.png")'],
  ['art/a.webp', 'image("art/a.webp")'],
  ['art/a.gif', 'image("art/a.gif")'],
  ['art/a.jpg', 'image("art/a.jpg")'],
  ['art/cube', 'model("art/cube") * 0.55 |> spin(0.1, axis: "y") |> rotate(20deg, axis: "x")'],
  ['art/cube.gltf', 'model("art/cube.gltf") * 0.55 |> spin(0.1, axis: "y") |> rotate(20deg, axis: "x")'],
])('%s as the input is drawn', (path, patch) => {
  const { status, bytes, stderr } = render([path]);
  expect([status, stderr, bytes.length > 19_200]).toEqual([0, '', true]);
  expect(bytes.equals(render(['-e', patch]).bytes)).toBe(true);
});

test('a drawing may come through a pipe', () => {
  expect(render(['-'], { input: CUBE }).bytes.equals(render(['art/cube']).bytes)).toBe(true);
});

test('a binary STL file comes whole through a pipe, though it has no signature', () => {
  const triangles = Buffer.concat(Array(4000).fill(BINARY_STL.subarray(84)));
  const input = Buffer.concat([BINARY_STL.subarray(0, 84), triangles]);
  input.writeUInt32LE(triangles.length / 50, 80);
  expect(bowditch(['check', '-'], { input })).toMatchObject({ status: 0 });
});

test('a patch that begins as an OBJ file might is a patch', () => {
  const patch = 'g = v + 1\nv = 0.5\ncircle(100 * g)';
  const [piped, typed] = [render(['-'], { input: patch }), render(['-e', patch])];
  expect([piped.status, piped.bytes.equals(typed.bytes)]).toEqual([0, true]);
});

test('a large file that cannot be read is named from the start of a pipe', () => {
  const input = Buffer.concat([Buffer.from('\0\0\0\x18ftypheic')], 3e6);
  expect(bowditch(['check', '-'], { input })).toMatchObject({
    status: 1,
    stderr: '<stdin>: This is a HEIC picture, which cannot be read. Export it as PNG or JPEG.\n',
  });
});

test("a link holds a patch's files, and those that they name", () => {
  const link = bowditch(['link', 'art/scene.xy'], { cwd }).stdout.trim();
  const [fromLink, fromFolder] = [render([link]), render(['art/scene.xy'])];
  expect([fromLink.status, fromLink.bytes.equals(fromFolder.bytes)]).toEqual([0, true]);
});

test('a compressed model needs only its own decoder', async () => {
  const library = mkdtempSync(join('node_modules', '.without-'));
  const files = { draco: await dracoOf(knot()), meshopt: (await packed(await glbOf(knot()), '-c'))['m.glb'] };
  try {
    for (const absent of Object.keys(files)) {
      rmSync(library, { recursive: true });
      cpSync('dist/lib', library, { recursive: true, filter: (path) => !basename(path).startsWith(absent) });
      for (const [kind, input] of Object.entries(files))
        expect(spawnSync(process.execPath, [join(library, 'cli.js'), 'check', '-'], { input }).status).toBe(
          kind === absent ? 1 : 0,
        );
    }
  } finally {
    rmSync(library, { recursive: true });
  }
});

test('a bad file names its line', () => {
  const { status, stderr } = bowditch(['check', 'art/bad.obj'], { cwd });
  expect([status, stderr]).toEqual([
    1,
    expect.stringContaining('bad.obj:15: This face uses vertex 30, but the file has 8.'),
  ]);
});

test('unlink says that a plain picture has no patch', () => {
  expect(bowditch(['unlink', 'art/planet.png'], { cwd }).stderr).toContain(
    'This picture has no patch inside.',
  );
});
