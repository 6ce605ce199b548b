// The files that are made from the built-ins' records and kept in the repository. `npm run reference` writes them.
import { basename } from 'node:path';
import { format, type FormatConfig } from 'oxfmt';
import style from '../.oxfmtrc.json';
import { CHAPTERS, type ReferenceItem } from '../src/editor/services/reference/entries';
import { prose } from '../src/editor/services/wording';

const FAMILIES = import.meta.glob<object>('../src/library/families/*.ts', { import: 'default', eager: true });

/** The names in each family that is loaded on demand. */
function builtinIndex(): string {
  const names = Object.entries(FAMILIES).map(([path, family]) => [
    basename(path, '.ts'),
    Object.keys(family).join(' '),
  ]);
  return `${JSON.stringify(Object.fromEntries(names), undefined, 2)}\n`;
}

function section({ name, usage, summary, example, parameters }: ReferenceItem): string {
  return [
    `### ${name}`,
    `\`${usage}\``,
    prose(summary),
    parameters?.map((line) => `- ${prose(line)}`).join('\n'),
    `\`\`\`xy\n${example}\n\`\`\``,
  ].join('\n\n');
}

async function reference(): Promise<string> {
  const page = [
    '# Reference',
    "Every built-in, operator and unit, as in the playground's Reference panel. Each example is a whole patch.\n" +
      'This page is generated from the records in `src/library/` by `npm run reference`.',
    'In a signature, `freq?` may be left out, `phase: 0` has that default, `glow:` is given only by name, and\n' +
      '`values…` takes any number of arguments. Operators are listed loosest first.',
    CHAPTERS.map(({ title }) => `[${title}](#${title.toLowerCase().replaceAll(' ', '-')})`).join(' · '),
    ...CHAPTERS.flatMap(({ title, entries }) => [`## ${title}`, ...entries.map(section)]),
  ].join('\n\n');
  return (await format('reference.md', page, style as FormatConfig)).code;
}

/** What makes each file's text, by its path from the top of the repository. */
export const GENERATED_FILES: Record<string, () => string | Promise<string>> = {
  'src/library/builtin-index.json': builtinIndex,
  'docs/reference.md': reference,
};
