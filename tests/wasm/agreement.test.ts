import fc from 'fast-check';
import { expect, test } from 'vitest';
import { joined, start } from '../play';
import { interpret, interpretSteep } from './oracle';
import { shapes, steepFormulas } from './programs';

const COUNT = 700;
/** Ten times what one built-in promises, since these patches nest several, and each scales the last one's error. */
const TOLERANCE = 1e-4;
const RUNS = Number(process.env.RUNS ?? 250);

test('WebAssembly agrees with a float64 interpreter on random patches, however the samples are cut up', async () => {
  const tally = { compared: 0, onEdges: 0 };
  const cuts = fc.array(fc.integer({ min: 1, max: 300 }), { minLength: 1, maxLength: 5 });
  const agrees = async (text: string, sampleRate: number, lengths: number[]) => {
    const engine = await start(text, { sampleRate });
    const pieces = [];
    for (let done = 0, i = 0; done < COUNT; done += pieces.at(-1).x.length) {
      pieces.push(engine.render(Math.min(lengths[i++ % lengths.length], COUNT - done)));
    }
    const whole = (await start(text, { sampleRate })).render(COUNT);
    const expected = interpret(text, sampleRate, COUNT);
    expect(Object.keys(whole)).toHaveLength(expected.length);
    Object.keys(whole).forEach((channel, i) => {
      expect(joined(pieces.map((piece) => piece[channel]))).toEqual(whole[channel]);
      expected[i].forEach((value, n) => {
        if (i < 2) tally[Number.isNaN(value) ? 'onEdges' : 'compared']++;
        if (Math.abs(whole[channel][n] - value) > TOLERANCE) {
          expect.fail(`${channel}[${n}] is ${whole[channel][n]}, not ${value}`);
        }
      });
    });
    expect(engine.nonFinite).toBe(false);
  };
  await fc.assert(fc.asyncProperty(shapes, fc.constantFrom(44_100, 48_000, 192_000), cuts, agrees), {
    seed: 1815,
    numRuns: RUNS,
  });
  expect(tally.onEdges).toBeLessThan(tally.compared / 4);
}, 600_000);

test('it agrees on formulas that magnify rounding, at every sample that float64 itself can decide', async () => {
  const [count, rate] = [1000, 48_000];
  const tally = { compared: 0, undecided: 0 };
  const agrees = async (text: string) => {
    const { x } = (await start(text)).render(count);
    interpretSteep(text, rate, count).forEach((value, n) => {
      tally[Number.isNaN(value) ? 'undecided' : 'compared']++;
      if (Math.abs(x[n] - value) > TOLERANCE * Math.max(1, Math.abs(value)))
        expect.fail(`x[${n}] is ${x[n]}, not ${value}`);
    });
  };
  await fc.assert(fc.asyncProperty(steepFormulas, agrees), { seed: 1815, numRuns: RUNS });
  expect(tally.undecided).toBeLessThan(tally.compared / 4);
}, 600_000);
