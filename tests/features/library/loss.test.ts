import { expect, test } from 'vitest';
import { losesText } from '../../../src/features/library/autosave';

const lines = Array.from({ length: 40 }, (_, i) => `ring${i} = circle(${100 + i}) * size`);
const long = lines.join('\n');

test.each([
  ['typing over everything', 'circle(440)', 'x'],
  ['deleting everything', 'circle(440)', ''],
  ['pasting another patch', 'circle(440) * 0.5', 'square(220) |> spin(0.1)'],
  ['deleting a line that begins as the next does', long, lines.toSpliced(10, 1).join('\n')],
  ['deleting a short line', 'a = 1\nt\nb = 2', 'a = 1\nb = 2'],
  ['typing over a line', `y = sin(t * 3)\n${long}`, `x\n${long}`],
  ['deleting several lines', long, lines.toSpliced(10, 5).join('\n')],
])('%s loses much', (_, before, after) => expect(losesText(before, after)).toBe(true));

test.each([
  ['typing', 'circle(44)', 'circle(440)'],
  ['a backspace', 'ci', 'c'],
  ['changing a number', 'circle(440)', 'circle(220)'],
  ['joining lines', 'circle(440)\n* 2', 'circle(440) * 2'],
  ['moving a line', long, [...lines.slice(1), lines[0]].join('\n')],
  ['commenting lines out', long, long.replace(/^/gm, '// ')],
])('%s does not', (_, before, after) => expect(losesText(before, after)).toBe(false));
