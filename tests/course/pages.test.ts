import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { pagesIn } from '../../scripts/site/course/pages';

const FIGURE = '```xy bench="dot 1/20"\n// A ring.\nsize = slider(0.5, 0, 1)\ncircle() * size\n```\n';
const LESSON = `# Größe\n\nX is <b>across</b>: $x_1 = f_y$.\n\n${FIGURE}\nTry [0.25](set:size), or go [home](index.md).\n`;

function build(lesson: string | Buffer): Map<string, string> {
  const folder = mkdtempSync(join(tmpdir(), 'bowditch-course-'));
  try {
    writeFileSync(join(folder, 'index.md'), '# Home\n');
    writeFileSync(join(folder, '13 My Lesson.md'), lesson);
    return pagesIn(folder);
  } finally {
    rmSync(folder, { recursive: true });
  }
}

test('a new file is a lesson, in the list of every page', () => {
  const pages = build(LESSON);
  expect(pages.get('index.html')).toMatch(/<nav[^]*<a href="my-lesson.html">Größe<\/a>/);
  const page = pages.get('my-lesson.html');
  for (const part of [
    '<span class="axis-x">X</span> is &lt;b&gt;across',
    'axis-y',
    'description="A ring." bench="dot 1/20"',
    'data-set="{&quot;size&quot;:0.25}"',
    '<a href="index.html">home</a>',
  ])
    expect(page).toContain(part);
});

test.each([
  ['a BOM and CRLF', Buffer.from(`\ufeff${LESSON.replaceAll('\n', '\r\n')}`)],
  ['UTF-16', Buffer.from(`\ufeff${LESSON}`, 'utf16le')],
  ['Windows-1252', Buffer.from(LESSON, 'latin1')],
])('a lesson saved with %s reads like a clean one', (_, saved) => {
  expect(build(saved)).toEqual(build(LESSON));
});

test.each([
  ['circle()', 'cirlce()', ':8: There is no "cirlce"'],
  ['// A ring.\n', '', ':5: This figure has no description'],
  ['dot 1/20', 'dots', ':5: The bench has no "dots"'],
  ['bench=', 'bunch=', ':5: A figure has no option "bunch"'],
  ['x_1', '\\nope', ':3: This formula cannot be read'],
  ['[0.25]', '[2]', ':11: "2" is past the end of the slider "size"'],
  ['index.md', 'lost.md', ':11: This links to lost.md'],
  ['# Größe', 'Größe', ':1: A lesson begins with its title'],
])('with %j as %j, the build says where and why', (right, wrong, message) => {
  expect(() => build(LESSON.replace(right, wrong))).toThrow(`13 My Lesson.md${message}`);
});
