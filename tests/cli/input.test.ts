import { mkdirSync, mkdtempSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, expect, test } from 'vitest';
import { compileDocument } from '../../src/build/compile';
import { gather, type PatchInput, readInput, readPatch } from '../../src/cli/input';
import { encodeLink, makeBundle } from '../../src/link';
import { wavOf } from '../play';
import { bowditch } from './bowditch';

const outer = mkdtempSync(join(tmpdir(), 'bowditch-'));
afterAll(() => rmSync(outer, { recursive: true }));
const folder = join(outer, 'patches');
const tone = wavOf(48_000, 48, () => 0.25);
mkdirSync(join(folder, 'sounds'), { recursive: true });
for (const path of ['private.wav', 'patches/near.wav', 'patches/sounds/kick.wav'])
  writeFileSync(join(outer, path), tone);
symlinkSync(join(outer, 'private.wav'), join(folder, 'way-out.wav'));

function saved(name: string, contents: string | Uint8Array): string {
  writeFileSync(join(folder, name), contents);
  return join(folder, name);
}
const compiled = ({ text, files }: PatchInput) => compileDocument(text, files);

test('a patch reads files from its own folder, and only those that it plays are gathered', async () => {
  const source = await readPatch(saved('beat.xy', 'label = "near.wav"\naudio("sounds/kick.wav")'));
  expect((await compiled(source)).clips[0].channels[0][0]).toBe(0.25);
  expect([...(await gather(source)).files]).toEqual([['sounds/kick.wav', tone]]);
});

test.each([
  ['../private.wav', 'only the files in its own folder'],
  ['../absent.wav', 'only the files in its own folder'],
  [join(outer, 'private.wav'), 'only the files in its own folder'],
  ['way-out.wav', 'only the files in its own folder'],
  ['sounds', 'not a plain file'],
  ['absent.wav', '1:7: absent.wav: Cannot read this file: no such file or directory.'],
])('it cannot read %s', async (name, message) => {
  await expect(compiled(await readPatch(saved('reach.xy', `audio("${name}")`)))).rejects.toThrow(message);
});

test('a link or a bundle has its own files, and none of those on the disk', async () => {
  const text = 'audio("near.wav")';
  const bare = { text, files: new Map() };
  const link = `https://example.invalid/#${await encodeLink(bare)}`;
  for (const input of [link, saved('bare.zip', await makeBundle(bare))]) {
    expect(bowditch(['check', input], { cwd: folder })).toMatchObject({
      status: 1,
      stderr: expect.stringContaining('near.wav: The patch has no file of this name.'),
    });
  }
  const whole = { text, files: new Map([['near.wav', wavOf(48_000, 48, () => 0.5)]]) };
  for (const input of [
    `https://example.invalid/#${await encodeLink(whole)}`,
    saved('whole.zip', await makeBundle(whole)),
  ])
    expect((await compiled(await readPatch(input))).clips[0].channels[0][0]).toBe(0.5);
});

test('a file is known by its content, not its name', async () => {
  expect(await readInput(saved('sound.xy', tone), undefined)).toMatchObject({ sound: { frames: 48 } });
  expect(await readInput(saved('patch.wav', 'circle()'), undefined)).toMatchObject({ text: 'circle()' });
  await expect(readPatch(saved('sound.xy', tone))).rejects.toThrow('This is a sound file');
});
