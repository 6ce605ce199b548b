// What can be measured of the finished pieces. No test can say whether they are good.
import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { compile, createEngine } from '../../../src';
import sections from '../../../examples/sections.json' with { type: 'json' };
import { peak, TAU } from '../../play';

const RATE = 24_000;
const NOTES = 'C C# D D# E F F# G G# A A# B'.split(' ');
/** With the notes that each borrows for a chord or a section. */
const KEYS = { spores: 'G A A# C D D# F', lanterns: 'G A B C D E F# D#', 'coin-op': 'A B C# D E F# G# C F' };

/** The power at one frequency, by Goertzel's method. */
function powerAt(samples: Float32Array, hertz: number): number {
  const twice = 2 * Math.cos((TAU * hertz) / RATE);
  let [last, before] = [0, 0];
  for (const sample of samples) [last, before] = [sample + twice * last - before, last];
  return last * last + before * before - twice * last * before;
}

/** The share of the power at each note from C4 to B6, by its name. */
function noteShares(samples: Float32Array): number[] {
  const [powers, size] = [NOTES.map(() => 0), RATE / 4];
  for (let from = 0; from + size <= samples.length; from += size) {
    const windowed = samples
      .slice(from, from + size)
      .map((each, i) => each * Math.sin((Math.PI * i) / size) ** 2);
    for (let note = 60; note < 96; note++)
      powers[note % 12] += powerAt(windowed, 440 * 2 ** ((note - 69) / 12));
  }
  const total = powers.reduce((sum, power) => sum + power);
  return powers.map((power) => power / total);
}

test.each(sections['Finished pieces'])(
  '%s lasts a minute, stays in key, leaves headroom and ends quietly',
  async (name) => {
    const program = await compile(readFileSync(`examples/${name}.xy`, 'utf8'));
    const { seconds } = program.timeline;
    expect(seconds).toBeGreaterThan(60);
    const engine = createEngine({ sampleRate: RATE, fit: false });
    engine.load(program);
    const { left, right } = engine.render(Math.floor(seconds * RATE));
    expect(Math.max(peak(left), peak(right))).toBeLessThan(0.95);
    expect(peak(left.subarray(-24))).toBeLessThan(0.01);
    expect(Math.abs(left.reduce((sum, each) => sum + each) / left.length)).toBeLessThan(0.01);

    const shares = noteShares(left.map((each, i) => each + right[i]));
    const inKey = KEYS[name].split(' ').reduce((sum, note) => sum + shares[NOTES.indexOf(note)], 0);
    expect(inKey).toBeGreaterThan(0.95);
  },
);
