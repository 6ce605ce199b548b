import { expect, test } from 'vitest';
import { applyEdits } from '../../../src/document/edit';
import { addDrawing } from '../../../src/editor/controls/add-drawing';
import { Engine } from '../../../src/engine/engine';
import { compilePatch } from '../../../src/wasm/compile';

const added = (text: string, ...lines: string[]) => applyEdits(text, addDrawing(text, lines));

/** The places where the beam of a patch rests, lit, during a tenth of a second. */
function spots(text: string): Set<string> {
  const engine = new Engine({ sampleRate: 48_000, fit: false });
  engine.load(compilePatch(text));
  const { x, y } = engine.render(4800);
  const counts = new Map<string, number>();
  x.forEach((_, i) => {
    const place = `${x[i].toFixed(2)} ${y[i].toFixed(2)}`;
    counts.set(place, (counts.get(place) ?? 0) + 1);
  });
  return new Set([...counts].flatMap(([place, count]) => (count > 500 ? place : [])));
}

test.each([
  'x = 0.25\ny = 0.5',
  'x = 0.25',
  'y = 0.5 // up',
  'screen(glow: 1)\r\nx = 0.25\r\ny = 0.5\r\n',
  'beam()\nhear(sine(220))\nx = 0.25\ny = 0.5',
  'soft(k) = screen(glow: k)\ns = soft(1)\ns; x = 0.25; y = 0.5',
  'x = 0.25\ny = 0.5\n(y, x)',
  'x = 0.25\nf(screen) = (screen, 0.5)\nf(0.75)',
  'x = 0.25\nscreen = (0.5, 0.5)\nscreen',
])('%j still draws what it did, and the new line too', (text) => {
  expect(spots(added(text, '(-0.5, -0.5)'))).toEqual(new Set([...spots(text), '-0.50 -0.50']));
});

test.each([
  ['', ['circle()'], 'circle()\n'],
  ['x = 1\r\n', ['k = 2', 'screen(glow: k)'], 'x = 1\r\nk = 2\r\nscreen(glow: k)\r\n'],
  ['x(k) = k', ['circle()'], 'x(k) = k\ncircle()\n'],
  ['square()', ['- circle()'], 'square()\n;- circle()\n'],
  ['square() *', ['circle()'], 'circle()\nsquare() *'],
  ['k = 1\nsquare(\np = 2', ['circle()'], 'k = 1\ncircle()\nsquare(\np = 2'],
  ['square()\n/* to do', ['circle()'], 'square()\ncircle()\n/* to do'],
])('%j with %j is %j', (text, lines, expected) => expect(added(text, ...lines)).toBe(expected));
