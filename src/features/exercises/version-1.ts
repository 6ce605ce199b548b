// The exercises of links that say `v=1`. A class must get the same ones for years, so nothing here may
// change: other exercises are another version.
import type { Problem, Tones } from './problem';

type Ratio = readonly [x: number, y: number];

const between = (first: number, last: number, step: number): number[] =>
  Array.from({ length: (last - first) / step + 1 }, (_, i) => first + i * step);
const bothWays = (...ratios: Ratio[]): Ratio[] =>
  ratios.flatMap(([x, y]) => [[x, y] as const, [y, x] as const]);

const EASY = bothWays([1, 2], [1, 3], [2, 3]);
const HARDER = bothWays([1, 4], [3, 4], [2, 5]);
const HARDEST = bothWays([3, 5], [4, 5]);
/** With five cycles on Y a figure repeats every 72°, so a slider in steps of 15° would nearly match it at wrong phases. */
const HARDER_TO_MATCH: Ratio[] = [...bothWays([1, 4], [3, 4]), [5, 2], [5, 3]];
/** In divisions. The learner's figure starts at 4. */
const SIZES = between(2, 3.5, 0.5);

/**
 * Picks a figure whose dot is far from retracing its path, because retracing hides touches.
 * It retraces where `apart` is 0° or 180°, and `margin` is the least distance from those.
 */
function tones(random: SeededRandom, [x, y]: Ratio, base: number, margin: number): Tones {
  const open = between(0, 345, 15).filter((phase) => {
    const apart = (y * phase + 90 * (x + y)) % 180;
    return apart >= margin && apart <= 180 - margin;
  });
  return { freqX: x * base, freqY: y * base, phase: random.pick(open), sizeX: 4, sizeY: 4 };
}

function matches(random: SeededRandom): Problem[] {
  const [sizeX, sizeY, height] = random.shuffle(SIZES) as [number, number, number];
  const ellipse = { ...tones(random, [1, 1], 100, 30), sizeX, sizeY };
  const easy = tones(random, random.pick(EASY), 100, 30);
  const harder = { ...tones(random, random.pick(HARDER_TO_MATCH), 100, 30), sizeY: height };
  return [
    { kind: 'match', tones: ellipse, free: ['phase', 'sizeX', 'sizeY'], directed: true },
    { kind: 'match', tones: easy, free: ['freqX', 'freqY', 'phase'], directed: false },
    { kind: 'match', tones: harder, free: ['freqX', 'freqY', 'phase', 'sizeY'], directed: true },
  ];
}

function frequencies(random: SeededRandom): Problem[] {
  return [EASY, HARDER, HARDEST].map((ratios, level) => {
    const base = random.pick(level === 0 ? between(110, 190, 10) : between(61, 139, 1));
    const hidden = tones(random, random.pick(ratios), base, 60);
    const detuning = level === 0 ? 0 : random.pick([-2, -1.5, -1, 1, 1.5, 2]);
    return { kind: 'frequency', tones: hidden, reference: hidden.freqX + detuning };
  });
}

/** Near 90° the arcsine is too steep to be read from a graticule. */
function phases(random: SeededRandom): Problem[] {
  const [first, second, third] = random.shuffle(between(20, 60, 5)) as [number, number, number];
  const behind = random.pick([-third, third - 180]);
  return [first, ...random.shuffle([180 - second, behind])].map((phase, level) => {
    const [sizeX, sizeY] = level === 0 ? [4, 4] : (random.shuffle([3, 4, 5]) as [number, number]);
    return { kind: 'phase', tones: { freqX: 200, freqY: 200, phase, sizeX, sizeY } };
  });
}

/** Three of each kind, from easy to hard. */
export function problemsFor(seed: string): Problem[] {
  const random = new SeededRandom(seed);
  return [...matches(random), ...frequencies(random), ...phases(random)];
}

/**
 * Random choices from a seed. Links depend on every choice, so this must never change. The seed is hashed by FNV-1a, and a counter from there is mixed
 * by MurmurHash3's finaliser. It uses only 32-bit integers, so it is the same in every browser.
 */
export class SeededRandom {
  private state = 0x811c9dc5;

  constructor(seed: string) {
    for (const byte of new TextEncoder().encode(seed)) this.state = Math.imul(this.state ^ byte, 0x01000193);
  }

  /** A whole number from 0 to `count` − 1. */
  below(count: number): number {
    let bits = (this.state = (this.state + 0x9e3779b9) | 0);
    bits = Math.imul(bits ^ (bits >>> 16), 0x85ebca6b);
    bits = Math.imul(bits ^ (bits >>> 13), 0xc2b2ae35);
    return ((bits ^ (bits >>> 16)) >>> 0) % count;
  }

  pick<T>(choices: readonly T[]): T {
    return choices[this.below(choices.length)]!;
  }

  shuffle<T>(choices: readonly T[]): T[] {
    const left = [...choices];
    return choices.flatMap(() => left.splice(this.below(left.length), 1));
  }
}
