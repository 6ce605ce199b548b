// What a frame costs on software WebGL, beside a renderer that works as the peers do:
//
//     npm run bench:frames
//
// A frame is a sixtieth of a second of samples, fed, drawn with nothing shed, and waited for.
import { expect } from '@playwright/test';
import type { Scope } from '../../src/scope';
import { test } from '../browser/scope/driver';
import { misplaced, sum } from '../scope/oracle';
import { MATERIAL } from './frames-material';
import { percentile, printTable, rounded } from './measure.js';

const SIZE = 880;
const FPS = 60;
const WARM_UP = 4;
const FRAMES = WARM_UP + Number(process.env.FRAMES ?? 40);
const TUBE = { focus: 0.004, persistence: 0.03 };
/** The pictures differ in size, so their light is compared on a grid of this many cells a side. */
const CELLS = 64;

interface Runner {
  module: string;
  sampleRate: number;
  x: Float32Array;
  y: Float32Array;
  coloured: boolean;
}

/** Runs in the page. The runners take turns frame by frame, so that a slow moment falls on them all. */
async function race({ runners, SIZE, FPS, FRAMES, TUBE, CELLS }: { runners: Runner[] } & typeof TERMS) {
  const lanes = [];
  for (const runner of runners) {
    const exported = await import(runner.module);
    const canvas = Object.assign(document.createElement('canvas'), { width: SIZE, height: SIZE });
    const scope: Scope = new (exported.Scope ?? exported.Baseline)(canvas, TUBE);
    lanes.push({ ...runner, scope, gl: canvas.getContext('webgl2')!, times: [] as number[] });
  }
  const read = (gl: WebGL2RenderingContext, side: number): Uint8Array => {
    const pixels = new Uint8Array(4 * side * side);
    gl.bindFramebuffer(gl.FRAMEBUFFER, null);
    gl.readPixels(0, 0, side, side, gl.RGBA, gl.UNSIGNED_BYTE, pixels);
    return pixels;
  };
  for (let frame = 0; frame < FRAMES; frame++) {
    for (const { scope, gl, x, y, sampleRate, coloured, times } of lanes) {
      const range = [(frame * sampleRate) / FPS, ((frame + 1) * sampleRate) / FPS];
      const [full, half] = [1, 0.5].map((level) => new Float32Array(sampleRate / FPS).fill(level));
      const colour = coloured && { r: half, g: full, b: half };
      const began = performance.now();
      scope.feed({ x: x.subarray(...range), y: y.subarray(...range), ...colour }, sampleRate);
      scope.draw();
      // finish() returns at once in Chromium. A pixel cannot be read until the last pass is done.
      read(gl, 1);
      times.push(performance.now() - began);
    }
  }
  /** Shares each pixel among the four nearest cells, so that a line on a border does not jump between two. */
  const coarsen = (side: number, valueAt: (column: number, row: number) => number): Float64Array => {
    const cells = new Float64Array((CELLS + 1) ** 2);
    for (let n = 0; n < side * side; n++) {
      const [column, row] = [n % side, Math.floor(n / side)];
      const [x, y] = [((column + 0.5) * CELLS) / side, ((row + 0.5) * CELLS) / side];
      const [u, v, value] = [x % 1, y % 1, valueAt(column, row)];
      const corner = Math.floor(y) * (CELLS + 1) + Math.floor(x);
      cells[corner] += (1 - u) * (1 - v) * value;
      cells[corner + 1] += u * (1 - v) * value;
      cells[corner + CELLS + 1] += (1 - u) * v * value;
      cells[corner + CELLS + 2] += u * v * value;
    }
    return cells;
  };
  return lanes.map(({ scope, gl, times }) => {
    const pixels = read(gl, SIZE);
    const { data, width, pixelsPerUnit } = scope.readEnergy();
    const light = coarsen(width, (column, row) => data[row * width + column] / pixelsPerUnit ** 2);
    // The canvas's green, by how much light the phosphor has there.
    const shown = { trace: [] as number[], dark: [] as number[] };
    for (let n = 0; n < SIZE * SIZE; n += 7) {
      const [column, row] = [n % SIZE, SIZE - 1 - Math.floor(n / SIZE)];
      const under = (pixel: number): number => Math.floor(((pixel + 0.5) * width) / SIZE);
      const energy = data[under(row) * width + under(column)];
      if (energy > 2) shown.trace.push(pixels[4 * n + 1]);
      else if (energy < 1e-4) shown.dark.push(pixels[4 * n + 1]);
    }
    const device = gl.getParameter(gl.getExtension('WEBGL_debug_renderer_info')!.UNMASKED_RENDERER_WEBGL);
    return { times, light, ...shown, device };
  });
}

const TERMS = { SIZE, FPS, FRAMES, TUBE, CELLS };

test('a frame is twice as fast as the baseline, and 192 kHz costs at most 1.5 times 48', async ({ page }) => {
  const rows: Record<string, object> = {};
  let device = '';
  for (const [name, record] of Object.entries(MATERIAL)) {
    const runner = async (module: string, sampleRate: number, coloured = false): Promise<Runner> => {
      const { x, y } = await record(sampleRate, FRAMES, sampleRate / FPS);
      return { module, sampleRate, x, y, coloured };
    };
    const runners = [
      await runner('/tests/bench/frames-baseline.js', 48_000),
      await runner('/src/scope/index.ts', 48_000),
      await runner('/src/scope/index.ts', 192_000),
      await runner('/src/scope/index.ts', 48_000, true),
      // Only to check the light: a recording at 192 kHz has detail that it lacks at 48.
      await runner('/tests/bench/frames-baseline.js', 192_000),
    ];
    await page.reload();
    const results = await page.evaluate(race, { runners, ...TERMS });
    for (const [lane, { light, trace, dark }] of results.entries()) {
      const alike = results.at(runners[lane].sampleRate === 48_000 ? 0 : -1)!;
      expect.soft(percentile(trace, 0.05), `${name}: the trace shows`).toBeGreaterThan(150);
      expect.soft(percentile(dark, 0.5), `${name}: the glass is dark`).toBeLessThan(50);
      expect.soft(percentile(dark, 0.99), `${name}: there is a glow`).toBeGreaterThan(30);
      expect.soft(sum(light), `${name}: all the light`).toBeCloseTo(1, 2);
      expect.soft(misplaced(light, alike.light), `${name}: the same picture`).toBeLessThan(0.02);
    }
    const [baseline, usual, fast, colour] = results.map(
      ({ times }) => sum(times.slice(WARM_UP)) / (FRAMES - WARM_UP),
    );
    expect.soft(baseline / usual, `${name}: times as fast`).toBeGreaterThanOrEqual(2);
    expect.soft(fast / usual, `${name}: 192 over 48 kHz`).toBeLessThanOrEqual(1.5);
    rows[name] = {
      'baseline, 48 kHz': rounded(baseline),
      '48 kHz': rounded(usual),
      '192 kHz': rounded(fast),
      '48 kHz in colour': rounded(colour),
      'times as fast': rounded(baseline / usual),
      '192 over 48': rounded(fast / usual),
    };
    ({ device } = results[0]);
  }
  printTable(`Mean milliseconds a frame, at ${SIZE} px on ${device}`, rows);
});
