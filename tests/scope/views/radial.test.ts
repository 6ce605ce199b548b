import { expect, test } from 'vitest';
import { mixed, noise, type Point, sampled, sine, TURN, watch, type Wave } from './watch';

const RADIAL = { view: 'radial' } as const;
const radiusOf = ([x, y]: Point): number => Math.hypot(x, y);

/** The times at which the ring's mean radius jumps. The signals here have no DC to move it. */
function pulses(wave: Wave, seconds: number): number[] {
  const { traces } = watch(sampled(seconds, wave), { ...RADIAL, gain: 0.05 });
  const radii = Array.from({ length: seconds * 60 }, (_, frame) => {
    const ring = traces(frame)[0]!;
    return ring.reduce((sum, point) => sum + radiusOf(point), 0) / ring.length;
  });
  return radii.flatMap((radius, frame) =>
    frame > 12 && radius > radii[frame - 1]! + 0.06 ? frame / 60 : [],
  );
}

/** A sound that strikes at 0.31 s and every `beat` seconds, and dies away. */
const struck =
  (wave: Wave, beat: number): Wave =>
  (t) =>
    t < 0.31 ? 0 : wave((t - 0.31) % beat) * Math.exp(-((t - 0.31) % beat) / 0.07);

test('a tone is a still flower with a whole number of petals', () => {
  const { traces } = watch(sampled(1.5, sine(151, 0.5)), RADIAL);
  for (const frame of [-1, -4, -9]) {
    const errors = traces(frame)[0]!.map((point) => {
      const clockwise = Math.atan2(point[0], point[1]);
      return Math.abs(radiusOf(point) - 0.55 - 0.3 * 0.5 * Math.sin(6 * clockwise));
    });
    expect(Math.max(...errors)).toBeLessThan(0.002);
  }
});

test('the ring closes even on noise', () => {
  const ring = watch(sampled(0.5, noise()), RADIAL).traces()[0]!;
  expect(ring.at(-1)).toEqual(ring[0]!.map((value) => expect.closeTo(value, 6)));
});

test.each<[string, Wave, number]>([
  ['a kick drum', struck(sine(55), 0.5), 0.5],
  ['a kick under a louder chord', mixed(struck(sine(60, 0.4), 0.43), sine(440, 0.4), sine(660, 0.4)), 0.43],
  ['claps', struck(noise(), 0.25), 0.25],
])('the ring pulses once with each beat of %s, within two frames', (_, wave, beat) => {
  const found = pulses(wave, 2);
  expect(found).toHaveLength(Math.ceil((2 - 0.31) / beat));
  found.forEach((time, n) =>
    expect(Math.abs(time - (0.31 + n * beat) - 1 / 60)).toBeLessThanOrEqual(1 / 60 + 1e-9),
  );
});

test.each<[string, Wave]>([
  ['a low note', sine(23)],
  ['noise', noise()],
  ['a slow swell', (t) => sine(110)(t) * (0.6 + 0.4 * Math.sin(TURN * 0.5 * t))],
])('the ring does not pulse with %s', (_, wave) => {
  expect(pulses(wave, 2)).toEqual([]);
});
