import { describe, expect, test } from 'vitest';
import type { Samples, ScopeOptions } from '../../src/scope';
import { Beam } from '../../src/scope/beam/beam';
import type { StrokeStyle } from '../../src/scope/beam/segments';
import { applyOptions, DEFAULTS } from '../../src/scope/options';
import { circle, record, twoCircles } from './figures';
import { sum } from './oracle';

const RATE = 48000;
const TOLERANCE = 1e-4;

/** Feeds a beam `block` samples at a time. Returns the lines that it draws, and the time that passes, in samples. */
function follow(samples: Samples, options: ScopeOptions = {}, block = Infinity, sigma = 0) {
  const lines: { x0: number; y0: number; x1: number; y1: number; level: number }[] = [];
  const spans: number[] = [];
  const beam = new Beam({
    line(x0: number, y0: number, x1: number, y1: number, span: number, { level }: StrokeStyle) {
      lines.push({ x0, y0, x1, y1, level });
      spans.push(span);
    },
    rest: (span) => spans.push(span),
  });
  const settings = applyOptions(DEFAULTS, options);
  for (let start = 0; start < samples.x.length; start += block) {
    const cut = Object.entries(samples).map(([name, values]) => [name, values.slice(start, start + block)]);
    beam.feed(Object.fromEntries(cut), RATE, settings, { tolerance: TOLERANCE, sigma, depth: Infinity });
  }
  return { lines, elapsed: sum(spans) * settings.persistence * RATE };
}

const offCircles = ({ x1, y1 }: { x1: number; y1: number }): number =>
  Math.abs(Math.hypot(Math.abs(x1) - 0.5, y1) - 0.3);

describe('reconstruction', () => {
  test('keeps a 4 kHz circle round to 0.05%, from its first stroke', () => {
    const { lines } = follow(record(circle(4001, 1), 0.01, RATE));
    const radii = lines.flatMap(({ x0, y0, x1, y1 }) => [
      Math.hypot(x1, y1),
      Math.hypot(x0 + x1, y0 + y1) / 2,
    ]);
    expect(Math.max(...radii.map((radius) => Math.abs(radius - 1)))).toBeLessThan(5e-4);
  });

  test('cuts a stroke into as many pieces as its sag needs', () => {
    for (const hertz of [50, 440, 2000]) {
      const sag = 1 - Math.cos((Math.PI * hertz) / RATE);
      const { lines } = follow(record(circle(hertz, 1), 0.01, RATE));
      expect(lines.length / (480 - 7)).toBe(Math.ceil(Math.sqrt(sag / TOLERANCE)));
    }
  });

  test('rings at a step nearly as far as an ideal sinc', () => {
    const x = Array.from({ length: 60 }, (_, n) => (n < 30 ? 0 : 1));
    const { lines } = follow({ x, y: x.map(() => 0) });
    // Half a sample past the step, the sum of the sincs is 1/2 + 2/π.
    const overshoot = Math.max(...lines.map(({ x1 }) => x1)) - 1;
    expect(Math.abs(overshoot - (2 / Math.PI - 0.5))).toBeLessThan(0.01);
  });

  test('holds back 7 strokes with upsampling, and none without', () => {
    const samples = record(circle(440), 0.01, RATE);
    expect(follow(samples).elapsed).toBeCloseTo(481 - 7, 6);
    expect(follow(samples, { upsample: false }).elapsed).toBeCloseTo(481, 6);
  });

  test('does not depend on the size of the blocks that are fed', () => {
    const samples = record(twoCircles(1234, RATE), 0.01, RATE);
    for (const block of [1, 7, 128]) expect(follow(samples, {}, block)).toEqual(follow(samples));
  });
});

describe('blanking', () => {
  test.each([441.3, 1507, 3011])(
    'draws two alternating circles at %d Hz accurately up to each jump',
    (hertz) => {
      const { lines } = follow(record(twoCircles(hertz, RATE), 0.02, RATE));
      expect(lines.length).toBeGreaterThan(800);
      expect(Math.max(...lines.map(offCircles))).toBeLessThan(2 * TOLERANCE);
    },
  );

  test('is ignored with z: 0, which shows the line and the ringing', () => {
    const { lines } = follow(record(twoCircles(441.3, RATE), 0.02, RATE), { z: 0 });
    expect(Math.max(...lines.map(({ x1 }) => x1))).toBeGreaterThan(0.9);
    expect(lines.some(({ x0, x1 }) => x0 < 0 && x1 > 0)).toBe(true);
  });

  test("applies a sample's brightness to the stroke that ends at it", () => {
    const { lines } = follow({ x: [0, 1, 2], y: [0, 0, 0], brightness: [1, 0, 0.25] }, { upsample: false });
    expect(lines).toEqual([{ x0: 1, y0: 0, x1: 2, y1: 0, level: 0.25 }]);
  });
});
