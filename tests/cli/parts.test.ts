import * as fs from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { afterAll, expect, test } from 'vitest';
import { decodeLink } from '../../src/link';
import { bowditch } from './bowditch';

const cwd = fs.mkdtempSync(join(tmpdir(), 'bowditch-parts-'));
afterAll(() => fs.rmSync(cwd, { recursive: true }));
const run = (...args: string[]) => bowditch(args, { cwd });

const FILES = {
  'song/main.xy': 'use("kits/kit.xy")\nmark * size & patch("intro.xy")',
  'song/intro.xy': 'freq = 110\ncircle()',
  'song/kits/kit.xy': 'use("base.xy")\nsize = slider(0.5, 0, 1)\nmark = logo',
  'song/kits/base.xy': 'logo = svg("logo.svg")',
  'song/kits/logo.svg': '<svg xmlns="http://www.w3.org/2000/svg"><rect width="8" height="2"/></svg>',
  'song/wrong.xy': 'use("kits/wrong.xy")',
  'song/kits/wrong.xy': '\r\nring = cirlce()',
};
for (const [path, text] of Object.entries(FILES)) {
  fs.mkdirSync(dirname(join(cwd, path)), { recursive: true });
  fs.writeFileSync(join(cwd, path), text);
}

test("check gives a mistake the kit's path and line", () => {
  const file = join('song', 'kits', 'wrong.xy');
  expect(run('check', 'song/wrong.xy')).toMatchObject({
    status: 1,
    stderr: `${file}:2:8: There is no "cirlce". Did you mean "circle"?\n  ring = cirlce()\n         ^^^^^^\n`,
  });
  expect(JSON.parse(run('check', 'song/wrong.xy', '--json').stdout)).toMatchObject([
    { file, line: 2, column: 8, fix: { file, text: 'circle' } },
  ]);
});

test('a link carries every file that is reached, and renders as the folder does', async () => {
  const link = run('link', 'song/main.xy').stdout.trim();
  const names = ['intro.xy', 'kits/base.xy', 'kits/kit.xy', 'kits/logo.svg'];
  expect([...(await decodeLink(link)).files.keys()].sort()).toEqual(names);
  expect(run('unlink', link, '--files', 'copy').status).toBe(0);
  const [first, second] = ['song/main.xy', 'copy/patch.xy'].map((path) =>
    run('render', path, '--seconds', '0.1', '--set', 'size=0.9', '-o', '-'),
  );
  expect(first.bytes.length).toBeGreaterThan(10_000);
  expect(second.bytes.equals(first.bytes)).toBe(true);
});

test("an output does not land on a kit's drawing", () => {
  expect(run('render', 'song/main.xy', '-o', 'song/kits/logo.svg')).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('would destroy it'),
  });
});
