import { expect, test } from 'vitest';
import { EXAMPLES, OPENING_PATCH } from '../../src/app/examples';
import { Engine } from '../../src/engine/engine';
import { compilePatch } from '../../src/wasm/compile';

test('the opening patch fits a phone without wrapping or scrolling', () => {
  const lines = OPENING_PATCH.split('\n');
  expect(lines.length).toBeLessThan(10);
  expect(lines.filter(({ length }) => length > 41)).toEqual([]);
});

test.each([...EXAMPLES])('%s compiles cleanly, moves the beam, and fits the screen unscaled', (_, text) => {
  const program = compilePatch(text);
  expect(program.warnings).toEqual([]);
  const engine = new Engine({ sampleRate: 48_000 });
  engine.load(program);
  for (let second = 0; second < 60; second++) {
    const { x } = engine.render(48_000);
    expect(Math.max(...x) - Math.min(...x)).toBeGreaterThan(0.5);
    expect([engine.gain, engine.nonFinite]).toEqual([1, false]);
  }
});
