import { expect } from '@playwright/test';
import type { Energy } from '../../../src/scope';
import { circle, record, TURN } from '../../scope/figures';
import { bandLimited, type Path, sum } from '../../scope/oracle';
import { ScopeDriver, test } from './driver';

const RATE = 48000;
const PLAIN = { width: 600, glow: 0, graticule: false };

/** Each pixel's place in signal units, and its light. */
const pixelsOf = ({ data, width, height, pixelsPerUnit }: Energy) =>
  Array.from(data, (light, n) => ({
    x: ((n % width) + 0.5 - width / 2) / pixelsPerUnit,
    y: (height / 2 - Math.floor(n / width) - 0.5) / pixelsPerUnit,
    light,
  })).filter(({ light }) => light > 0);

/** How far the light's mean radius strays from `radius` in the worst of 120 sectors, as a share of it. */
function outOfRound(energy: Energy, radius: number): number {
  const sectors = Array.from({ length: 120 }, () => ({ moment: 0, total: 0 }));
  for (const { x, y, light } of pixelsOf(energy)) {
    const sector = sectors[Math.floor((Math.atan2(y, x) / TURN + 1) * sectors.length) % sectors.length];
    sector.moment += light * Math.hypot(x, y);
    sector.total += light;
  }
  return Math.max(...sectors.map(({ moment, total }) => Math.abs(moment / total / radius - 1)));
}

test('a 4 kHz circle at 48 kHz is round to 0.3%, where straight lines make a dodecagon', async ({ page }) => {
  const samples = record(circle(4000), 0.02, RATE);
  const curved = outOfRound(await (await ScopeDriver.open(page, PLAIN)).play(samples, RATE, 60), 0.8);
  if (process.env.SCOPE_REPORT) console.log(`out of round by ${(100 * curved).toFixed(3)}%`);
  expect(curved).toBeLessThan(0.003);
  const straight = await (
    await ScopeDriver.open(page, { ...PLAIN, upsample: false })
  ).play(samples, RATE, 60);
  expect(outOfRound(straight, 0.8)).toBeCloseTo(1 - Math.cos(Math.PI / 12), 2);
});

test("a square's corners ring as with an ideal sinc, and the first lobe is right to 1% of a side", async ({
  page,
}) => {
  // The beam rests for 24 samples at each corner. Each axis is a square wave.
  const wave = Array.from({ length: 96 }, (_, n) => (n < 48 ? -0.5 : 0.5));
  const square: Path = (t) =>
    [0, 24].map((lead) => wave[(Math.round(t * RATE) + lead) % 96]) as [number, number];
  const focus = 0.003;
  const energy = await (
    await ScopeDriver.open(page, { ...PLAIN, focus })
  ).play(record(square, 0.03, RATE), RATE, 60);

  const ideal = (from: number): number[] =>
    Array.from({ length: 100 }, (_, n) => bandLimited(wave, from + n / 100));
  const overshoot = Math.max(...ideal(48));
  const undershoot = Math.min(...ideal(49));
  const pixels = pixelsOf(energy);
  for (const turns of [0, 1, 2, 3]) {
    const [cos, sin] = [Math.cos((turns * TURN) / 4), Math.sin((turns * TURN) / 4)];
    const side = pixels
      .map(({ x, y, light }) => ({ along: cos * x + sin * y, across: cos * y - sin * x, light }))
      .filter(({ across }) => Math.abs(across - 0.5) < 2 * focus);
    // The beam lingers where it turns back, so each lobe of the ringing ends in a bright bead.
    const bead = (from: number, to: number): number => {
      const part = side.filter(({ along }) => along > from && along < to);
      const brightest = part.reduce((best, pixel) => (pixel.light > best.light ? pixel : best));
      const near = part.filter(({ along }) => Math.abs(along - brightest.along) < focus);
      return sum(near.map(({ along, light }) => along * light)) / sum(near.map(({ light }) => light));
    };
    // The light falls as 1/√distance behind a turn, and a Gaussian moves the peak of that back by 0.765σ.
    const [outer, inner] = [bead(0.58, 0.8) + 0.765 * focus, bead(0.2, 0.455) - 0.765 * focus];
    if (process.env.SCOPE_REPORT) console.log({ outer, overshoot, inner, undershoot });
    expect.soft(Math.abs(outer - overshoot)).toBeLessThan(0.01);
    // The window of 16 taps damps each lobe more than the one before.
    expect.soft(Math.abs(inner - undershoot)).toBeLessThan(0.02);
  }
});
