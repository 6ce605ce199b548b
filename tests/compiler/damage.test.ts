import fc from 'fast-check';
import { expect, test } from 'vitest';
import { PatchError } from '../../src';
import { peak, play } from '../play';
import { damagedPatches } from '../syntax/damage';

test('a damaged patch either plays within ±1, or gets a message in plain words at a place in it', async () => {
  const seen = { played: 0, refused: 0 };
  const survives = async (text: string) => {
    try {
      const { x, y, brightness } = await play(text, 256, { sampleRate: 8000, fit: true });
      expect(Math.max(peak(x), peak(y), peak(brightness))).toBeLessThanOrEqual(1);
      seen.played++;
    } catch (error) {
      if (!(error instanceof PatchError)) throw error;
      expect(error.diagnostics).not.toEqual([]);
      for (const { start, end, message } of error.diagnostics) {
        expect(0 <= start && start <= end && end <= text.length).toBe(true);
        expect(message).not.toMatch(/Expected|undefined|\[object/);
      }
      seen.refused++;
    }
  };
  await fc.assert(fc.asyncProperty(damagedPatches, survives), {
    seed: 1815,
    numRuns: Number(process.env.RUNS ?? 2500),
  });
  expect(Math.min(seen.played, seen.refused)).toBeGreaterThan(50);
}, 600_000);
