import fc from 'fast-check';
import { expect, test } from 'vitest';
import { play } from '../play';
import { interpret } from './oracle';
import { planOf } from './plan';
import { shapes } from './programs';

const [RATE, COUNT] = [48_000, 2000];
const RUNS = Number(process.env.RUNS ?? 30);

/** Sections of a few blocks each, which nest, and share definitions with one another and with what is outside them. */
const { arrangement } = fc.letrec((tie) => ({
  section: fc.oneof(
    { maxDepth: 1, depthSize: 'small' },
    fc.constantFrom('one', 'two', 'one + two', 'two * progress', 'one & two', '0', 'one |> lowpass(900)'),
    tie('arrangement'),
  ),
  arrangement: fc
    .tuple(
      fc.array(fc.tuple(tie('section'), fc.constantFrom(0.0313, 0.0517, 0.1109)), {
        minLength: 1,
        maxLength: 8,
      }),
      fc.constantFrom(0, 0.041),
    )
    .map(
      ([parts, fade]) =>
        `arrange([${parts.map(([text]) => text)}], [${parts.map(([, bars]) => bars)}], fade: ${fade})`,
    ),
}));

test('sections that sleep agree with an interpreter that runs them all the time', async () => {
  const tally = { compared: 0, onEdges: 0 };
  const around = fc.constantFrom('', ' + one', ' & two', ' |> at(300)', ' |> echo(3ms)');
  const agrees = async (one: string, two: string, whole: string, rest: string) => {
    const text = `bpm = 2999\none = ${one}\ntwo = ${two}\n${whole}${rest}`;
    const samples = await play(text, COUNT);
    const expected = interpret(text, RATE, COUNT);
    Object.keys(samples).forEach((channel, i) =>
      expected[i].forEach((value, n) => {
        if (i < 2) tally[Number.isNaN(value) ? 'onEdges' : 'compared']++;
        if (Math.abs(samples[channel][n] - value) > 1e-4)
          expect.fail(`${channel}[${n}] is ${samples[channel][n]}, not ${value}`);
      }),
    );
  };
  await fc.assert(fc.asyncProperty(shapes, shapes, arrangement, around, agrees), {
    seed: 1815,
    numRuns: RUNS,
  });
  expect(tally.onEdges).toBeLessThan(tally.compared / 4);
}, 600_000);

test('sections that are not playing do not count toward the limit on work, even if they share parts', () => {
  const workOf = (count: number) => {
    const text = `heavy(k) = sum(1..30, n => tanh(sine(n * k))) |> lowpass(900)\narrange(map(1..${count}, k => heavy(k % 8 + 50)))`;
    return planOf(text).work;
  };
  expect(workOf(32)).toBeLessThan(1.5 * workOf(1));
});
