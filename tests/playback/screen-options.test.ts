import { expect, test } from 'vitest';
import { createPacket, fillPacket } from '../../src/audio/packet';
import { Engine } from '../../src/engine/engine';
import { LOOKS, SCREEN_SETTINGS } from '../../src/library/screen-settings';
import { screenOptions } from '../../src/playback/screen-options';
import { applyOptions, DEFAULTS } from '../../src/scope/options';
import { PHOSPHORS } from '../../src/scope/tube/options';
import { VIEWS } from '../../src/scope/views/options';
import { compilePatch } from '../../src/wasm/compile';

function settingsOf(text: string) {
  const engine = new Engine({ sampleRate: 48_000 });
  engine.load(compilePatch(text));
  return applyOptions(DEFAULTS, screenOptions(fillPacket(createPacket(engine), engine, 0)));
}

test('one call can give every option of the scope but upsample', () => {
  const settings = settingsOf(`screen(
    look: "laser", view: "radial", phosphor: "P11", intensity: 2, focus: 0.125, persistence: 250ms, glow: 1.5,
    exposure: -1, hue: 0.5, z: 0, graticule: 3, curvature: 0.75, vignette: 0.125, scanlines: 0.25,
    reflection: 1, timebase: 500ms, gain: 4, autogain: 1, swap: 1, invert: "y", offset: (0.5, -0.25), freeze: 1,
    fire: 2, water: 0.5, edges: 0.25, tear: 0.125, backdrop: "voxels", seed: 3, camera: (1, 2, 3), gaze: (0, -1), sky: 0.5
  )`);
  expect(settings).toEqual({
    ...{ fire: 2, water: 0.5, edges: 0.25, tear: 0.125, backdrop: 'voxels', seed: 3, voxels: null },
    ...{ camera: [1, 2, 3], gaze: [0, -1, 0], sky: [0.5, 0.5, 0.5] },
    ...{ view: 'radial', phosphor: 'P11', intensity: 2, focus: 0.125, persistence: 0.25, glow: 1.5 },
    ...{ exposure: -1, hue: 0.5, z: 0, graticule: 3, curvature: 0.75, vignette: 0.125, scanlines: 0.25 },
    ...{ reflection: 1, timebase: 0.5, gain: 4, autogain: true, swap: true, invert: 'y' },
    ...{ offsetX: 0.5, offsetY: -0.25, freeze: true, upsample: true },
  });
});

test('the language has a word for each of the scope’s views and phosphors', () => {
  expect(SCREEN_SETTINGS.view.words).toEqual(['auto', ...VIEWS]);
  expect(SCREEN_SETTINGS.phosphor.words).toEqual(PHOSPHORS);
});

test.each(Object.entries(LOOKS))('named arguments override the look %s, from any call', (look, changes) => {
  expect(settingsOf(`screen(glow: 2)\nscreen(look: "${look}")`)).toEqual({
    ...DEFAULTS,
    ...changes,
    glow: 2,
  });
});

test.each([
  ['sine()', 'time'],
  ['circle()', 'xy'],
  ['screen(view: "xy"); sine()', 'xy'],
  ['screen(view: "spectrum"); screen(view: "auto"); sine()', 'time'],
])('%s is shown in the %s view', (text, view) => {
  expect(settingsOf(text).view).toBe(view);
});

test.each([0, -1, 0.5, 1e30, -1e30, NaN, Infinity])('the scope accepts every setting at %d', (value) => {
  const names = [...Object.keys(SCREEN_SETTINGS), 'offsetX', 'offsetY'];
  const options = screenOptions({
    view: 'xy',
    lanes: { names, values: new Float32Array(names.length).fill(value) },
  });
  expect(() => applyOptions(DEFAULTS, options)).not.toThrow();
});
