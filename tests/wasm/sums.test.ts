import { expect, test } from 'vitest';
import { gap, play, TAU } from '../play';

// Terms that are nearly equal round the same way each time.
const COUNT = 1000;
const NUMBERS = Array.from({ length: COUNT }, (_, i) => i + 1);
const wave = (k, t) => Math.cos(TAU * (0.1 + k / 1e6) * t);
const arch = (k, t) => Math.abs(wave(k, t));
const written = (k) => `abs(cosine(${0.1 + k / 1e6}))`;

test.each([
  ['waves', `sum(1..${COUNT}, k => cosine(0.1 + k / 1e6))`, wave],
  ['other signals', `sum(1..${COUNT}, k => abs(cosine(0.1 + k / 1e6)))`, arch],
  [
    'differences',
    `0${NUMBERS.map((k) => ` ${k % 19 ? '-' : '+'} ${written(k)}`).join('')}`,
    (k, t) => (k % 19 ? -1 : 1) * arch(k, t),
  ],
  [
    'definitions, each with the last on its right',
    `s${COUNT}; s0 = 0; ${NUMBERS.map((k) => `s${k} = ${written(k)} + s${k - 1}`).join('; ')}`,
    arch,
  ],
])('a long sum of %s is within 1e-5 of its formula', async (_, sum, term) => {
  const [drawn, ...definitions] = sum.split('; ');
  const { x } = await play([`(${drawn}) / ${COUNT}`, ...definitions].join('\n'), 1024);
  const mean = (i) => NUMBERS.reduce((total, k) => total + term(k, i / 48_000), 0) / COUNT;
  expect(gap(x, mean)).toBeLessThan(1e-5);
});

test('a long sum within feedback keeps its order, so that chaos keeps its path', async () => {
  const terms = NUMBERS.slice(0, 300).map((k) => k / 1e7);
  const { x } = await play(
    `feedback(p => 3.9 * p * (1 - p) + 0.01 - ${terms.map((k) => `p * ${k}`).join(' - ')})`,
    500,
  );
  let p = 0;
  const next = () => (p = terms.reduce((total, k) => total - p * k, 3.9 * p * (1 - p) + 0.01));
  expect(gap(x, next)).toBeLessThan(1e-7);
});
