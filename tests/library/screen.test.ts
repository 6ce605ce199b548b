import { expect, test } from 'vitest';
import { compile } from '../../src';

test.each([
  [
    'screen(view: "polar")',
    'The view of screen must be "auto", "xy", "time", "spectrum", "radial" or "goniometer", not "polar".',
  ],
  ['screen(invert: 1)', '"none", "x", "y" or "both"'],
  ['screen(exposure: -9)', 'The exposure of screen must be -8 or more, but it is -9.'],
  ['screen(phosphr: "P7")', 'Did you mean "phosphor"?'],
])('%s is refused', async (patch, message) => {
  await expect(compile(patch)).rejects.toThrow(message);
});

test('a number past its range is a warning, since older patches have them', async () => {
  const { warnings } = await compile('screen(z: 2, curvature: 1, vignette: 3 * lfo(1))');
  expect(warnings.map(({ message }) => message)).toEqual(['The z of screen goes up to 1, so 2 counts as 1.']);
});
