import fc from 'fast-check';
import { expect, test } from 'vitest';
import { PatchError } from '../../src';
import { BUILTINS } from '../../src/library';
import { peak, play } from '../play';

const patches = fc.constantFrom(...[...BUILTINS.values()].map(({ example }) => example));
const SCRAPS = [
  ...'()[]{},.:;"\'\\\n\r\t\0-+*/%^&|<>=!?#°π−“\u200B\uFEFF\uD83D',
  ...'|> => .. /* // if then else not 0 -0 1e308 1e999 0/0 1e9 [] () .x "" dB kHz'.split(' '),
  ...BUILTINS.keys(),
];
const cuts = fc.record({
  place: fc.nat(),
  length: fc.nat(3),
  whole: fc.boolean(),
  scrap: fc.oneof(
    fc.constantFrom('', ...SCRAPS),
    patches.map((patch) => `(${patch})`),
    fc.string({ unit: 'binary', maxLength: 2 }),
  ),
});

/** Puts a scrap in the place of a few characters, or of one whole word or number. */
function damage(text: string, { place, length, whole, scrap }): string {
  const words = [...text.matchAll(/[\w.]+/g)];
  const word = whole ? words[place % words.length] : undefined;
  const start = word?.index ?? place % (text.length + 1);
  return text.slice(0, start) + scrap + text.slice(start + (word?.[0].length ?? length));
}

test('a damaged patch either plays within ±1, or gets a message in plain words at a place in it', async () => {
  const seen = { played: 0, refused: 0 };
  const survives = async (patch: string, harm) => {
    const text = harm.reduce(damage, patch);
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
  await fc.assert(fc.asyncProperty(patches, fc.array(cuts, { minLength: 1, maxLength: 3 }), survives), {
    seed: 1815,
    numRuns: Number(process.env.RUNS ?? 1500),
  });
  expect(Math.min(seen.played, seen.refused)).toBeGreaterThan(50);
}, 600_000);
