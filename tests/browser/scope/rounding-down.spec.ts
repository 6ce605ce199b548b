import { CASES, expectAccurate } from './accuracy';
import { HALF_FLOAT, ONLY_HALF_FLOAT, test } from './driver';

const DEVICES = [
  { format: 'half float, rounded down', without: HALF_FLOAT, rates: [0, 60] },
  { format: 'only half float, rounded down', without: ONLY_HALF_FLOAT, rates: [60] },
];

/** Runs in the page. Blends 0.75 onto 1024, where half floats are whole numbers, and reads the sum. */
async function blendedSum(): Promise<number> {
  const path = '/src/scope/tube/gpu.ts';
  const { Gpu } = await import(path);
  const gl = new OffscreenCanvas(1, 1).getContext('webgl2')!;
  const gpu = Object.assign(new Gpu(gl), { floats: {} });
  const target = gpu.target(1, 1, true, 'blend');
  const fragment = 'flat in float level;\nout vec4 light;\nvoid main() { light = vec4(level); }';
  gl.enable(gl.BLEND);
  gl.blendFunc(gl.ONE, gl.ONE);
  for (const level of [1024, 0.75]) gpu.cover(target, { fragment, uniforms: { level } });
  const pixel = new Float32Array(4);
  gl.readPixels(0, 0, 1, 1, gl.RGBA, gl.FLOAT, pixel);
  return pixel[0];
}

test.beforeEach(async ({ page }) => {
  const sum = await page.evaluate(blendedSum);
  test.expect([1024, 1025]).toContain(sum);
  test.skip(sum === 1025, 'This device rounds half floats to the nearest. Mesa’s llvmpipe rounds them down.');
});

for (const name of Object.keys(CASES))
  test(`${name}: under 1% of the light is misplaced when half floats are rounded down`, ({ page }) =>
    expectAccurate(page, name, DEVICES));
