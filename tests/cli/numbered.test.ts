import * as fs from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, expect, test } from 'vitest';
import { SHOW } from '../formats/frames/ilda-files';
import { ball } from '../formats/frames/numbered-files';
import { gap, play } from '../play';
import { bowditch } from './bowditch';

const top = fs.mkdtempSync(join(tmpdir(), 'bowditch-numbered-'));
afterAll(() => fs.rmSync(top, { recursive: true }));

const TEXT = 'frames("walk/*.svg")';
const FRAMES = { 'walk/1.svg': ball(1), 'walk/2.svg': ball(2), 'walk/10.svg': ball(3) };
const cwd = join(top, 'patch');
fs.mkdirSync(join(cwd, 'walk/folder.svg'), { recursive: true });
for (const [name, bytes] of Object.entries({
  ...FRAMES,
  'a.xy': TEXT,
  'walk/._1.svg': 'x',
  'show.ild': SHOW,
  '../1.svg': ball(1),
}))
  fs.writeFileSync(join(cwd, name), bytes);

test('render draws what the library draws from the same files', async () => {
  const { bytes } = bowditch(
    ['render', 'patch/a.xy', '--seconds', '0.25', '--bits', '32', '--no-fit', '-o', '-'],
    {
      cwd: top,
    },
  );
  const samples = new Float32Array(
    Uint8Array.from(bytes.subarray(bytes.indexOf('data') + 8)).buffer,
    0,
    24_000,
  );
  const { x } = await play(TEXT, 12_000, { files: FRAMES });
  expect(gap(x, (i) => samples[2 * i])).toBe(0);
});

test('a bundle takes the frames, and unlink gives them back', () => {
  expect(bowditch(['link', 'a.xy', '--bundle', '../a.zip'], { cwd }).status).toBe(0);
  expect(bowditch(['unlink', 'a.zip', '--files', 'out'], { cwd: top }).status).toBe(0);
  expect(fs.readdirSync(join(top, 'out/walk')).sort()).toEqual(['1.svg', '10.svg', '2.svg']);
});

test('a frame is not written over', () => {
  expect(bowditch(['render', 'a.xy', '-o', 'walk/2.svg'], { cwd }).stderr).toContain('would destroy it');
});

test("a pattern stays inside the patch's folder", () => {
  fs.symlinkSync(top, join(cwd, 'up'));
  fs.symlinkSync(join(top, '1.svg'), join(cwd, 'linked1.svg'));
  for (const pattern of ['../*.svg', 'up/*.svg', 'linked*.svg'])
    expect(bowditch(['check', '-e', `frames("${pattern}")`], { cwd }).stderr).toContain(
      'only the files in its own folder',
    );
});

test('an ILDA file may be the input', () => {
  expect(bowditch(['render', 'show.ild', '--seconds', '0.1', '-o', '../show.wav'], { cwd }).status).toBe(0);
});
