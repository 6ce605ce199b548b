import { placeOfDecibels, placeOfHertz } from '../scope/views/spectrum';
import type { ScopeScales } from '../scope/views/viewer';

/** A label on the picture, in the graticule's units. */
export interface ScaleLabel {
  readonly text: string;
  readonly at: readonly [x: number, y: number];
  readonly channel?: 'x' | 'y';
}

/** What a reader needs in order to measure the picture against the graticule. */
export interface Legend {
  readonly labels: readonly ScaleLabel[];
  readonly facts: readonly string[];
}

const DIVISION = 0.2;
const OCTAVES = [62.5, 125, 250, 500, 1000, 2000, 4000, 8000, 16_000];

const figure = (value: number, digits = 3): string =>
  String(Number(value.toPrecision(digits))).replace('-', '−');

export function spellSeconds(seconds: number): string {
  const rounded = Number(seconds.toPrecision(3));
  if (rounded >= 1) return `${figure(rounded)} s`;
  return rounded >= 0.001 ? `${figure(rounded * 1e3)} ms` : `${figure(rounded * 1e6)} µs`;
}

export function legendOf({ view, gain, autogain, timebase, split }: ScopeScales): Legend {
  const gains =
    gain === 1 && !autogain ? [] : [`${autogain ? 'auto ' : ''}gain ×${figure(gain, autogain ? 2 : 3)}`];
  if (view === 'time') {
    const height = gain > 0 ? [`${figure(((split ? 2 : 1) * DIVISION) / gain, 2)}/div`] : [];
    const labels: ScaleLabel[] = [
      { text: 'X', at: [-1.032, 0.5], channel: 'x' },
      { text: 'Y', at: [-1.032, -0.5], channel: 'y' },
    ];
    return { labels: split ? labels : [], facts: [`${spellSeconds(timebase)}/div`, ...height] };
  }
  if (view === 'spectrum') return { labels: [...OCTAVES.map(octave), ...levels(gain)], facts: gains };
  if (view !== 'goniometer') return { labels: [], facts: gains };
  const labels: ScaleLabel[] = [
    { text: 'L', at: [-0.6, 0.6], channel: 'x' },
    { text: 'R', at: [0.6, 0.6], channel: 'y' },
    { text: 'M', at: [0.05, 0.95] },
    { text: 'S', at: [0.95, 0.05] },
  ];
  return { labels, facts: gains };
}

function octave(hertz: number): ScaleLabel {
  const text = hertz === 1000 ? '1 kHz' : hertz > 1000 ? `${hertz / 1000}k` : String(Math.round(hertz));
  return { text, at: [placeOfHertz(hertz), -0.88] };
}

/** The levels are those of the signal, before the screen's gain. */
function levels(gain: number): ScaleLabel[] {
  if (gain === 0) return [];
  return [0, -20, -40, -60].map((decibels) => ({
    text: `${figure(Math.round(decibels - 20 * Math.log10(gain)))}${decibels === 0 ? ' dB' : ''}`,
    at: [0.9, placeOfDecibels(decibels) + 0.035],
  }));
}
