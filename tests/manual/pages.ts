import { readdirSync, readFileSync } from 'node:fs';
import MarkdownIt from 'markdown-it';

const paths = readdirSync('docs').flatMap((name) => (name.endsWith('.md') ? `docs/${name}` : []));

/** The README and the manual, parsed. */
export const PAGES = new Map(
  ['README.md', ...paths].map((path) => [path, new MarkdownIt().parse(readFileSync(path, 'utf8'), {})]),
);

/** The reference is left out, because its patches are the built-ins' examples, which library/contract.test.ts plays. */
export const BLOCKS = [...PAGES]
  .filter(([page]) => page !== 'docs/reference.md')
  .flatMap(([page, tokens]) =>
    tokens
      .filter(({ type }) => type === 'fence' || type === 'code_block')
      .map(({ info, content, map }) => ({
        page,
        place: `${page}:${map![0] + 1}`,
        language: info,
        code: content,
      })),
  );

export const blocksIn = (language: string, page?: string) =>
  BLOCKS.filter((block) => block.language === language && block.page === (page ?? block.page));
