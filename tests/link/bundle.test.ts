import { posix, win32 } from 'node:path';
import { crc32 } from 'node:zlib';
import fc from 'fast-check';
import { strToU8, unzipSync, zipSync } from 'fflate';
import { expect, test } from 'vitest';
import { isZip } from '../../src/formats/bytes';
import { FormatError } from '../../src/formats/text';
import { makeBundle, putInPng, unpackDocument } from '../../src/link';

const WORK = {
  text: 'audio("sounds/é.wav") // 🎛',
  files: new Map([['sounds/é.wav', Uint8Array.of(1, 2, 3)]]),
};
/** One green pixel. */
const PNG = Buffer.from(
  'iVBORw0KGgoAAAANSUhEUgAAAAEAAAABCAYAAAAfFcSJAAAADUlEQVR42mNk+M9QDwADhgGAWjR9awAAAABJRU5ErkJggg==',
  'base64',
);

const zipOf = (files: Record<string, string>): Buffer =>
  Buffer.from(
    zipSync(Object.fromEntries(Object.entries(files).map(([path, text]) => [path, strToU8(text)]))),
  );

/** A zip of one patch, with a field of its listing changed. */
function forged(offset: number, value: number, bytes: number, text = 'circle()'): Buffer {
  const zip = zipOf({ 'a.xy': text });
  zip.writeUIntLE(value, zip.indexOf('PK\x01\x02') + offset, bytes);
  return zip;
}

test('a bundle is a plain zip', () => {
  expect(unzipSync(makeBundle(WORK))).toEqual({
    'patch.xy': strToU8(WORK.text),
    'sounds/é.wav': Uint8Array.of(1, 2, 3),
  });
});

test('any name comes back, and none leads out of the folder on any system', () => {
  const steps = [
    '..',
    '.',
    '/',
    '\\',
    'C:',
    'a',
    '%%',
    '%2F',
    'patch.xy',
    'NUL',
    '\0',
    ' ',
    'e\u0301',
    '\uFEFF',
    '*',
  ];
  const names = fc.oneof(
    fc.string({ unit: fc.constantFrom(...steps), maxLength: 5 }),
    fc.string({ unit: 'binary' }),
  );
  return fc.assert(
    fc.asyncProperty(fc.array(fc.tuple(names, fc.uint8Array()), { maxLength: 4 }), async (files) => {
      const work = { text: 'circle()', files: new Map(files) };
      const bundle = makeBundle(work);
      expect(await unpackDocument(bundle)).toEqual(work);
      for (const path of Object.keys(unzipSync(bundle))) {
        expect(posix.resolve('/in', path)).toMatch(/^\/in\/./s);
        expect(win32.resolve('D:\\in', path)).toMatch(/^D:\\in\\./s);
      }
    }),
    { seed: 1815, numRuns: 300 },
  );
});

test.each([1e6, 5e6])('a file of %i bytes comes back', async (length) => {
  const wave = Buffer.from(Int16Array.from({ length: length / 2 }, (_, n) => 3e4 * Math.sin(n / 17)).buffer);
  const { files } = await unpackDocument(makeBundle({ text: '', files: new Map([['a', wave]]) }));
  expect(wave.equals(files.get('a')!)).toBe(true);
});

test('a folder zipped on a Mac or on Windows opens', async () => {
  const mac = zipOf({
    'Song/': '',
    'Song/My song.xy': 'one',
    'Song/e\u0301.wav': 'a',
    '__MACOSX/Song/._My song.xy': '',
  });
  const windows = zipOf({ 'Song\\SONG.XY': '\uFEFFone', 'Song\\old\\draft.xy': 'two', 'Song\\?.wav': 'a' });
  windows[windows.lastIndexOf('?.wav')] = 0x82;
  for (const zip of [mac, windows]) {
    const { text, files } = await unpackDocument(zip);
    expect([text, files.get('é.wav')]).toEqual(['one', strToU8('a')]);
  }
});

test.each<[string, () => Uint8Array, RegExp]>([
  ['no patch', () => zipOf({ 'a.txt': '' }), /no \.xy patch/],
  ['nothing', () => zipOf({}), /no \.xy patch/],
  ['two patches', () => zipOf({ 'a.xy': '', 'b.xy': '' }), /both “a.xy” and “b.xy”/],
  ['too long a patch', () => zipOf({ 'a.xy': ' '.repeat(300_000) }), /256 kB/],
  ['a password', () => forged(8, 1, 2), /password/],
  ['bzip2', () => forged(10, 12, 2), /“a.xy” is compressed in a way/],
  ['a wrong sum', () => forged(16, 0, 4), /“a.xy” in this bundle is damaged/],
  ['a bomb that owns up', () => forged(24, 2 ** 31, 4), /over 256 MB/],
  ['a bomb that does not', () => forged(24, 10, 4, ' '.repeat(5e6)), /damaged/],
])('a zip with %s is refused', async (_, zip, message) => {
  expect(isZip(zip())).toBe(true);
  await expect(unpackDocument(zip())).rejects.toThrow(message);
});

test('every cut of a bundle or a picture is named, and no changed byte gives another text or a crash', async () => {
  for (const whole of [makeBundle(WORK), await putInPng(PNG, WORK)]) {
    for (let at = 8; at < whole.length; at++) {
      await expect(unpackDocument(whole.slice(0, at))).rejects.toThrow('cut short');
      const outcome = await unpackDocument(whole.with(at, ~whole[at])).catch((error: unknown) => error);
      if (!(outcome instanceof FormatError)) expect(outcome).toHaveProperty('text', WORK.text);
    }
  }
});

test('a picture gains one well-formed chunk before its end, however often it is given a patch', async () => {
  const png = Buffer.from(await putInPng(await putInPng(PNG, { ...WORK, text: 'old' }), WORK));
  const end = PNG.length - 12;
  const chunk = png.subarray(end, -12);
  expect(Buffer.concat([png.subarray(0, end), png.subarray(-12)])).toEqual(PNG);
  expect(chunk.readUInt32BE()).toBe(chunk.length - 12);
  expect(chunk.readUInt32BE(chunk.length - 4)).toBe(crc32(chunk.subarray(4, -4)));
  expect(await unpackDocument(png)).toEqual(WORK);
});

test('a picture that has lost its patch says so', async () => {
  expect(isZip(strToU8('PK = circle(440)'))).toBe(false);
  await expect(unpackDocument(PNG)).rejects.toThrow('This picture has no patch inside');
});
