import { expect, test } from 'vitest';
import { createPacket, fillPacket } from '../../src/audio/packet';
import { Engine } from '../../src/engine/engine';
import { Display } from '../../src/playback/display';
import { applyOptions, DEFAULTS } from '../../src/scope/options';
import { compilePatch } from '../../src/wasm/compile';
import { BLOCK } from '../../src/wasm/layout';

const RATE = 48_000;

/** A display with one block of each patch waiting in it. */
function holding(...texts: string[]) {
  const display = new Display(RATE);
  const tube = { settings: DEFAULTS, x: [] as number[], coloured: false };
  display.tube = {
    configure: (options) => (tube.settings = applyOptions(tube.settings, options)),
    feed: ({ x, r }) => Object.assign(tube, { x: [...tube.x, ...Array.from(x)], coloured: r !== undefined }),
    draw: () => undefined,
  };
  texts.forEach((text, block) => {
    const engine = new Engine({ sampleRate: RATE });
    engine.load(compilePatch(text));
    display.push(fillPacket(createPacket(engine), engine, block * BLOCK));
  });
  return { display, tube };
}

test('settings arrive with the first of their samples, and leave with the last', () => {
  const { display, tube } = holding('(0.25, 0)', 'screen(glow: 2, z: 0)\n0.5', '(0.75, 0)');
  display.show(BLOCK, 0);
  expect([tube.x.at(-1), tube.settings]).toEqual([0.25, DEFAULTS]);
  display.show(BLOCK + 1, 0);
  expect([tube.x.at(-1), tube.settings]).toEqual([0.5, { ...DEFAULTS, glow: 2, z: 0, view: 'time' }]);
  display.show(2 * BLOCK + 1, 0);
  expect([tube.x.at(-1), tube.settings]).toEqual([0.75, DEFAULTS]);
  expect(tube.x).toHaveLength(2 * BLOCK + 1);
});

test('the fit gain is that of the samples on the screen, with or without a scope', () => {
  const { display } = holding('(0.5, 0)', '(4, 0)');
  display.tube = undefined;
  expect(display.show(BLOCK, 0)?.gain).toBe(1);
  expect(display.show(2 * BLOCK, 0)?.gain).toBeCloseTo(0.25, 2);
});

test('the scope pays for colour only when the patch has some', () => {
  const { display, tube } = holding('circle()', 'circle() |> color(1, 0, 0)');
  display.show(BLOCK, 0);
  expect(tube.coloured).toBe(false);
  display.show(2 * BLOCK, 0);
  expect(tube.coloured).toBe(true);
});
