import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import type { Samples } from '../../src/scope';
import { Playout } from '../../src/scope/playout';

const RATE = 48000;

/** A block in which each sample's x is its own number. */
function numbered(start: number, count: number, coloured = false): Samples {
  const x = Float32Array.from({ length: count }, (_, n) => start + n);
  const y = x.map((value) => -value);
  return coloured ? { x, y, r: x, g: y, b: x } : { x, y };
}

class Recorder {
  x: number[] = [];
  green: (number | undefined)[] = [];
  seconds = 0;

  feed({ x, g }: Samples, sampleRate: number): void {
    this.x.push(...Array.from(x));
    this.green.push(...Array.from(x, (_, n) => g?.[n]));
    this.seconds += x.length / sampleRate;
  }
}

describe('Playout', () => {
  test('hands over every sample once, with its colour, whatever the sizes of blocks and frames', () => {
    const step = fc.tuple(fc.integer({ min: 1, max: 40 }), fc.boolean(), fc.integer({ min: -20, max: 50 }));
    const property = fc.property(fc.array(step, { minLength: 1 }), (steps) => {
      const [playout, recorder] = [new Playout(RATE, 97), new Recorder()];
      const green: (number | undefined)[] = [];
      let [end, furthest] = [1000, 1000];
      for (const [count, coloured, lag] of steps) {
        playout.push(end, numbered(end, count, coloured));
        for (let n = 0; n < count; n++) green.push(coloured ? -(end + n) : undefined);
        end += count;
        playout.take(end - lag, recorder);
        furthest = Math.max(furthest, Math.min(end, end - lag));
        expect(playout.position).toBe(furthest);
      }
      expect(recorder.x).toEqual(Array.from(numbered(1000, furthest - 1000).x));
      expect(recorder.green).toEqual(green.slice(0, furthest - 1000));
    });
    fc.assert(property, { seed: 1 });
  });

  test('when it overflows, keeps the newest samples and replaces the rest with darkness of the same duration', () => {
    const [playout, recorder] = [new Playout(RATE, 100), new Recorder()];
    for (let start = 0; start < 1000; start += 50) playout.push(start, numbered(start, 50));
    expect(playout.take(980, recorder)).toBe(980);
    expect(recorder.x).toEqual([NaN, ...Array.from(numbered(900, 80).x)]);
    expect(recorder.seconds).toBeCloseTo(980 / RATE, 12);
  });

  test('fills gaps in the sample numbers with darkness, ignores repeated ones, and starts anywhere after a reset', () => {
    const [playout, recorder] = [new Playout(RATE), new Recorder()];
    playout.push(5, numbered(5, 2));
    playout.push(9, numbered(9, 2));
    playout.push(10, numbered(10, 2));
    playout.take(Infinity, recorder);
    playout.reset();
    playout.push(1, numbered(1, 2));
    playout.take(Infinity, recorder);
    expect(recorder.x).toEqual([5, 6, NaN, NaN, 9, 10, 11, 1, 2]);
  });
});
