import { expect, test } from 'vitest';
import { compile } from '../../src';
import { BUILTINS, FAMILIES } from '../../src/library';
import { builtinsFor } from '../../src/library/on-demand';

test('a text of every name is given every built-in, and no name is in two families', async () => {
  expect(await builtinsFor([...BUILTINS.keys()].join())).toEqual(BUILTINS);
  expect(Object.values(FAMILIES).flatMap(Object.keys)).toHaveLength(BUILTINS.size);
});

test('a family is loaded only for a text that names it', async () => {
  expect((await builtinsFor('circle(440)')).has('mic')).toBe(false);
});

test('a name that is misspelt, or that hides an invisible character, is looked for in every family', async () => {
  await expect(compile('folow(t)')).rejects.toThrow('Did you mean "follow"?');
  await expect(compile('fol\u200Blow(t)')).resolves.toMatchObject({ warnings: [] });
});
