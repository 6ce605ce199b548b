import { expect, test } from 'vitest';
import { compile } from '../../../src';
import { Engine } from '../../../src/engine/engine';
import { Streams } from '../../../src/engine/streams';
import { readGplaLine } from '../../../src/formats/gpla';
import { FramePlanner } from '../../../src/library/animation/planner';
import { bowditch } from '../../cli/bowditch';
import { jsonLine, landingOn, letter } from '../../formats/gpla/samples';
import { litSegments, mismatch } from '../../segments';

test.each([
  ['blender()', [0.8]],
  ['beam(jump: 0.1ms, oversample: 2)\nblender()', [0.8]],
  ['blender() & blender() / 2', [0.8, 0.4]],
  ['repeat(2, i => blender() / (i + 1))', [0.8, 0.4]],
])('%j is dark, and then draws the frame that has come', async (text, sizes) => {
  const engine = new Engine({ sampleRate: 48_000, fit: false });
  engine.streams = new Streams(() => undefined);
  engine.load(await compile(`freq = 10\n${text}`));
  expect(litSegments(engine.render(6000))).toEqual([]);
  const wire = readGplaLine(jsonLine(landingOn(letter(0.8))));
  const { data } = new FramePlanner({ solid: false, coloured: false }).next(wire);
  engine.streams.put({ key: 'blender', number: 0, data });
  engine.render(4800);
  expect(mismatch(litSegments(engine.render(4900)), sizes.flatMap(letter))).toBeLessThan(0.01);
});

test('an export says that it has no Blender, and what to do', () => {
  const { status, stderr } = bowditch(['render', '-e', 'blender()', '--seconds', '0.1', '-o', '-']);
  expect(status).toBe(0);
  expect(stderr).toContain('blender() was dark. Bake a GPLA file');
});
