import { describe, expect, test } from 'vitest';
import { applyEdits } from '../../../src/document/edit';
import { draggablesIn } from '../../../src/editor/controls/draggables';
import { Engine } from '../../../src/engine/engine';
import { tie } from '../../../src/features/midi/knobs';
import { Voices } from '../../../src/features/midi/voices';
import { LEVEL } from '../../../src/graph/live-inputs';
import { compilePatch } from '../../../src/wasm/compile';
import { steepest } from '../../play';

function instrument(text: string, count = 2) {
  const engine = new Engine({ sampleRate: 48_000, fit: false });
  engine.load(compilePatch(text));
  const voices = new Voices((first, values) => engine.levels.set(values, first));
  voices.resize(count);
  const settled = () =>
    Object.values(engine.render(12_800))
      .slice(0, 2)
      .map((lane) => Number(lane.at(-1).toFixed(2)));
  return { engine, voices, settled };
}

describe('midi', () => {
  // The sum of the frequencies that are sounding, and of their velocities.
  const SUMS = 'midi((f, g) => (f * (g > 0), g), voices: 2)';

  test('voices are shared out, and the oldest gives way', () => {
    const { voices, settled } = instrument(SUMS);
    voices.press(69, 0.5);
    voices.press(57, 0.25);
    expect(settled()).toEqual([660, 0.75]);
    voices.press(45, 1);
    expect(settled()).toEqual([330, 1.25]);
    voices.release(69);
    voices.release(57);
    expect(settled()).toEqual([110, 1]);
  });

  test('the pedal holds notes, and the wheel bends them', () => {
    const { engine, voices, settled } = instrument(SUMS);
    voices.setPedal(true);
    voices.press(67, 1);
    voices.release(67);
    engine.levels[LEVEL.bend] = 1;
    expect(settled()).toEqual([440, 1]);
    voices.setPedal(false);
    expect(settled()).toEqual([0, 0]);
  });

  test('one voice goes back to the key that is still down, and a key struck again restarts its envelope', () => {
    const { voices, settled } = instrument('(midi(), midi((f, g) => env(g, 0.5), voices: 1))', 0);
    expect(settled()).toEqual([220, 0]);
    const plucked = Number(Math.exp(-(12_800 - 97) / 24_000).toFixed(2));
    voices.press(69, 1);
    expect(settled()).toEqual([440, plucked]);
    voices.press(81, 1);
    expect(settled()).toEqual([880, plucked]);
    voices.release(81);
    expect(settled()[0]).toBe(440);
  });
});

test('a controller and the mouse glide to where they are put, and stay there through an edit', () => {
  const { engine, settled } = instrument('(cc(7, 2, 4, start: 3.5), mouse.y)');
  expect(settled()).toEqual([3.5, 0]);
  engine.levels[LEVEL.controllers + 7] = 1.25;
  engine.levels[LEVEL.mouseY] = -0.5;
  expect(steepest(engine.render(480).x)).toBeLessThan(0.002);
  expect(settled()).toEqual([2.5, -0.5]);
  engine.load(compilePatch('(mouse.y, cc(7))'));
  expect(settled()).toEqual([-0.5, 0.25]);
});

test.each([
  ['k = slider(0.5, 0, 1) // mine', 'k = slider(0.5, 0, 1, cc: 21) // mine'],
  ['k = slider(0.5, max: 2,)', 'k = slider(0.5, max: 2, cc: 21,)'],
  ['k = slider(\n  0.5,\n  0\n)', 'k = slider(\n  0.5,\n  0,\n  cc: 21\n)'],
  ['k = 0.5 |> slider()', 'k = 0.5 |> slider(cc: 21)'],
])('%s learns a controller and forgets it', (free, tied) => {
  const write = (text: string, controller?: number) =>
    applyEdits(text, tie(text, draggablesIn(text, undefined)[0], controller));
  expect(write(write(free, 3), 21)).toBe(tied);
  expect(write(tied)).toBe(free);
  expect(compilePatch(`${tied}\nk`).controls).toHaveLength(1);
});

test.each([
  ['k = 0.5 |> slider\nf(1)', 21, 'k = 0.5 |> slider(cc: 21)\nf(1)'],
  ['k = slider(0.5, cc:)', 21, 'k = slider(0.5, cc: 21)'],
  ['k = slider(cc: 3, 0.5)', undefined, 'k = slider(0.5)'],
  ['k = slider(0.5, cc: /* left */ 3)', undefined, 'k = slider(0.5 /* left */)'],
])('%j with the controller %s is %j', (text, controller, expected) => {
  expect(applyEdits(text, tie(text, draggablesIn(text, undefined)[0], controller))).toBe(expected);
});
