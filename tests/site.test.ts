// The built site, read with no browser.
import { expect, test } from 'vitest';
import { builtSite } from './browser/page/site';

const scripts = new Map(
  [...builtSite()]
    .filter(([name]) => /^assets\/.*\.js$/.test(name))
    .map(([name, body]) => [name.slice('assets/'.length), body.toString()]),
);

const namesIn = (code: string, before: RegExp): string[] =>
  [...code.matchAll(new RegExp(`${before.source}["'\`](?:\\./)?([\\w.-]+\\.js)["'\`]`, 'g'))].map(
    ([, name]) => name,
  );

test('no chunk imports a worker’s entry, which WebKit would run a second time', () => {
  const entries = [...scripts.values()].flatMap((code) => namesIn(code, /new Worker\((?:new URL\()+/));
  for (const worker of ['compile', 'reader', 'export'])
    expect(entries.filter((name) => name.startsWith(`${worker}.worker-`))).not.toEqual([]);

  const imports = [...scripts].flatMap(([name, code]) =>
    namesIn(code, /\b(?:from|import)\s*\(?/).map((imported) => ({ name, imported })),
  );
  expect(imports.filter(({ name }) => entries.includes(name))).not.toEqual([]);
  expect(imports.filter(({ imported }) => entries.includes(imported))).toEqual([]);
});
