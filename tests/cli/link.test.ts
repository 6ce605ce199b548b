import { strToU8, unzipSync } from 'fflate';
import {
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterEach, beforeEach, expect, test } from 'vitest';
import { contentsOf, linkOf, record } from '../link/oracle';
import { bowditch } from './bowditch';

let cwd: string;
beforeEach(() => void (cwd = mkdtempSync(join(tmpdir(), 'bowditch-'))));
afterEach(() => rmSync(cwd, { recursive: true }));

const listing = (): string[] => readdirSync(cwd, { recursive: true, encoding: 'utf8' }).sort();
/** A link whose text names each of these files, which hold their own names. */
const linkWith = (...names: string[]): string =>
  linkOf(
    Buffer.concat([Buffer.from(JSON.stringify(names)), ...names.map((name) => record('f', name, name))]),
  );

test('link and unlink give back the text exactly', () => {
  const text = '// größe 🎛\ncircle(440)';
  const { stdout } = bowditch(['link', '-', '--base', 'https://example.org/a b/#old'], { input: text });
  const [base, fragment] = stdout.trimEnd().split('#');
  expect([base, contentsOf(fragment).toString()]).toEqual(['https://example.org/a%20b/', text]);
  expect(bowditch(['unlink', `${stdout.trim()}).`])).toMatchObject({ status: 0, stdout: text, stderr: '' });
  expect(bowditch(['unlink', '-'], { input: stdout.replace(/.{20}/g, '$&\r\n') }).stdout).toBe(text);
});

test('with no base, a link leads to bowditch serve; and a base must be a web address', () => {
  expect(bowditch(['link', '-e', 'circle()']).stdout).toMatch(/^http:\/\/127\.0\.0\.1:4400\/#1\w+z\n$/);
  expect(bowditch(['link', '-e', 'circle()', '--base', 'javascript:1'])).toMatchObject({
    status: 2,
    stdout: '',
  });
});

test.each([
  ['cut short', linkOf('circle()').slice(0, 6)],
  ['damaged', `#${linkOf('circle()').replace(/.z/, 'z')}`],
  ['newer Bowditch', 'https://example.org/#2A'],
])('a link that is %s is a fault in the input', (fault, link) => {
  expect(bowditch(['unlink', link])).toMatchObject({
    status: 1,
    stdout: '',
    stderr: expect.stringContaining(fault),
  });
});

test('files go from a link to a bundle and back', () => {
  const link = linkWith('sounds/a.wav');
  expect(bowditch(['unlink', link]).stderr).toContain('--files');
  expect(bowditch(['unlink', link, '--bundle', 'a.zip'], { cwd }).status).toBe(0);
  expect(unzipSync(readFileSync(join(cwd, 'a.zip')))['sounds/a.wav']).toEqual(strToU8('sounds/a.wav'));
  expect(bowditch(['unlink', 'a.zip', '--files', 'out'], { cwd }).status).toBe(0);
  expect(readFileSync(join(cwd, 'out/patch.xy'), 'utf8')).toBe('["sounds/a.wav"]');
  expect(readFileSync(join(cwd, 'out/sounds/a.wav'), 'utf8')).toBe('sounds/a.wav');
});

test('a patch takes its files into the link, and a missing one is named', () => {
  writeFileSync(join(cwd, 'a.xy'), 'audio("a.wav")');
  expect(bowditch(['link', 'a.xy'], { cwd }).stderr).toMatch(/^a\.xy:1:\d+: .*a\.wav[^]*left out/);
  bowditch(['render', '-e', 'circle()', '--seconds', '0.01', '-o', 'a.wav'], { cwd });
  const { stdout, stderr } = bowditch(['link', 'a.xy'], { cwd });
  const expected = [Buffer.from('audio("a.wav")'), record('f', 'a.wav', readFileSync(join(cwd, 'a.wav')))];
  expect([contentsOf(stdout.trim().split('#')[1]), stderr]).toEqual([Buffer.concat(expected), '']);
});

test('no name is written outside the folder, or hidden in it', () => {
  const link = linkWith('../up', join(cwd, 'absolute'), 'a/../../up', '.profile', 'patch.xy');
  expect(bowditch(['unlink', link, '--files', 'out'], { cwd }).status).toBe(0);
  expect(listing().filter((path) => !path.startsWith('out/%%'))).toEqual(['out', 'out/patch.xy']);
  expect(listing()).toHaveLength(7);
});

test('a folder that has something in it is left alone, and a failure leaves nothing', () => {
  mkdirSync(join(cwd, 'full'));
  writeFileSync(join(cwd, 'mine'), 'mine');
  symlinkSync('../mine', join(cwd, 'full/a'));
  expect(bowditch(['unlink', linkWith('a'), '--files', 'full'], { cwd }).stderr).toContain('not empty');
  expect(bowditch(['unlink', linkWith('a', 'a/b'), '--files', 'new'], { cwd }).status).toBe(1);
  expect(listing()).toEqual(['full', 'full/a', 'mine']);
  expect(readFileSync(join(cwd, 'mine'), 'utf8')).toBe('mine');
});
