import { expect } from '@playwright/test';
import { circle, record } from '../../scope/figures';
import { lightIn } from '../../scope/oracle';
import { ScopeDriver, test } from './driver';

const RATE = 48000;
const RING = record(circle(440), 0.3, RATE);
const onRing = (x: number, y: number): boolean => Math.abs(Math.hypot(x, y) - 0.8) < 0.03;

test('samples that are huge or not finite do not spoil the rest of the picture', async ({ page }) => {
  const samples = record(circle(440), 0.3, RATE);
  [NaN, Infinity, -Infinity, 3e38, 1e8].forEach((value, index) => {
    samples.x[14000 + 40 * index] = value;
    samples.brightness[14020 + 40 * index] = value;
  });
  for (const upsample of [true, false]) {
    const energy = await (await ScopeDriver.open(page, { upsample })).play(samples, RATE);
    expect(energy.data.every((value) => value >= 0 && Number.isFinite(value))).toBe(true);
    expect(lightIn(energy, onRing)).toBeGreaterThan(0.97);
    expect(lightIn(energy)).toBeLessThan(1);
  }
});

test('the picture keeps its place and its light when the canvas changes size', async ({ page }) => {
  const driver = await ScopeDriver.open(page);
  await driver.play(RING, RATE);
  for (const [width, height] of [
    [701, 520],
    [260, 333],
  ]) {
    await driver.handle.evaluate(
      ({ scope, canvas }, size) => {
        Object.assign(canvas, size);
        scope.draw();
      },
      { width, height },
    );
    const energy = await driver.energy();
    expect(energy).toMatchObject({ width, height, pixelsPerUnit: 0.47 * Math.min(width, height) });
    expect(lightIn(energy, onRing)).toBeCloseTo(1, 2);
  }
  await driver.handle.evaluate(({ canvas }) => (canvas.width = 0));
  await driver.play(RING, RATE);
  await driver.handle.evaluate(({ canvas }) => (canvas.width = 300));
  expect(lightIn(await driver.play(RING, RATE), onRing)).toBeCloseTo(1, 2);
});

test('a lost context throws nothing, and the picture comes back', async ({ page }) => {
  const driver = await ScopeDriver.open(page);
  await driver.play(RING, RATE);
  const extension = await driver.handle.evaluateHandle(async ({ scope, canvas }) => {
    const extension = canvas.getContext('webgl2')!.getExtension('WEBGL_lose_context')!;
    extension.loseContext();
    // The event comes later, so this draw uses a context that the scope does not yet know is lost.
    scope.configure({ graticule: false });
    scope.draw();
    await new Promise((resolve) => canvas.addEventListener('webglcontextlost', resolve));
    return extension;
  });
  expect(lightIn(await driver.play(RING, RATE))).toBe(0);
  await driver.handle.evaluate(async ({ canvas }, extension) => {
    extension.restoreContext();
    await new Promise((resolve) => canvas.addEventListener('webglcontextrestored', resolve));
  }, extension);
  expect(lightIn(await driver.play(RING, RATE), onRing)).toBeCloseTo(1, 2);
  expect((await driver.colours([[0.8, 0]]))[0][1]).toBeGreaterThan(200);
});

test('when frames are late, only a small part of white noise is drawn, but with all its light', async ({
  page,
}) => {
  const driver = await ScopeDriver.open(page, { width: 800, glow: 0 });
  const quads = await driver.handle.evaluate(({ scope, canvas }, sampleRate) => {
    const gl = canvas.getContext('webgl2')!;
    const drawElements = gl.drawElements.bind(gl);
    let [drawn, seed] = [0, 1];
    gl.drawElements = (mode, count, type, offset) => {
      drawn = count / 6;
      drawElements(mode, count, type, offset);
    };
    const noise = (): Float32Array =>
      new Float32Array(sampleRate / 10).map(() => (seed = (seed * 48271) % 2147483647) / 2147483647 - 0.5);
    for (let frameTime = 0; frameTime < 800; frameTime += 100) {
      scope.feed({ x: noise(), y: noise() }, sampleRate);
      scope.draw(frameTime);
    }
    return drawn;
  }, RATE);
  expect(quads).toBeLessThan(RATE / 10);
  expect(lightIn(await driver.energy())).toBeCloseTo(1, 2);
});

test('after a stall, a live display reconstructs only the end of the backlog', async ({ page }) => {
  const driver = await ScopeDriver.open(page, { width: 200, glow: 0, persistence: 1 });
  const energy = await driver.handle.evaluate(
    ({ scope }, { samples, sampleRate }) => {
      scope.draw(0);
      scope.feed(samples, sampleRate);
      scope.draw(1000);
      return scope.readEnergy();
    },
    { samples: record(circle(500), 1, 2000), sampleRate: 2000 },
  );
  // Four samples a turn make a square in straight lines, and only a reconstruction reaches the diagonal.
  const onArc = lightIn(energy, (x, y) => Math.abs(x) + Math.abs(y) > 0.8 * Math.sqrt(1.5));
  // That is two thirds of each turn, in the last 0.1 s.
  expect(onArc).toBeCloseTo((2 / 3) * (1 - Math.exp(-0.1)), 2);
});

test('a device that cannot draw, and a scope that was disposed of, throw clear errors', async ({ page }) => {
  const without = ['EXT_color_buffer_float', 'EXT_color_buffer_half_float'];
  await expect(ScopeDriver.open(page, { without })).rejects.toThrow('floating-point targets');

  await page.reload();
  const driver = await ScopeDriver.open(page);
  await driver.handle.evaluate(({ scope }) => scope.dispose());
  await expect(driver.play(RING, RATE)).rejects.toThrow('This scope has been disposed of.');

  await page.evaluate(() => (HTMLCanvasElement.prototype.getContext = () => null));
  await expect(ScopeDriver.open(page)).rejects.toThrow('The scope needs WebGL2.');
});
