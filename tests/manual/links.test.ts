import { existsSync } from 'node:fs';
import { posix } from 'node:path';
import { expect, test } from 'vitest';
import { PAGES } from './pages';

/** A page's anchors, as GitHub makes them from its headings. */
function anchorsOf(page: string): string[] {
  const headings = PAGES.get(page)!.filter((_, i, all) => all[i - 1]?.type === 'heading_open');
  return headings.map(({ content }) =>
    content
      .toLowerCase()
      .replace(/[^\p{L}\p{N} _-]/gu, '')
      .replaceAll(' ', '-'),
  );
}

function linksOf(page: string): { path: string; anchor?: string }[] {
  const inline = PAGES.get(page)!.flatMap(({ children }) => children ?? []);
  return inline
    .flatMap((token) => token.attrGet('href') ?? token.attrGet('src') ?? [])
    .filter((address) => !address.startsWith('https:'))
    .map((address) => address.split('#'))
    .map(([file, anchor]) => ({ path: file ? posix.join(page, '..', file) : page, anchor }));
}

test.each([...PAGES.keys()])('every link in %s leads somewhere', (page) => {
  const broken = linksOf(page).filter(
    ({ path, anchor }) => !existsSync(path) || (anchor && !anchorsOf(path).includes(anchor)),
  );
  expect(broken).toEqual([]);
});

test('the README lists every page', () => {
  const listed = linksOf('README.md').map(({ path }) => path);
  expect([...PAGES.keys()].filter((page) => !listed.includes(page))).toEqual(['README.md']);
});
