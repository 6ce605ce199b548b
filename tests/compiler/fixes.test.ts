import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { compile, type Diagnostic, PatchError } from '../../src';
import { nearest } from '../../src/compiler/spelling';
import { applyEdits } from '../../src/document/edit';
import { BUILTINS } from '../../src/library';
import { compilePatch } from '../../src/wasm/compile';
import { wavOf } from '../play';
import { damagedPatches } from '../syntax/damage';

function problemsOf(text: string): readonly Diagnostic[] {
  try {
    return compilePatch(text).warnings;
  } catch (error) {
    if (error instanceof PatchError) return error.diagnostics;
    throw error;
  }
}

const loadedOnDemand = (text: string, files = {}): Promise<readonly Diagnostic[]> =>
  compile(text, { files }).then(
    ({ warnings }) => warnings,
    ({ diagnostics }) => diagnostics,
  );

/** Slips that people make, which are likelier to have a fix than random damage is. */
const SLIPS: [RegExp, string][] = [
  [/(\w)(\w)(?=\w)/g, '$2$1'],
  [/(?<=\w)\w/g, ''],
  [/\b[a-z]+/g, 'size'],
  [/\b[a-z]+/g, 'Math.$&'],
  [/"([^"]*)"/g, '$1'],
  [/[&+*]/g, '&&'],
  [/[&+*]/g, '|'],
  [/[&+*]/g, '**'],
  [/ \|> /g, '.'],
  [/ \* /g, ''],
  [/\([^()]*\)/g, ''],
  [/[,)\]]/g, ''],
  [/:/g, '='],
  [/^/gm, 'let '],
  [/^/gm, 'X = '],
];
const slipped = fc
  .tuple(
    fc.constantFrom(...[...BUILTINS.values()].map(({ example }) => example)),
    fc.array(fc.tuple(fc.constantFrom(...SLIPS), fc.nat()), { minLength: 1, maxLength: 3 }),
  )
  .map(([patch, slips]) =>
    slips.reduce((text, [[pattern, written], choice]) => {
      const places = [...text.matchAll(pattern)];
      const one = new RegExp(pattern.source, 'my');
      one.lastIndex = places[choice % places.length]?.index ?? 0;
      return text.replace(one, written);
    }, patch),
  );

test('no fix leads to an error at its own place, and none for a warning leads to any', () => {
  const tried = { error: 0, warning: 0 };
  const holds = (text: string) => {
    for (const { fix, start, end, severity } of problemsOf(text)) {
      if (!fix) continue;
      tried[severity]++;
      const errors = problemsOf(applyEdits(text, [fix])).filter((each) => each.severity === 'error');
      // The characters that the fix wrote, and those that the message pointed at and the fix left.
      const shift = fix.text.length - (fix.end - fix.start);
      const kept = Array.from({ length: end - start }, (_, i) => start + i).filter(
        (at) => at < fix.start || at >= fix.end,
      );
      const place = [
        ...Array.from(fix.text, (_, i) => fix.start + i),
        ...kept.map((at) => (at < fix.start ? at : at + shift)),
      ];
      const isThere = (error: Diagnostic) => place.some((at) => error.start <= at && at < error.end);
      expect(severity === 'warning' ? errors : errors.filter(isThere)).toEqual([]);
    }
  };
  fc.assert(fc.property(fc.oneof(damagedPatches, slipped), holds), {
    seed: 1847,
    numRuns: Number(process.env.RUNS ?? 1200),
  });
  expect(tried.error).toBeGreaterThan(200);
  expect(tried.warning).toBeGreaterThan(10);
}, 600_000);

test('the compiler that loads its parts on demand says what the whole one does', async () => {
  const agrees = async (text: string) => {
    fc.pre(!/svg|model|image|audio|raster|text|screen/.test(text));
    expect(await loadedOnDemand(text)).toEqual(problemsOf(text));
  };
  await fc.assert(fc.asyncProperty(slipped, agrees), { seed: 1848, numRuns: 150 });
}, 60_000);

test('a fix is tried with the files of the patch', async () => {
  const files = { 'a.wav': wavOf(8000, 8, Math.sin, Math.cos) };
  expect(await loadedOnDemand('audio(a.wav)', files)).toMatchObject([{ fix: { text: '"a.wav"' } }]);
  expect((await loadedOnDemand('audio(b.wav)', files))[0]).not.toHaveProperty('fix');
  expect(await loadedOnDemand('audio("a.wav") && (u > 0, 0)', files)).toMatchObject([{ fix: { text: '&' } }]);
});

test('a mistake in another line does not hide that a fix would fail', () => {
  const [and, slider] = [
    problemsOf('3t\nif u > 0 then circle() && star() else a'),
    problemsOf('cirlce()\nnotes[0]'),
  ];
  expect(and[1].fix.text).toBe('&');
  expect(slider[1]).not.toHaveProperty('fix');
});

test('a heavy patch with many mistakes has its first fixes tried, and the rest are not offered', () => {
  const heavy = 'p = sum(1..2500, k => saw(k))\n';
  const offered = problemsOf(heavy + 'cirlce()\n'.repeat(20)).map(({ fix }) => fix !== undefined);
  expect([offered.length, offered[0], offered[19]]).toEqual([20, true, false]);
}, 60_000);

describe('a suggestion', () => {
  const names = [...BUILTINS.keys()];
  const TYPOS =
    'cirlce:circle sqare:square sircle:circle circke:circle elipse:ellipse trinagle:triangle sprial:spiral polygone:polygon';
  const MORE =
    'sni:sin coss:cos rotat:rotate noize:noise lisajous:lissajous kaliedoscope:kaleidoscope lines:line Spin:spin сircle:circle';

  test.each(`${TYPOS} ${MORE}`.split(' '))('is made for %s', (pair) => {
    const [typed, meant] = pair.split(':');
    expect(nearest(typed, names)).toBe(meant);
  });

  test.each(
    'pan fan cat amp lag pos size rate date gain play fade wave mask swing sample twirl spring'.split(
      ' ',
    ),
  )('is not made for %s', (word) => expect(nearest(word, names)).toBeUndefined());

  test('is made for every built-in of four letters or more with two neighbours swapped', () => {
    for (const name of names.filter(({ length }) => length >= 4))
      for (let i = 1; i < name.length; i++)
        expect(nearest(name.slice(0, i - 1) + name[i] + name[i - 1] + name.slice(i + 1), [name])).toBe(name);
  });
});
