import { expect, test } from 'vitest';
import { dedent } from '../../../src/apps/embed/content';
import { describe } from '../../../src/apps/embed/description';

test.each([
  ['circle(440)', 'circle(440)'],
  ['\n    x = 1\n\n      |> f\n    y = 2\n  ', 'x = 1\n\n  |> f\ny = 2'],
  [' x = 1\n\t\ty = 2', 'x = 1\ny = 2'],
  ['\n  \n', ''],
])('the indentation of the HTML is taken off %j', (indented, text) => {
  expect(dedent(indented)).toBe(text);
});

test.each([
  ['// A fifth.\n// It turns.\nx = 1 // Not this.', 'An oscilloscope figure. A fifth. It turns.'],
  ['x = 1\ny = 2', 'An oscilloscope figure, drawn by x = 1 y = 2'],
  ['1'.repeat(500), `An oscilloscope figure, drawn by ${'1'.repeat(160)}…`],
])('a figure describes itself: %#', (text, description) => {
  expect(describe(text)).toBe(description);
});
