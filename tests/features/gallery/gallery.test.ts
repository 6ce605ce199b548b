import { readdirSync } from 'node:fs';
import { expect, test } from 'vitest';
import { compile, createEngine } from '../../../src';
import { FIRST_PATCH } from '../../../src/document/first-patch';
import { Engine } from '../../../src/engine/engine';
import { readLane } from '../../../src/engine/lanes';
import { SECTIONS } from '../../../src/features/gallery/examples';
import { TOUR } from '../../../src/features/tour/steps';
import { builtinsFor } from '../../../src/library/on-demand';
import { canPlay, GALLERY_FILES as files } from '../../library/example-files';
import { peak, swing } from '../../play';
import sections from '../../../examples/sections.json' with { type: 'json' };

const EXAMPLES = [...SECTIONS.values()].flat();

test('the opening patch fits a phone without wrapping or scrolling, and needs only the core', async () => {
  const lines = FIRST_PATCH.split('\n');
  expect(lines.length).toBeLessThan(10);
  expect(lines.filter(({ length }) => length > 41)).toEqual([]);
  expect((await builtinsFor(FIRST_PATCH)).size).toBe((await builtinsFor('')).size);
});

test('every file in examples/ is in one section, and has a comment', () => {
  const files = readdirSync('examples').filter((name) => name.endsWith('.xy'));
  expect(
    Object.values(sections)
      .flat()
      .map((name) => `${name}.xy`)
      .sort(),
  ).toEqual(files.sort());
  expect(EXAMPLES.filter(({ text }) => !text.startsWith('//'))).toEqual([]);
});

const PATCHES = [
  ...EXAMPLES,
  ...TOUR.map(({ patch }, i) => ({ title: `Step ${i + 1} of the tour`, text: patch })),
];

test.each(PATCHES.filter(({ text }) => canPlay(text)))(
  '$title compiles cleanly, moves the beam, and fits the screen for a minute',
  async ({ text }) => {
    const program = await compile(text, { files });
    expect(program.warnings).toEqual([]);
    const engine = new Engine({ sampleRate: 48_000 });
    engine.load(program);
    for (let second = 0; second < 60; second++) {
      const { x } = engine.render(48_000);
      expect(swing(x) * (readLane(engine.lanes, 'gain') ?? 1), `after ${second} s`).toBeGreaterThan(0.5);
      expect([engine.gain, engine.nonFinite], `after ${second} s`).toEqual([1, false]);
    }
  },
);

// An example takes over from the last as an edit does. Hertz that were smoothed must not become the level of an envelope.
test('no piece of music is thrown off the screen by the state of the one before', async () => {
  const pieces = [...SECTIONS.get('Music'), ...SECTIONS.get('Chaos'), ...SECTIONS.get('To play')];
  const programs = await Promise.all(pieces.map(({ text }) => compile(text)));
  for (const [i, before] of pieces.entries()) {
    for (const [j, after] of programs.entries()) {
      const engine = createEngine({ sampleRate: 48_000, fit: false });
      engine.load(programs[i]);
      engine.render(2400);
      engine.load(after);
      const { x, y } = engine.render(4800);
      expect(Math.max(peak(x), peak(y)), `${before.title}, then ${pieces[j].title}`).toBeLessThan(1.2);
    }
  }
});
