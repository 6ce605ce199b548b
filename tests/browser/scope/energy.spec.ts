import { expect } from '@playwright/test';
import { circle, crawl, dot, jumps, lissajous, record, TURN, twoCircles } from '../../scope/figures';
import { integrate, lightIn, misplaced, type Path, polyline } from '../../scope/oracle';
import { HALF_FLOAT, ONLY_HALF_FLOAT, Rig, type Setup, test } from './rig';

const TUBE = { focus: 0.004, persistence: 0.03 };
const HELD_BACK = 7;
const DEVICES = [
  { format: 'float32', without: [], rates: [30, 60, 144] },
  { format: 'half float', without: HALF_FLOAT, rates: [60] },
  { format: 'only half float', without: ONLY_HALF_FLOAT, rates: [60] },
];

interface Case extends Setup {
  path: Path;
  sampleRate: number;
  seconds?: number;
}

/** With upsampling the truth is the curve that was sampled; without, the lines between the samples. */
const CASES: Record<string, Case> = {
  'a fast figure': { path: lissajous, sampleRate: 192000, upsample: true },
  'a fast figure in straight lines': { path: lissajous, sampleRate: 192000, upsample: false },
  'a 4 kHz circle at 48 kHz': { path: circle(4000), sampleRate: 48000, upsample: true, seconds: 0.07 },
  'a 4 kHz circle with long persistence': {
    path: circle(4000, 0.3),
    sampleRate: 48000,
    upsample: true,
    persistence: 0.5,
    seconds: 0.4,
  },
  'a small figure whose short chords sag most': {
    path: (t) => [0.04 * Math.sin(TURN * 3001 * t), 0.03 * Math.sin(TURN * 7000 * t)],
    sampleRate: 48000,
    upsample: true,
  },
  'a beam at the speed where merging ends': { path: circle(150, 0.6), sampleRate: 192000, upsample: true },
  jumps: { path: jumps, sampleRate: 192000, upsample: false },
  'blanked jumps': { path: twoCircles(441.3, 192000), sampleRate: 192000, upsample: true },
  'a crawling beam': { path: crawl, sampleRate: 192000, upsample: true, seconds: 0.3 },
  'a crawling beam in straight lines': { path: crawl, sampleRate: 192000, upsample: false, seconds: 0.3 },
  'a still dot': { path: dot, sampleRate: 192000, upsample: true, seconds: 0.3 },
  'a circle smaller than the spot': { path: circle(900, 0.0014), sampleRate: 192000, upsample: true },
  'strokes that outlast the persistence': { path: jumps, sampleRate: 50, upsample: false, seconds: 0.4 },
  'a soft spot on a wide canvas': {
    path: (t) => [...(circle(37)(t) as [number, number]), 0.5 + 0.5 * Math.sin(500 * t)],
    sampleRate: 44100,
    upsample: false,
    focus: 0.02,
    width: 431,
    height: 250,
  },
};

for (const [name, { path, sampleRate, seconds = 0.1, ...setup }] of Object.entries(CASES)) {
  test(`${name}: under 1% of the light is misplaced`, async ({ page }) => {
    const samples = record(path, seconds, sampleRate);
    const shown = seconds - (setup.upsample ? HELD_BACK / sampleRate : 0);
    const exposure = { ...TUBE, ...setup, sampleRate, seconds: shown };
    let truth: Float64Array | undefined;
    for (const { format, without, rates } of DEVICES) {
      const rig = await Rig.open(page, { ...TUBE, glow: 0, graticule: false, ...setup, without });
      for (const fps of rates) {
        const energy = await rig.play(samples, sampleRate, fps);
        truth ??= integrate(setup.upsample ? path : polyline(samples, sampleRate), exposure, energy);
        const error = misplaced(energy.data, truth);
        const run = `${fps} fps, ${format}`;
        if (process.env.SCOPE_REPORT) console.log(`${name}, ${run}: ${(100 * error).toFixed(2)}%`);
        expect.soft(error, run).toBeLessThan(0.01);
        // Ten dark seconds leave a clean screen for the next run.
        await rig.handle.evaluate(({ scope }) => scope.feed({ x: [NaN], y: [NaN] }, 0.1));
      }
    }
  });
}

test('a steady beam sums to 1 when the spot is smaller than a pixel', async ({ page }) => {
  for (const path of [dot, circle(100), (t: number) => [circle(100)(t)[0], 0] as const]) {
    const rig = await Rig.open(page, { width: 120, focus: 0.001 });
    expect(lightIn(await rig.play(record(path, 0.3, 48000), 48000, 60))).toBeCloseTo(1, 2);
  }
});

test('the sum stays 1 for many time constants, then decays by the samples that pass', async ({ page }) => {
  for (const without of [[], HALF_FLOAT]) {
    const rig = await Rig.open(page, { width: 100, persistence: 0.01, glow: 0, without });
    expect(lightIn(await rig.play(record(circle(50), 1.5, 8000), 8000, 30))).toBeCloseTo(1, 2);
    await rig.play({ x: [NaN], y: [NaN] }, 1 / 0.02);
    expect(lightIn(await rig.energy()) / Math.exp(-2)).toBeCloseTo(1, 2);
  }
});

test('a feed of more segments than the list holds loses none', async ({ page }) => {
  const rig = await Rig.open(page, { width: 200, persistence: 1, upsample: false });
  const energy = await rig.play(record(circle(200), 2, 48000), 48000);
  expect(lightIn(energy)).toBeCloseTo(1 - Math.exp(-2), 2);
});

test('blanking leaves no line and no ringing, and z: 0 shows both', async ({ page }) => {
  const samples = record(twoCircles(441.3, 48000), 0.1, 48000);
  const onLine = (x: number): boolean => Math.abs(x) < 0.18;
  const ringing = (x: number): boolean => x > 0.82;
  const astray = (x: number, y: number): boolean => Math.abs(Math.hypot(Math.abs(x) - 0.5, y) - 0.3) > 0.02;

  const blanked = await (await Rig.open(page)).play(samples, 48000, 60);
  expect(lightIn(blanked)).toBeGreaterThan(0.9);
  expect(lightIn(blanked, astray)).toBeLessThan(1e-5);

  const shown = await (await Rig.open(page, { z: 0 })).play(samples, 48000, 60);
  expect(lightIn(shown, onLine)).toBeGreaterThan(0.003);
  expect(lightIn(shown, ringing)).toBeGreaterThan(0.003);
});
