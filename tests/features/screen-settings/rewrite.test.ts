import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { createPacket, fillPacket } from '../../../src/audio/packet';
import { applyEdits } from '../../../src/document/edit';
import { Engine } from '../../../src/engine/engine';
import { screenCallsIn } from '../../../src/features/screen-settings/calls';
import * as rewrite from '../../../src/features/screen-settings/rewrite';
import { SCALES } from '../../../src/features/screen-settings/sliders';
import { type SettingValue, stateOf } from '../../../src/features/screen-settings/state';
import { isSwitch, SCREEN_SETTINGS, type SettingName } from '../../../src/library/screen-settings';
import { screenOptions } from '../../../src/playback/screen-options';
import { compilePatch } from '../../../src/wasm/compile';

const writeSetting = (text: string, name: SettingName, value: SettingValue) =>
  applyEdits(text, rewrite.writeSetting(text, name, value));
const removeSetting = (text: string, ...names: SettingName[]) =>
  applyEdits(text, rewrite.removeSetting(text, ...names));

type Case = [before: string, name: SettingName, value: SettingValue, after: string];
const writes = (before: string, name: SettingName, value: SettingValue, after: string): void =>
  expect(writeSetting(before, name, value)).toBe(after);

describe('a new setting', () => {
  const cases: Case[] = [
    ['', 'freeze', 1, 'screen(freeze: 1)\n'],
    ['// Ring\ncircle()', 'look', 'radar', '// Ring\nscreen(look: "radar")\ncircle()'],
    ['circle()\r\nsquare()', 'persistence', 0.25, 'screen(persistence: 250ms)\r\ncircle()\r\nsquare()'],
    ['circle(', 'hue', Math.PI / 2, 'screen(hue: 90deg)\ncircle('],
    ['// screen(z: 0)\nt', 'offset', [0.1, -0.2], '// screen(z: 0)\nscreen(offset: (0.1, -0.2))\nt'],
    ['screen(z: 0) // two channels', 'glow', 1, 'screen(z: 0, glow: 1) // two channels'],
    ['screen(z: 0,)', 'glow', 1, 'screen(z: 0, glow: 1,)'],
    ['screen(\n\tz: 0 // why\n)', 'glow', 1, 'screen(\n\tz: 0, // why\n\tglow: 1\n)'],
    ['screen(\n  z: 0,\n)', 'glow', 1, 'screen(\n  z: 0,\n  glow: 1,\n)'],
    ['screen(z: 0,\n       gain: 2)', 'glow', 1, 'screen(z: 0,\n       gain: 2,\n       glow: 1)'],
    ['screen(z: 0); screen(gain: 2)', 'glow', 1, 'screen(z: 0); screen(gain: 2, glow: 1)'],
    [
      'screen(look: "television", view: "goniometer", autogain: 1)',
      'glow',
      1,
      'screen(look: "television", view: "goniometer", autogain: 1,\n  glow: 1)',
    ],
  ];

  test.each(cases)('goes into %j, laid out as the rest', writes);

  test.each(cases)('leaves no trace in %j when it is set back', (before, name, _, after) => {
    expect(writeSetting(after, name, stateOf(before, name).value)).toBe(before);
  });
});

test.each<Case>([
  ['screen(persistence: 0.04)', 'persistence', 0.5, 'screen(persistence: 0.5)'],
  ['screen(persistence : /* slow */ 2s)', 'persistence', 0.5, 'screen(persistence : /* slow */ 0.5s)'],
  ['screen(gain: −6dB)', 'gain', 0.1, 'screen(gain: −20dB)'],
  ['screen(gain: 6dB)', 'gain', 0, 'screen(gain: 0)'],
  ['screen(hue: 0.5turn)', 'hue', -Math.PI / 2, 'screen(hue: -0.25turn)'],
  ['\uFEFFscreen(view: “time”)', 'view', 'radial', '\uFEFFscreen(view: “radial”)'],
  ['screen(offset: (.50,0))', 'offset', [0.5, 0.2], 'screen(offset: (.50,0.2))'],
  ['screen(offset: 0.5)', 'offset', [0.5, 0.2], 'screen(offset: (0.5, 0.2))'],
  ['screen(glow: 1)\nscreen(glow: 2)', 'glow', 1.5, 'screen(glow: 1)\nscreen(glow: 1.5)'],
])('%j keeps its spelling when %s becomes %j', writes);

