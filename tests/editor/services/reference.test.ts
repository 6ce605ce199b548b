import { format } from 'oxfmt';
import { describe, expect, it } from 'vitest';
import style from '../../../.oxfmtrc.json';
import { prose } from '../../../src/editor/services/wording';
import { CHAPTERS, type Entry } from '../../../src/editor/services/reference/entries';
import { OPERATORS, UNIT_NOTES, WRITING } from '../../../src/editor/services/reference/notation';
import { search } from '../../../src/editor/services/reference/search';
import { Engine } from '../../../src/engine/engine';
import { BUILTINS } from '../../../src/library';
import { INFIX } from '../../../src/syntax/tokens';
import { UNITS } from '../../../src/syntax/units';
import { compilePatch } from '../../../src/wasm/compile';

const REWRITE = 'npm run reference';

function section({ name, usage, summary, example, parameters }: Entry): string {
  return [
    `### ${name}`,
    `\`${usage}\``,
    prose(summary),
    parameters?.map((line) => `- ${prose(line)}`).join('\n'),
    `\`\`\`xy\n${example}\n\`\`\``,
  ].join('\n\n');
}

it(`has docs/reference.md up to date; if not, run: ${REWRITE}`, async () => {
  const page = [
    '# Reference',
    "Every built-in, operator and unit, as in the playground's Reference panel. Each example is a whole patch.\n" +
      `This page is generated from the records in \`src/library/\` by \`${REWRITE}\`.`,
    'In a signature, `freq?` may be left out, `phase: 0` has that default, `glow:` is given only by name, and\n' +
      '`values…` takes any number of arguments. Operators are listed loosest first.',
    CHAPTERS.map(({ title }) => `[${title}](#${title.toLowerCase().replaceAll(' ', '-')})`).join(' · '),
    ...CHAPTERS.flatMap(({ title, entries }) => [`## ${title}`, ...entries.map(section)]),
  ].join('\n\n');
  const { code } = await format('reference.md', page, style);
  await expect(code).toMatchFileSnapshot('../../../docs/reference.md');
});

it('covers every operator and unit', () => {
  const signs = (entries: readonly Entry[]) => new Set(entries.flatMap((entry) => entry.signs ?? []));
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
