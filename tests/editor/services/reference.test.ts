import { describe, expect, it } from 'vitest';
import type { ReferenceItem } from '../../../src/editor/services/reference/entries';
import { OPERATORS, UNIT_NOTES, WRITING } from '../../../src/editor/services/reference/notation';
import { search } from '../../../src/editor/services/reference/search';
import { Engine } from '../../../src/engine/engine';
import { BUILTINS } from '../../../src/library';
import { INFIX } from '../../../src/syntax/tokens';
import { UNITS } from '../../../src/syntax/units';
import { compilePatch } from '../../../src/wasm/compile';

it('covers every operator and unit', () => {
  const signs = (entries: readonly ReferenceItem[]) => new Set(entries.flatMap((entry) => entry.signs ?? []));
  expect([...INFIX].filter((sign) => !signs(OPERATORS).has(sign))).toEqual(['=']);
  expect(signs(UNIT_NOTES)).toEqual(new Set(UNITS.keys()));
});

it.each([...OPERATORS, ...UNIT_NOTES, ...WRITING])('has an example of $name that draws', ({ example }) => {
  const program = compilePatch(example);
  const engine = new Engine({ sampleRate: 48_000 });
  engine.load(program);
  const { x } = engine.render(4800);
  expect(Math.max(...x) - Math.min(...x)).toBeGreaterThan(0.5);
  expect([program.warnings, engine.nonFinite]).toEqual([[], false]);
});

describe('search', () => {
  const names = (query: string) => search(query).map(({ name }) => name);

  it('puts each built-in first for its own name', () => {
    for (const name of BUILTINS.keys()) expect(names(name)[0]).toBe(name);
  });

  it.each([
    ['|>', 'pipe'],
    ['&', 'join'],
    ['db', 'decibels'],
    ['  Liss ', 'lissajous'],
    ['cirlce', 'circle'],
    ['circle(440)', 'circle'],
    ['morph', 'morph'],
    ['white noise', 'noise'],
    ['degrees', 'angles'],
  ])('for %j finds %s first', (query, name) => expect(names(query)[0]).toBe(name));

  it('needs every word to fit', () => expect(names('circle zzz')).toEqual([]));
});