test.each<Case>([
  ['screen(z: 0, gain: 2, swap: 1)', 'gain', 1, 'screen(z: 0, swap: 1)'],
  ['screen(gain: 2, z: 0)', 'gain', 1, 'screen(z: 0)'],
  ['screen(\n  gain: 2, // loud\n  z: 0\n)', 'gain', 1, 'screen(\n  // loud\n  z: 0\n)'],
  ['screen(z: 0, // why\n  gain: 2)', 'gain', 1, 'screen(z: 0 // why\n  )'],
  ['screen(gain: /* loud */ 2) // all\nt', 'gain', 1, '/* loud */ // all\nt'],
  ['screen(gain: 2,\n  z: 0)', 'gain', 1, 'screen(z: 0)'],
  ['t; screen(gain: 2); u', 'gain', 1, 't; u'],
  ['t\nscreen(gain: 2);\n- u', 'gain', 1, 't\n;\n- u'],
  ['screen(look: "radar", phosphor: "P1")', 'phosphor', 'P7', 'screen(look: "radar")'],
  ['screen(look: "radar")', 'phosphor', 'auto', 'screen(look: "radar", phosphor: "auto")'],
  ['screen(gain: lfo(1))\nscreen(gain: 2)', 'gain', 1, 'screen(gain: lfo(1))\nscreen(gain: 1)'],
  ['k = "radar"; screen(look: k, glow: 1)', 'glow', 0.5, 'k = "radar"; screen(look: k, glow: 0.5)'],
])('%j with %s at its default of %j is tidied only as far as is safe', writes);

test.each([
  ['screen(glow: 0.4 + kick)', '0.4 + kick'],
  ['screen(glow: slider(1, 0, 2, step: 0.5), z: 0)', 'slider(1, 0, 2, step: 0.5)'],
  ['A1 = 2; screen(glow: A1)', 'A1'],
  ['screen(glow: (1, 2))', '(1, 2)'],
  ['screen(glow: -1)', undefined],
])('in %j the expression is %j', (text, expression) => {
  expect(stateOf(text, 'glow').expression).toBe(expression);
});

test.each([
  ['screen = 3', 'redefined'],
  ['screen(k) = screen(glow: k)\nscreen(1)', 'redefined'],
  ['screen(glow: 1\ncircle()', 'unfinished'],
  ['circle(\nscreen(glow: 1)', 'unfinished'],
  ['screen(glow: )', 'unfinished'],
  ['screen(glow: 1 z: 0)', 'unfinished'],
  ['screen(glow: 1 +)', 'unfinished'],
  ['screen(1)', 'unfinished'],
  ['screen(view: "ti)', 'unfinished'],
  ['screen(glow: 1) * (2)', 'unfinished'],
  ['s = screen(z: 0)\ns\ncircle() +', 'unfinished'],
])('%j is left alone: %s', (text, obstacle) => {
  expect(screenCallsIn(text).obstacle).toBe(obstacle);
  expect([writeSetting(text, 'glow', 2), removeSetting(text, 'glow')]).toEqual([text, text]);
});

test('after any changes, the compiled patch has the settings that were chosen and its comments', () => {
  const texts = [
    '// one\ncircle() // two',
    'screen(\n  glow: 1, // one\n  /* two */ z: 0\n)\ncircle()',
    'screen(gain: -6dB /* one */); circle(); screen(gain: 2, look: "vintage") // two',
    'screen(z: 0) // one\nsoft(k) = screen(glow: k, look: "radar")\nsoft(2)\ncircle() // two',
  ];
  const changes = Object.entries(SCREEN_SETTINGS)
    .filter(([name]) => !['seed', 'camera', 'gaze', 'sky'].includes(name))
    .map(([key, setting]) => {
      const name = key as SettingName;
      const stops = 'words' in setting ? setting.words : isSwitch(setting) ? [0, 1] : SCALES[name].stops;
      const stop = fc.constantFrom<unknown>(...stops);
      const value = fc.oneof(
        name === 'offset' ? fc.tuple(stop, stop) : stop,
        fc.constant(stateOf('', name).value),
      );
      return fc.tuple(fc.constant(name), value as fc.Arbitrary<SettingValue>);
    });
  const property = fc.property(
    fc.constantFrom(...texts),
    fc.array(fc.oneof(...changes), { minLength: 1, maxLength: 12 }),
    (start, steps) => {
      const text = steps.reduce((so, [name, value]) => writeSetting(so, name, value), start);
      const engine = new Engine({ sampleRate: 48_000 });
      engine.load(compilePatch(text));
      const options: Record<string, unknown> = {
        ...screenOptions(fillPacket(createPacket(engine), engine, 0)),
      };
      options.offset = [options.offsetX, options.offsetY];
      // A setting at its look's value is left to the look, and so follows a later one.
      const lastLook = steps.findLastIndex(([name]) => name === 'look');
      for (const [name, value] of new Map(steps.slice(lastLook + 1))) {
        if (typeof value === 'string')
          expect(options[name]).toBe(name === 'view' && value === 'auto' ? 'xy' : value);
        else
          expect([options[name]].flat().map(Number)).toEqual(
            [value].flat().map((each) => expect.closeTo(each, 2)),
          );
      }
      expect(text).toMatch(/one[^]*two/);
    },
  );
  fc.assert(property, { seed: 5, numRuns: 60 });
});

test('settings are taken out by separate edits, which leave what lies between them', () => {
  const text = 'screen(glow: 1, z: 0)\nk = slider(1)\nscreen(gain: 2)\nk';
  const edits = rewrite.removeSetting(text, 'glow', 'gain');
  expect(edits.map(({ start, end }) => text.slice(start, end))).toEqual(['glow: 1, ', 'screen(gain: 2)\n']);
});
