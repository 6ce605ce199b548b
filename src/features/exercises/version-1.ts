// The exercises of links that say `v=1`. A class must get the same ones for years, so nothing here may
// change: other exercises are another version.
import { Chance } from './chance';
import type { Problem, Tones } from './problem';

type Ratio = readonly [x: number, y: number];

const between = (first: number, last: number, step: number): number[] =>
  Array.from({ length: (last - first) / step + 1 }, (_, i) => first + i * step);
const bothWays = (...ratios: Ratio[]): Ratio[] =>
  ratios.flatMap(([x, y]) => [[x, y] as const, [y, x] as const]);

const EASY = bothWays([1, 2], [1, 3], [2, 3]);
const HARDER = bothWays([1, 4], [3, 4], [2, 5]);
const HARDEST = bothWays([3, 5], [4, 5]);
/** With five cycles on Y a figure comes back every 72°, and a slider in steps of 15° would all but match it. */
const HARDER_TO_MATCH: Ratio[] = [...bothWays([1, 4], [3, 4]), [5, 2], [5, 3]];
/** Divisions. The learner's figure starts at 4. */
const SIZES = between(2, 3.5, 0.5);

/**
 * A figure whose dot keeps well clear of retracing its path, which would hide touches. It retraces where
 * `apart` is 0° or 180°, and `margin` is how far to keep from there.
 */
function tones(chance: Chance, [x, y]: Ratio, base: number, margin: number): Tones {
  const open = between(0, 345, 15).filter((phase) => {
    const apart = (y * phase + 90 * (x + y)) % 180;
    return apart >= margin && apart <= 180 - margin;
  });
  return { freqX: x * base, freqY: y * base, phase: chance.pick(open), sizeX: 4, sizeY: 4 };
}

function matches(chance: Chance): Problem[] {
  const [sizeX, sizeY, height] = chance.shuffle(SIZES) as [number, number, number];
  const ellipse = { ...tones(chance, [1, 1], 100, 30), sizeX, sizeY };
  const easy = tones(chance, chance.pick(EASY), 100, 30);
  const harder = { ...tones(chance, chance.pick(HARDER_TO_MATCH), 100, 30), sizeY: height };
  return [
    { kind: 'match', tones: ellipse, free: ['phase', 'sizeX', 'sizeY'], directed: true },
    { kind: 'match', tones: easy, free: ['freqX', 'freqY', 'phase'], directed: false },
    { kind: 'match', tones: harder, free: ['freqX', 'freqY', 'phase', 'sizeY'], directed: true },
  ];
}

function frequencies(chance: Chance): Problem[] {
  return [EASY, HARDER, HARDEST].map((ratios, level) => {
    const base = chance.pick(level === 0 ? between(110, 190, 10) : between(61, 139, 1));
    const hidden = tones(chance, chance.pick(ratios), base, 60);
    const detuning = level === 0 ? 0 : chance.pick([-2, -1.5, -1, 1, 1.5, 2]);
    return { kind: 'frequency', tones: hidden, reference: hidden.freqX + detuning };
  });
}

/** Near 90° the arcsine is too steep to be read from a graticule. */
function phases(chance: Chance): Problem[] {
  const [first, second, third] = chance.shuffle(between(20, 60, 5)) as [number, number, number];
  const behind = chance.pick([-third, third - 180]);
  return [first, ...chance.shuffle([180 - second, behind])].map((phase, level) => {
    const [sizeX, sizeY] = level === 0 ? [4, 4] : (chance.shuffle([3, 4, 5]) as [number, number]);
    return { kind: 'phase', tones: { freqX: 200, freqY: 200, phase, sizeX, sizeY } };
  });
}

/** Three of each kind, from easy to hard. */
export function problemsFor(seed: string): Problem[] {
  const chance = new Chance(seed);
  return [...matches(chance), ...frequencies(chance), ...phases(chance)];
}
