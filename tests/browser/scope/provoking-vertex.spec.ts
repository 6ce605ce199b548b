// A triangle's provoking vertex is the one that its flat inputs are taken from.
import { expect, type Page } from '@playwright/test';
import { circle, record } from '../../scope/figures';
import { HALF_FLOAT, ScopeDriver, test } from './driver';

/** The constants of WEBGL_provoking_vertex. */
const [FIRST, LAST] = [0x8e4d, 0x8e4e];
const EFFECTS = { fire: 1, water: 0.3, edges: 0.2, tear: 0.1, backdrop: 'voxels' } as const;

declare global {
  /** The convention that each draw so far was made under. */
  var conventions: number[];
  /** Whether each triangle's corners are rotated, so that its first vertex becomes its last. */
  var turned: boolean;
}

/** Runs in the page. Stands in for the extension, which only browsers on Metal and Direct3D offer. */
function offerExtension([first, last]: number[]): void {
  const gl = WebGL2RenderingContext.prototype;
  const { getExtension } = gl;
  const chosen = new WeakMap<object, number>();
  globalThis.conventions = [];
  gl.getExtension = function (name: string) {
    if (name !== 'WEBGL_provoking_vertex') return getExtension.call(this, name);
    this.canvas.addEventListener('webglcontextlost', () => chosen.delete(this));
    return {
      FIRST_VERTEX_CONVENTION_WEBGL: first,
      LAST_VERTEX_CONVENTION_WEBGL: last,
      provokingVertexWEBGL: (convention: number) => chosen.set(this, convention),
    };
  };
  for (const name of ['drawArrays', 'drawElements']) {
    const draw = gl[name];
    gl[name] = function (...call) {
      conventions.push(chosen.get(this) ?? last);
      draw.apply(this, call);
    };
  }
}

/** Runs in the page. While `turned` is set, triangles a, b, c are drawn as b, c, a. */
function turnTriangles(): void {
  const gl = WebGL2RenderingContext.prototype;
  const { bufferData, shaderSource } = gl;
  gl.bufferData = function (target, data, usage) {
    const turn = globalThis.turned && target === this.ELEMENT_ARRAY_BUFFER;
    bufferData.call(this, target, turn ? data.map((_, n) => data[n - (n % 3) + ((n + 1) % 3)]) : data, usage);
  };
  // A pass that covers its surface has no indices, and no texture of segments.
  gl.shaderSource = function (shader, source) {
    const turn = globalThis.turned && !source.includes('sampler2D segments');
    shaderSource.call(
      this,
      shader,
      turn ? source.replaceAll('gl_VertexID', '((gl_VertexID + 1) % 3)') : source,
    );
  };
}

const conventionsUsed = (page: Page): Promise<number[]> =>
  page.evaluate(() => [...new Set(conventions.splice(0))]);

const RING = record(circle(440, 0.5), 0.05, 48000);

test('every draw asks for the first vertex, with effects too, and after a lost context', async ({ page }) => {
  await page.evaluate(offerExtension, [FIRST, LAST]);
  const driver = await ScopeDriver.open(page, { width: 64, tear: 0.1 });
  await driver.handle.evaluate(({ scope }) => scope.ready);
  await driver.play(RING, 48000);
  expect(await conventionsUsed(page)).toEqual([FIRST]);

  await driver.handle.evaluate(async ({ scope, canvas }) => {
    const extension = canvas.getContext('webgl2')!.getExtension('WEBGL_lose_context')!;
    const event = (name: string) =>
      new Promise((resolve) => canvas.addEventListener(name, () => setTimeout(resolve)));
    await Promise.all([event('webglcontextlost'), extension.loseContext()]);
    await Promise.all([event('webglcontextrestored'), extension.restoreContext()]);
    await scope.ready;
  });
  await driver.play(RING, 48000);
  expect(await conventionsUsed(page)).toEqual([FIRST]);
});

test('the picture is the same whichever vertex is the provoking one', async ({ page }) => {
  await page.evaluate(turnTriangles);
  const coloured = { ...RING, r: RING.brightness, g: RING.x, b: RING.y };
  const setups = [
    { samples: coloured, ...EFFECTS },
    { samples: RING, without: HALF_FLOAT },
  ];
  const steps = Array.from({ length: 32 }, (_, i) => (i + 0.5) / 16 - 1);
  const points = steps.flatMap((x) => steps.map((y): [number, number] => [x, y]));
  for (const { samples, ...setup } of setups) {
    const pictures: number[][] = [];
    for (const turned of [false, true]) {
      await page.evaluate((turned) => (globalThis.turned = turned), turned);
      const driver = await ScopeDriver.open(page, { width: 64, ...setup });
      await driver.handle.evaluate(({ scope }) => scope.ready);
      await driver.play(samples, 48000);
      pictures.push((await driver.colours(points)).flat());
    }
    expect(Math.max(...pictures[0])).toBeGreaterThan(100);
    expect(pictures[1]).toEqual(pictures[0]);
  }
});
