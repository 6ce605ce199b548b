import { expect } from '@playwright/test';
import { test } from '../scope/rig';

/** Exports a GIF of a circle. `losses` gives, for each try, the frame before which its context is lost and comes back. */
async function exportWith(losses: number[]) {
  const path = '/src/export/pictures/index.ts';
  const { writePictures } = await import(path);
  const { getContext } = OffscreenCanvas.prototype;
  const [contexts, blinked] = [[], new Set()];
  let [frame, bytes] = [0, []];
  OffscreenCanvas.prototype.getContext = function (kind, options) {
    const context = getContext.call(this, kind, options);
    if (kind === 'webgl2' && !contexts.includes(context)) contexts.push(context);
    return context;
  };
  async function blink(gl) {
    blinked.add(gl);
    const loser = gl.getExtension('WEBGL_lose_context');
    const event = (name) =>
      new Promise((resolve) => gl.canvas.addEventListener(name, () => setTimeout(resolve)));
    await Promise.all([event('webglcontextlost'), loser.loseContext()]);
    await Promise.all([event('webglcontextrestored'), loser.restoreContext()]);
  }
  const play = async (position) => async (count) => {
    if (losses[contexts.length - 1] === frame && position > 0 && !blinked.has(contexts.at(-1)))
      await blink(contexts.at(-1));
    const angles = Array.from({ length: count }, () => position++ / 50);
    const [x, y] = [Math.cos, Math.sin].map((wave) => angles.map((angle) => wave(angle) / 2));
    return { samples: { x, y }, view: 'xy', lanes: { names: [], values: new Float32Array() } };
  };
  const plan = { format: 'gif', size: [32, 32], rate: 48_000, fps: 20, start: 0.1, seconds: 0.2 };
  const write = async (piece) => void (frame++, (bytes = [...bytes, ...piece]));
  return writePictures({ plan, play, write, progress() {} }).then(() => bytes, String);
}

test('an export that loses its context begins again, once, unless some of it is written', async ({
  page,
}) => {
  const whole = await page.evaluate(exportWith, []);
  expect(Buffer.from(whole as number[]).toString('latin1')).toMatch(/^GIF89a/);
  expect(await page.evaluate(exportWith, [0])).toEqual(whole);
  for (const losses of [[0, 0], [2]])
    expect(await page.evaluate(exportWith, losses)).toContain('could not hold the picture');
});
