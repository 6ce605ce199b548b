// The built package, reached by its name as a user would.
import { execFileSync, spawnSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import manifest from '../package.json' with { type: 'json' };
import { compile, createEngine } from '../src';
import { EXAMPLE_FILES } from './library/example-files';

const node = (code: string) =>
  execFileSync(process.execPath, ['--input-type=module', '-e', code], { encoding: 'utf8' }).trim();

test.each([
  ['bowditch', 'PatchError,compile,createEngine'],
  ['bowditch/scope', 'Scope'],
])('%s exports %s and nothing else', (name, names) => {
  expect(node(`console.log(Object.keys(await import('${name}')).join())`)).toBe(names);
});

test('every file that the manifest names is built', () => {
  const files = [manifest.bin.bowditch, ...Object.values(manifest.exports).flatMap(Object.values)];
  expect(files.filter((file) => !existsSync(file))).toEqual([]);
});

test('the declarations serve a project that resolves modules as Node does', () => {
  const options = '--ignoreConfig --noEmit --strict --target es2023 --module nodenext'.split(' ');
  const tsc = ['node_modules/typescript/bin/tsc', ...options, 'tests/consumer.mts'];
  expect(spawnSync(process.execPath, tsc, { encoding: 'utf8' })).toMatchObject({ status: 0, stdout: '' });
});

test('the main entry’s declarations need neither the DOM’s nor Node’s', () => {
  const options = '--ignoreConfig --noEmit --strict --target es2023 --module nodenext --lib es2023'.split(
    ' ',
  );
  const tsc = [
    'node_modules/typescript/bin/tsc',
    ...options,
    '--types',
    '',
    'tests/consumer-without-dom.mts',
  ];
  expect(spawnSync(process.execPath, tsc, { encoding: 'utf8' })).toMatchObject({ status: 0, stdout: '' });
});

test('the scope stands alone, in 25 kB gzipped', () => {
  const scope = readFileSync(manifest.exports['./scope'].default);
  expect(scope.toString()).not.toMatch(/^import /m);
  expect(gzipSync(scope).length).toBeLessThan(25_000);
});

test('the built library loads a family and a decoder when a patch needs them, and never the command', () => {
  const wav = `Buffer.from('${EXAMPLE_FILES['song.wav'].toString('base64')}', 'base64')`;
  const program = `await (await import('bowditch')).compile('audio("a.wav")', { files: { 'a.wav': ${wav} } })`;
  expect(node(`console.log((${program}).warnings)`)).toBe('[]');
});

test('render fills the arrays that it is given, and no further than the count', async () => {
  const engine = createEngine({ sampleRate: 48_000 });
  const samples = engine.render(300);
  engine.load(await compile('0.5'));
  engine.seek(0);
  expect(engine.render(200, samples)).toBe(samples);
  expect([samples.x[199], samples.x[200]]).toEqual([0.5, 0]);
});

test.each([
  [() => createEngine({ sampleRate: 44.1 }), 'The sampleRate must be from 3000 to 768000, but it is 44.1.'],
  [(engine) => engine.render(1.5), 'The count must be a whole number, 0 or more, but it is 1.5.'],
  [(engine) => engine.render(9, engine.render(8)), 'The arrays have room for 8 samples, but the count is 9.'],
  [(engine) => engine.seek(-1), 'but it is -1.'],
  [(engine) => engine.load(compile('1')), 'await compile(text)'],
  [() => createEngine(), 'must be an object, as in { sampleRate: 48000 }, but it is undefined.'],
  [() => createEngine({ samplerate: 48_000 }), 'The sampleRate must be a number, but it is undefined.'],
  [() => createEngine({ sampleRate: '48000' }), 'but it is the string "48000".'],
  [() => createEngine({ sampleRate: 48_000, fit: 'no' }), 'The option "fit" must be true or false'],
  [
    (engine) => engine.render(4, {}),
    'To fill { x, y, brightness }, "x" must be a Float32Array, but it is undefined.',
  ],
  [
    (engine) => engine.render(1, { ...engine.render(1), r: [0] }),
    '"r" must be a Float32Array, but it is an array.',
  ],
  [(engine) => engine.render(1e12), 'Render a piece at a time.'],
  [
    (engine) => engine.set('s', null),
    'The value for "s" must be a number, [x, y] or { x, y }, but it is null.',
  ],
  [(engine) => engine.set('a', { x: 1 }), 'The y for "a" must be a number, but it is undefined.'],
  [(engine) => engine.set('s', 1), 'Load a program first.'],
  [(engine) => engine.seek('1'), 'The time in seconds must be a number'],
])('a wrong call is explained: %#', (call, message) => {
  expect(() => call(createEngine({ sampleRate: 48_000 }))).toThrow(message);
});

test('whatever any argument is, a call works or says what was wanted', async () => {
  const program = await compile('s = slider(1, 0, 1)\ncircle(440) * s + a');
  const stored: unknown = JSON.parse(JSON.stringify(program));
  const plain = [
    undefined,
    null,
    true,
    NaN,
    -1,
    4,
    1e300,
    4n,
    '',
    's',
    'a',
    Symbol(),
    () => 1,
    [],
    [null],
    [Symbol(), 1],
    {},
  ];
  const built = [
    Object.create(null),
    new Map([[1, 2]]),
    new DataView(new ArrayBuffer(8)),
    Promise.resolve(),
    stored,
    { wasm: 1 },
  ];
  const odd = [...plain, ...built];
  const nested = odd.flatMap((each) => [
    { sampleRate: each },
    { files: each },
    { files: { a: each } },
    { x: each, y: each, brightness: each },
  ]);
  const engine = createEngine({ sampleRate: 48_000 });
  engine.load(program);
  const calls = [
    (value) => compile(value),
    (value) => compile('audio("a")', value),
    (value) => createEngine(value),
    (value) => engine.load(value),
    (value) => engine.render(value),
    (value) => engine.render(4, value),
    (value) => engine.set(value, 1),
    (value) => engine.set('s', value),
    (value) => engine.set('a', value),
    (value) => engine.seek(value),
  ];
  const messages: string[] = [];
  for (const call of calls) {
    for (const value of [...odd, ...nested]) {
      await (async () => call(value))().catch(
        (error: Error) => error.name === 'PatchError' || messages.push(error.message),
      );
    }
  }
  expect(messages.length).toBeGreaterThan(500);
  expect(
    messages.filter(
      (message) => !/ must be |not a program|has no slider| takes (one|two) finite/.test(message),
    ),
  ).toEqual([]);
});
