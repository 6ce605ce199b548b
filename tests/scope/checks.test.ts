import { expect, test } from 'vitest';
import type { Samples, ScopeOptions } from '../../src/scope';
import { applyOptions, DEFAULTS } from '../../src/scope/options';
import { checkSamples } from '../../src/scope/samples';

test.each([
  [{ focus: 0 }, "The scope's focus must be a number above 0 and at most 1, but it is 0."],
  [{ persistence: NaN }, "The scope's persistence must be a number of seconds above 0, but it is NaN."],
  [{ glow: '1' }, 'The scope\'s glow must be a number of 0 or more, but it is "1".'],
  [{ upsample: 6 }, "The scope's upsample must be true or false, but it is 6."],
  ['bright', "The scope's options must be an object."],
  [{ fokus: 1 }, 'The scope has no option "fokus". It has focus, persistence,'],
])('the options %o are refused', (options, message) => {
  expect(() => applyOptions(DEFAULTS, options as ScopeOptions)).toThrow(message);
});

test('an option left undefined keeps its value', () => {
  expect(applyOptions(DEFAULTS, { focus: undefined, z: 0 })).toEqual({ ...DEFAULTS, z: 0 });
});

test.each([
  [{ x: [0, 1], y: [0] }, 48000, 'x has 2 samples, but y has 1.'],
  [{ x: [0], y: [0], brightness: 1 }, 48000, 'brightness must be an array of samples.'],
  [{ x: [0], y: [0], r: [1] }, 48000, 'Colour needs all of r, g and b.'],
  [{ x: [0] }, 48000, 'The scope needs samples as { x, y }: two arrays.'],
  [{ x: [0], y: [0] }, 0, 'The sample rate must be a number of hertz above 0, but it is 0.'],
])('the samples %o at %d Hz are refused', (samples, sampleRate, message) => {
  expect(() => checkSamples(samples as Samples, sampleRate)).toThrow(message);
});
