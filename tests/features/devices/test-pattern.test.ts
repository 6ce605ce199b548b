import { expect, test } from 'vitest';
import { Engine } from '../../../src/engine/engine';
import PATTERN from '../../../src/features/devices/test-pattern.xy?raw';
import { compilePatch } from '../../../src/wasm/compile';

test('the test pattern is not scaled, and its mean swings, which AC coupling would show', () => {
  const engine = new Engine({ sampleRate: 48_000 });
  engine.load(compilePatch(PATTERN));
  const meanAt = (seconds: number): number => {
    engine.seek(seconds);
    return engine.render(960).x.reduce((sum, x) => sum + x) / 960;
  };
  // The ball has a quarter of the cycle, and travels 0.9.
  expect(meanAt(1) - meanAt(3)).toBeCloseTo(0.9 / 4, 2);
  expect(engine.gain).toBe(1);
});
