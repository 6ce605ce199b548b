import { expect } from '@playwright/test';
import { bowditch } from '../cli/bowditch';
import { test } from './base';

const PATCH = 'circle(100) * 0.5 |> brightness(0.5) |> color(1, 0.5, 0)';
const RATE = 44_100;
const place = (wave: (angle: number) => number) => (i: number) => 0.5 * wave((2 * Math.PI * 100 * i) / RATE);
const XY = [place(Math.cos), place(Math.sin)];
const LAYOUTS = { xy: XY, xyz: [...XY, () => 0.5], xyrgb: [...XY, () => 0.5, () => 0.25, () => 0] };

for (const [layout, formulas] of Object.entries(LAYOUTS)) {
  test(`a browser reads what the command writes as ${layout}, at every depth`, async ({ page }) => {
    for (const bits of [16, 24, 32]) {
      const options = `-o - --seconds 0.01 --rate ${RATE} --channels ${layout} --bits ${bits}`;
      const { bytes } = bowditch(['render', '-e', PATCH, ...options.split(' ')]);
      const channels = await page.evaluate(
        async ([file, rate]) => {
          const sound = await new OfflineAudioContext(1, 1, rate).decodeAudioData(
            Uint8Array.from(file).buffer,
          );
          return Array.from({ length: sound.numberOfChannels }, (_, i) => [...sound.getChannelData(i)]);
        },
        [[...bytes], RATE] as const,
      );
      expect(bytes.readUInt32LE(4)).toBe(bytes.length - 8);
      expect(channels.map(({ length }) => length)).toEqual(formulas.map(() => 441));
      const errors = channels.flatMap((samples, channel) =>
        samples.map((sample, i) => Math.abs(sample - formulas[channel](i))),
      );
      expect(Math.max(...errors)).toBeLessThan(bits === 16 ? 2 ** -15 : 1e-6);
    }
  });
}
