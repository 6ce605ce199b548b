import { expect, type Page } from '@playwright/test';
import { circle, crawl, dot, jumps, lissajous, record, TURN, twoCircles } from '../../scope/figures';
import { integrate, misplaced, type Path, polyline } from '../../scope/oracle';
import { ScopeDriver, type Setup } from './driver';

const TUBE = { focus: 0.004, persistence: 0.03 };
const HELD_BACK = 7;

export interface Device {
  format: string;
  without: string[];
  /** Frames a second. At 0 all is drawn in one frame, as it is before an export's first picture. */
  rates: number[];
}

interface Case extends Setup {
  path: Path;
  sampleRate: number;
  seconds?: number;
  /** Whether the samples bring a colour, which takes all four channels of the phosphor. */
  coloured?: boolean;
}

/** With upsampling, the expected picture is the curve that was sampled. Without it, it is the lines between the samples. */
export const CASES: Record<string, Case> = {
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
  'a small figure in colour at the edge of the screen': {
    path: (t) => [1.05 + 0.04 * Math.sin(TURN * 3001 * t), -0.7 + 0.03 * Math.sin(TURN * 7000 * t)],
    sampleRate: 48000,
    upsample: true,
    coloured: true,
    seconds: 0.05,
  },
  'a quiet sound, a few spots wide': {
    path: (t) => [0.008 * Math.sin(TURN * 9001 * t), 0.006 * Math.sin(TURN * 13007 * t)],
    sampleRate: 192000,
    upsample: false,
    seconds: 0.05,
  },
  'a long line that is retraced 12,000 times a second': {
    path: (t) => [0.7 * Math.sin(TURN * 6007 * t), 0.6 * Math.sin(TURN * 6007 * t)],
    sampleRate: 48000,
    upsample: false,
    seconds: 0.04,
  },
  'a large circle in colour': {
    path: circle(2003),
    sampleRate: 96000,
    upsample: false,
    coloured: true,
    seconds: 0.05,
  },
  'many faint frames on a phosphor that lasts for seconds': {
    path: circle(61, 0.6),
    sampleRate: 2400,
    upsample: false,
    persistence: 5,
    seconds: 4,
    focus: 0.02,
    width: 80,
  },
};

/** Draws a case on each device at each of its rates, and compares the light with a brute-force integral. */
export async function expectAccurate(page: Page, name: string, devices: Device[]): Promise<void> {
  const { path, sampleRate, seconds = 0.1, coloured, ...setup } = CASES[name];
  const plain = record(path, seconds, sampleRate);
  const level = (value: number): Float32Array => plain.x.map(() => value);
  const samples = coloured ? { ...plain, r: level(1), g: level(0.5), b: level(0.1) } : plain;
  const shown = seconds - (setup.upsample ? HELD_BACK / sampleRate : 0);
  const exposure = { ...TUBE, ...setup, sampleRate, seconds: shown };
  let truth: Float64Array | undefined;
  for (const { format, without, rates } of devices) {
    const driver = await ScopeDriver.open(page, { ...TUBE, glow: 0, graticule: false, ...setup, without });
    for (const fps of rates) {
      const energy = await driver.play(samples, sampleRate, fps);
      truth ??= integrate(setup.upsample ? path : polyline(samples, sampleRate), exposure, energy);
      const error = misplaced(energy.data, truth);
      const run = `${fps ? `${fps} fps` : 'one frame'}, ${format}`;
      if (process.env.SCOPE_REPORT) console.log(`${name}, ${run}: ${(100 * error).toFixed(2)}%`);
      expect.soft(error, run).toBeLessThan(0.01);
      // One very long dark sample clears the screen for the next run.
      await driver.handle.evaluate(({ scope }) => scope.feed({ x: [NaN], y: [NaN] }, 0.001));
    }
  }
}
