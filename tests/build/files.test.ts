import { afterEach, expect, test, vi } from 'vitest';
import { createCaches } from '../../src/build/caches';
import { Build } from '../../src/build/compile';
import { Evaluator } from '../../src/compiler/evaluate';
import { MAX_SOUND_SAMPLES } from '../../src/formats/files';
import { FormatError } from '../../src/formats/text';
import { Parser } from '../../src/syntax/parse';
import { wavOf } from '../play';

afterEach(() => vi.restoreAllMocks());

const NAMES = Array.from({ length: 24 }, (_, i) => `${i}.svg`);
const QUOTED = NAMES.map((name) => `"${name}"`);
const drawings = () =>
  new Map(
    NAMES.map((name, i) => [
      name,
      Buffer.from(`<svg xmlns="http://www.w3.org/2000/svg"><path d="M0 0L9 ${i}"/></svg>`),
    ]),
  );

/** Gives the numbers of parses and of builds since it was last asked. */
function counter() {
  const [parse, evaluate] = [vi.spyOn(Parser.prototype, 'parse'), vi.spyOn(Evaluator.prototype, 'evaluate')];
  return () => {
    const counts = { parses: parse.mock.calls.length, builds: new Set(evaluate.mock.contexts).size };
    vi.clearAllMocks();
    return counts;
  };
}

test.each([
  ['calls', QUOTED.map((name) => `svg(${name})`).join('\n')],
  ['names', QUOTED.map((name, i) => `n${i} = ${name}\nsvg(file: n${i})`).join('\n')],
  [
    'a list and a function',
    `show(size, name) = svg(name) * size\n[${QUOTED.join()}] |> map(n => show(name: n, 0.5)) |> draw`,
  ],
  ['the built-in as a value', `draw(map([${QUOTED.join()}], svg))`],
  ['a function that gives the name', `nth = i => [${QUOTED.join()}][i]\nsum(0..23, i => (nth(i) |> svg))`],
])('24 drawings that are reached through %s cost one parse and one build, cold or warm', async (_, text) => {
  const [build, files, count] = [new Build(createCaches()), drawings(), counter()];
  for (const version of [text, `${text} * 0.5`]) {
    await build.compile(version, files);
    expect(count()).toEqual({ parses: 1, builds: 1 });
    expect([...build.usedFiles.keys()]).toEqual(NAMES);
  }
});

test('a file in a branch that is not taken is no error, and is not among the used files', async () => {
  const files = drawings().set('broken.svg', Buffer.from('<svg'));
  const build = new Build();
  const text = 'names = ["missing.svg", "broken.svg", "1.svg", "2.svg"]\nsvg(names[2])';
  expect((await build.compile(text, files)).warnings).toEqual([]);
  expect([...build.usedFiles.keys()]).toEqual(['1.svg']);
  await expect(build.compile(text.replace('[2]', '[0]'), files)).rejects.toThrow(
    '2:5: missing.svg: The patch has no file',
  );
});

test('text that reaches no file parameter is never asked for as a file', async () => {
  const source = vi.fn(() => Promise.reject(new FormatError('It is missing.')));
  const text =
    'unused(k) = svg("a.svg")\nword = "b.svg"\nscreen(look: "radar", backdrop: "voxels")\ntext(word, font: "stroke")';
  await new Build().compile(text, source);
  expect(source).not.toHaveBeenCalled();
});

test('only the sounds that are used count towards the limit on samples', async () => {
  // Eight-bit samples, so that the files are small: each has just over half of the limit.
  const size = MAX_SOUND_SAMPLES / 2 + 2;
  const long = () => {
    const bytes = Buffer.alloc(44 + size, 128);
    bytes.write('RIFF....WAVEfmt \x10\0\0\0\x01\0\x01\0\x40\x1f\0\0\x40\x1f\0\0\x01\0\x08\0data', 'latin1');
    bytes.writeUInt32LE(36 + size, 4);
    bytes.writeUInt32LE(size, 40);
    return bytes;
  };
  const files = new Map([
    ['a.wav', long()],
    ['b.wav', long()],
    ['c.wav', wavOf(8000, 10, () => 0.5)],
  ]);
  const { clips } = await new Build().compile(
    '(if 0 then audio("a.wav") else audio("b.wav")) + audio("c.wav")',
    files,
  );
  expect(clips.map(({ channels }) => channels[0].length)).toEqual([size, 10]);
  await expect(new Build().compile('audio("a.wav") + audio("b.wav")', files)).rejects.toThrow(
    /^1:24: b\.wav: With this file/,
  );
});
