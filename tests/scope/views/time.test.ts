import { expect, test } from 'vitest';
import { Viewer } from '../../../src/scope/views/viewer';

test('a sweep starts at a rising zero, between samples', () => {
  const wave = (t: number): number => 0.8 * Math.sin(2 * Math.PI * 440 * t);
  const x = Float64Array.from({ length: 4800 }, (_, n) => wave(n / 48000 + 0.0007));
  const { samples } = new Viewer().follow({ x, y: x }, 48000, { view: 'time' });
  const errors = Array.from(samples.x, (place, n) => Math.abs(samples.y[n]! - wave((place + 1) * 0.005)));
  expect(errors.filter((error) => error < 2e-4).length).toBeGreaterThan(3800);
  expect(errors.filter((error) => error >= 2e-4)).toEqual([]);
});
