import { execFileSync, spawnSync } from 'node:child_process';
import { mkdtempSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import fc from 'fast-check';
import { strFromU8, strToU8, unzipSync, zipSync } from 'fflate';
import { expect, onTestFinished, test } from 'vitest';
import { type Backup, isBackup } from '../../../../src/features/library/backup/format';
import { readBackup } from '../../../../src/features/library/backup/read';
import { writeBackup, writeWhatFits } from '../../../../src/features/library/backup/write';
import { FormatError } from '../../../../src/formats/text';
import { makeBundle } from '../../../../src/link';
import { VERSION_1, VERSION_1_LIBRARY } from './version-1';

const INDEX = 'bowditch-library.json';
const hasInfoZip = ['zip', 'unzip'].every((command) => spawnSync(command, ['-v']).status === 0);

const fileOf = (bytes: Uint8Array | Blob | string, name = 'download') => new File([bytes], name);
const written = async (library: Backup) => new Uint8Array(await writeBackup(library, 0).arrayBuffer());

type Folder = Record<string, Uint8Array>;

/** The sample, unzipped, changed and zipped again. */
function rezipped(change: (folder: Folder) => Folder | void): Buffer {
  const folder = unzipSync(VERSION_1);
  return Buffer.from(zipSync(change(folder) ?? folder));
}

const renamed = (folder: Folder, rename: (path: string) => string): Folder =>
  Object.fromEntries(Object.entries(folder).map(([path, bytes]) => [rename(path), bytes]));

const withIndex = (change: (index) => unknown) =>
  rezipped((folder) => {
    const index = JSON.parse(strFromU8(folder[INDEX]));
    change(index);
    folder[INDEX] = strToU8(JSON.stringify(index));
  });

/** A zip that declares another unpacked size for one file. That is 22 bytes before its name in the listing. */
function declaring(size: number, path: string, zip: Buffer = rezipped(() => undefined)): Buffer {
  zip.writeUInt32LE(size, zip.lastIndexOf(path) - 22);
  return zip;
}

test('a backup of version 1 opens', async () => {
  expect(await isBackup(fileOf(VERSION_1))).toBe(true);
  expect(await readBackup(fileOf(VERSION_1))).toEqual(VERSION_1_LIBRARY);
});

test("Info-ZIP's unzip gives patches that a person can read, and its zip makes a backup of them again", async ({
  skip,
}) => {
  skip(!hasInfoZip, 'zip and unzip are not installed.');
  const cwd = mkdtempSync(join(tmpdir(), 'bowditch-backup-'));
  onTestFinished(() => rmSync(cwd, { recursive: true }));
  const options = { cwd, env: { ...process.env, LC_ALL: 'C.UTF-8' } };
  writeFileSync(join(cwd, 'first.zip'), await written(VERSION_1_LIBRARY));
  execFileSync('unzip', ['-q', 'first.zip', '-d', 'Mine'], options);
  const read = (path: string) => readFileSync(join(cwd, 'Mine', path), 'utf8');
  expect(read('patches/Ring.xy')).toBe('circle(440)');
  expect(read('patches/ring 2.xy')).toBe('circle(220)\n');
  expect(read('patches/Étude _b_1_2__b_ 音.xy')).toContain('// é 🎛');
  expect(read('editor.xy')).toBe('circle(440) * 0.5');
  expect(readdirSync(join(cwd, 'Mine/files')).sort()).toEqual(['__proto__', 'kick.wav']);
  // A zip file's times are to two seconds.
  expect(Math.abs(statSync(join(cwd, 'Mine/patches/Ring.xy')).mtimeMs - 1_790_000_000_000)).toBeLessThan(
    2000,
  );

  execFileSync('zip', ['-qr', 'second.zip', 'Mine'], options);
  expect(await readBackup(fileOf(readFileSync(join(cwd, 'second.zip'))))).toEqual(VERSION_1_LIBRARY);
});

test('any names, texts and times come back, from paths that every system can unzip', () => {
  const awkward = [
    '..',
    '.',
    '/',
    '\\',
    'C:',
    'a',
    'A',
    ' 2',
    '.xy',
    'NUL',
    '\0',
    ' ',
    'e\u0301',
    'é',
    '\uFEFF',
    '\r\n',
    '音'.repeat(90),
  ];
  const string = fc.oneof(
    fc.string({ unit: fc.constantFrom(...awkward), maxLength: 3 }),
    fc.string({ unit: 'binary' }),
  );
  const files = fc.array(fc.tuple(string, fc.uint8Array()), { maxLength: 3 }).map((pairs) => new Map(pairs));
  const time = fc.integer({ min: 0, max: 8e15 });
  const patch = fc.record({ name: string, text: string, time, files }, { noNullPrototype: true });
  return fc.assert(
    fc.asyncProperty(fc.array(patch), async (patches) => {
      const zip = await written({ patches, history: [] });
      expect(await readBackup(fileOf(zip))).toEqual({ patches, history: [] });
      const paths = Object.keys(unzipSync(zip)).slice(1);
      expect(new Set(paths.map((path) => path.normalize().toLowerCase())).size).toBe(paths.length);
      // The rules are those of Microsoft's "Naming Files, Paths, and Namespaces".
      for (const path of paths) {
        expect(path).toMatch(/^(patches|files)\/(?!\.|nul(\.|$))[^<>:"/\\|?*\p{Cc}]+(?<![. ])$/iu);
        expect(Buffer.byteLength(path)).toBeLessThan(255);
      }
    }),
    { seed: 1815, numRuns: 200 },
  );
});

test.each<[string, (folder: Folder) => Folder]>([
  [
    'macOS',
    (folder) => ({
      'Mine/': new Uint8Array(),
      ...renamed(folder, (path) => `Mine/${path.normalize('NFD')}`),
      'Mine/.DS_Store': Uint8Array.of(0),
      [`__MACOSX/Mine/._${INDEX}`]: Uint8Array.of(0, 5, 22, 7),
      '__MACOSX/Mine/patches/._Ring.xy': Uint8Array.of(0, 5, 22, 7),
    }),
  ],
  ['Windows', (folder) => renamed(folder, (path) => `Mine/Mine/${path}`.replaceAll('/', '\\'))],
  ['a tool that garbles letters', (folder) => renamed(folder, (path) => `a/${path.replace(/[^ -~]/g, '?')}`)],
])('a backup that was zipped again by %s opens', async (_, change) => {
  expect(await isBackup(fileOf(rezipped(change)))).toBe(true);
  expect(await readBackup(fileOf(rezipped(change)))).toEqual(VERSION_1_LIBRARY);
});

test('a patch that was edited in Notepad while unzipped comes back as edited', async () => {
  const zip = rezipped((folder) => ({ ...folder, 'patches/Ring.xy': strToU8('\uFEFFa = 1\r\ncircle(a)') }));
  expect((await readBackup(fileOf(zip))).patches[0].text).toBe('a = 1\ncircle(a)');
});

test.each<[string, () => Uint8Array | string, RegExp]>([
  ['an empty file', () => '', /not a backup of a library: it is empty/],
  ['a patch', () => 'circle(440)', /not a backup of a library: it is not a zip file/],
  ['a bundle', () => makeBundle(VERSION_1_LIBRARY.patches[0]), /not a backup of a library: it has no/],
  ["another program's index", () => withIndex((index) => delete index.format), /Bowditch did not write/],
  [
    'a newer version',
    () => withIndex((index) => Object.assign(index, { version: 2, patches: 0 })),
    /newer Bowditch/,
  ],
  [
    'half an index',
    () => rezipped((folder) => ({ ...folder, [INDEX]: folder[INDEX].slice(0, 99) })),
    /json” in this backup is damaged/,
  ],
  [
    'a patch with no name',
    () => withIndex((index) => delete index.patches[1].name),
    /json” in this backup is damaged/,
  ],
  [
    'an impossible time',
    () => withIndex((index) => (index.history[0].time = 1e99)),
    /json” in this backup is damaged/,
  ],
  [
    'a missing file',
    () => rezipped((folder) => void delete folder['files/kick.wav']),
    /“files\/kick.wav” is missing/,
  ],
  [
    'a bomb that declares its size',
    () => declaring(2 ** 29, 'files/kick.wav'),
    /would unpack to over 256 MB/,
  ],
  ['a bomb in the index', () => declaring(2 ** 27, INDEX), /more text than the limit of 64 MB/],
  [
    'a bomb that hides its size',
    () =>
      declaring(
        3,
        'files/kick.wav',
        rezipped((folder) => ({ ...folder, 'files/kick.wav': new Uint8Array(5e6) })),
      ),
    /“files\/kick.wav” in this backup is damaged/,
  ],
  [
    'one long text that is listed many times',
    () =>
      declaring(
        2 ** 20,
        'patches/Ring.xy',
        withIndex((index) => (index.patches = Array(100).fill(index.patches[0]))),
      ),
    /more text than the limit/,
  ],
])('%s is refused, and the error says why', async (_, contents, message) => {
  await expect(readBackup(fileOf(contents()))).rejects.toThrow(message);
});

test('every cut is named, and no changed byte gives another library or a crash', async () => {
  for (let at = 30 + INDEX.length; at < VERSION_1.length; at++) {
    const cut = fileOf(VERSION_1.subarray(0, at));
    expect(await isBackup(cut)).toBe(true);
    await expect(readBackup(cut)).rejects.toThrow('This backup is cut short');
    const outcome = await readBackup(fileOf(VERSION_1.with(at, ~VERSION_1[at]))).catch((error) => error);
    if (!(outcome instanceof FormatError)) expect(outcome).toEqual(VERSION_1_LIBRARY);
  }
});

test.each([INDEX, 'bowditch-library-2026-12-25 2'])(
  '%s, from an unzipped backup, gets the way out',
  async (name) => {
    expect(await isBackup(fileOf('{}', name))).toBe(true);
    await expect(readBackup(fileOf('{}', name))).rejects.toThrow('Compress its whole folder');
  },
);

test('a patch or a bundle is not taken for a backup, whatever the names', async () => {
  const bundle = makeBundle({ text: 'circle()', files: new Map([[INDEX, strToU8('{}')]]) });
  expect(await isBackup(fileOf(bundle, 'bowditch-library-2026-12-25.zip'))).toBe(false);
  expect(await isBackup(fileOf('circle()', 'bowditch-library-2026-12-25.xy'))).toBe(false);
});

test('a library that could not be read back is not written', () => {
  const patches = Array.from({ length: 20_000 }, (_, n) => ({
    ...VERSION_1_LIBRARY.patches[0],
    name: `${n}`,
  }));
  expect(() => writeBackup({ patches, history: [] }, 0)).toThrow('more texts and files than the limit');
});

test('a library that is too large with its history is backed up without, and with a warning', async () => {
  const history = Array.from({ length: 20_000 }, (_, n) => ({
    ...VERSION_1_LIBRARY.history[1],
    time: n * 60_000,
  }));
  const { zip, warning } = writeWhatFits({ ...VERSION_1_LIBRARY, history }, 0);
  expect(warning).toMatch(/limit of 20000. The history was left out/);
  expect(await readBackup(fileOf(zip))).toEqual({ ...VERSION_1_LIBRARY, history: [] });
});
