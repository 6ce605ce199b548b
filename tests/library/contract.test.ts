import { describe, expect, test } from 'vitest';
import { compile } from '../../src';
import { BUILTINS } from '../../src/library';
import { gap, joined, play, start } from '../play';
import { EXAMPLE_FILES as files } from './example-files';

const RATES = [44_100, 192_000];
const CELLS = 6;

/** The share of its time that the lit beam spends in each cell of a coarse grid, shared among the nearest four. */
function density({ x, y, brightness }) {
  const grid = new Float64Array((CELLS + 2) ** 2);
  x.forEach((_, i) => {
    const [across, up] = [x[i], y[i]].map((place) => ((place + 1) / 2) * CELLS);
    for (const column of [Math.floor(across), Math.floor(across) + 1]) {
      for (const row of [Math.floor(up), Math.floor(up) + 1]) {
        const share = (1 - Math.abs(across - column)) * (1 - Math.abs(up - row));
        grid[row * (CELLS + 2) + column] += (share * brightness[i]) / x.length;
      }
    }
  });
  return grid;
}

describe.each([...BUILTINS])('%s', (name, { example, summary }) => {
  test('has a summary, and an example that uses it and compiles without a warning', async () => {
    expect(summary).toMatch(/\.$/);
    expect(example).toMatch(new RegExp(`\\b${name}\\b`));
    expect((await compile(example, { files })).warnings).toEqual([]);
  });

  test('moves the beam, stays finite, and gives exactly the same samples for any block sizes', async () => {
    const engine = await start(example, { files });
    const whole = engine.render(9600);
    expect(gap(whole.x, () => whole.x[0]) + gap(whole.y, () => whole.y[0])).toBeGreaterThan(0.2);
    expect(engine.nonFinite).toBe(false);
    const again = await start(example, { files });
    const pieces = [1, 127, 128, 129, 3, 4000, 5212].map((count) => again.render(count));
    for (const channel of Object.keys(whole)) {
      expect(gap(joined(pieces.map((piece) => piece[channel])), (i) => whole[channel][i])).toBe(0);
    }
  });

  test('draws the same at 44.1 and 192 kHz', async () => {
    const pictures = RATES.map((sampleRate) =>
      play(example, sampleRate / 5, { sampleRate, fit: true, files }).then(density),
    );
    const [slow, fast] = await Promise.all(pictures);
    expect(slow.reduce((misplaced, share, i) => misplaced + Math.abs(share - fast[i]) / 2, 0)).toBeLessThan(
      0.02,
    );
  });
});
