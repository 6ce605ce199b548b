import { describe, expect, test } from 'vitest';
import { compile } from '../../../src';
import { gap, peak, play, TAU } from '../../play';

const RATE = 48_000;

/** The share of the lit samples in each of three columns of the screen, which are centred on -2, 0 and 2. */
async function shares(text: string, skipped = 0) {
  const { x, brightness } = await play(`freq = 10\n${text}`, skipped + 4800);
  const lit = x.subarray(skipped).filter((_, i) => brightness[skipped + i] > 0);
  return [-2, 0, 2].map((centre) => lit.filter((each) => Math.abs(each - centre) < 1).length / lit.length);
}

function expectInProportion(found: number[], weights: number[]) {
  const total = weights.reduce((sum, weight) => sum + weight);
  expect(gap(found, (i) => weights[i] / total)).toBeLessThan(0.004);
}

const columns = (...shapes: string[]) =>
  `[${shapes.map((each, i) => `(${each}) + (${2 * i - 2}, 0)`).join(', ')}]`;
const RINGS = columns('circle() / 2', 'circle() / 2', 'circle() / 2');

test('each shape is drawn whole in its share of the cycle', async () => {
  const { x } = await play('freq = 9.7\ndraw([circle(), circle() / 2], weights: [3, 1])');
  const expected = (i: number) => {
    const position = ((9.7 * i) / RATE) % 1;
    return position < 0.75
      ? Math.cos((TAU * position) / 0.75)
      : Math.cos((TAU * (position - 0.75)) / 0.25) / 2;
  };
  expect(gap(x, expected)).toBeLessThan(1e-4);
});

describe.each(['', 'beam()\n'])('with "%s"', (statement) => {
  test.each([
    ['[1, 2, 5]', [1, 2, 5]],
    ['[slider(3, 0, 9), 0.5, 1]', [3, 0.5, 1]],
    ['[1, if t > 0.05 then 4 else 0, 2]', [1, 4, 2]],
  ])('the weights %s share out the cycle', async (weights, expected) => {
    expectInProportion(await shares(`${statement}draw(${RINGS}, weights: ${weights})`, 4800), expected);
  });

  test.each(['[0, 1, 1]', '[1, 0, 1]', '[1, 1, 0]', '[0, 1, 0]'])(
    'the 0 in %s takes no time and leaves no dot',
    async (weights) => {
      const drawn = JSON.parse(weights) as number[];
      const kept = ['circle()', 'square() / 2', '(u, 0.3)'];
      const list = kept.map((each, i) => (drawn[i] ? each : '(9, 9)')).join(', ');
      const expected = await play(
        `${statement}freq = 109.37\n${kept.filter((_, i) => drawn[i]).join(' & ')}`,
      );
      for (const given of [weights, `map(${weights}, k => k - (t > 100))`]) {
        const found = await play(`${statement}freq = 109.37\ndraw([${list}], weights: ${given})`);
        expect(gap(found.x, (i) => expected.x[i])).toBeLessThan(1e-4);
        expect(found.brightness.subarray(1)).toEqual(expected.brightness.subarray(1));
      }
    },
  );

  test('no weight at all is dark and still', async () => {
    const { x, brightness } = await play(`${statement}draw([circle(), a], weights: [0, -t])`);
    expect([peak(x), peak(brightness)]).toEqual([0, 0]);
  });

  test('"length" gives fixed shapes their lengths from the first sample, and does not count their jumps', async () => {
    const list = columns(
      'circle() / 2',
      'square() * 0.9',
      'circle() / 8 - (0.5, 0) & circle() / 8 + (0.5, 0)',
    );
    expectInProportion(await shares(`${statement}draw(${list}, weights: "length")`), [TAU / 2, 7.2, TAU / 4]);
  });

  test('"length" follows shapes that move', async () => {
    const list = columns(
      'circle() * (if t > 0.05 then 0.8 else 0.1)',
      'square() / 4 |> spin(0.1)',
      'text("|") * 0.7',
    );
    // The bar is 1.4 high, and is drawn there and back.
    expectInProportion(await shares(`${statement}draw(${list}, weights: "length")`, 9600), [
      0.8 * TAU,
      2,
      2.8,
    ]);
  });
});

test.each([
  ['draw([a, b], weights: [1])', 'Each shape needs one weight, but the list has 2 and this has 1.'],
  ['draw([a, b], weights: [1, -2])', 'Each item in the weights of draw must be 0 or more, but it is -2.'],
  [
    'draw([a, b], weights: "size")',
    'The weights of draw must be a list of numbers, or "length", not "size".',
  ],
  ['draw([a, b], weights: 2)', 'but this is a number.'],
])('%s is refused', async (text, message) => {
  await expect(compile(text)).rejects.toThrow(message);
});

test('"length" warns of a shape that does not follow the cycle', async () => {
  const { warnings } = await compile('draw([circle(440), square()], weights: "length")');
  expect(warnings.map(({ message }) => message)).toEqual([expect.stringContaining('a frequency of its own')]);
});
