// What the beam draws on a page that is served exactly as shipped.
import { expect, type Page } from '@playwright/test';
import { litSegments, mismatch, type Segment } from '../../segments';

/** Runs in the page. Gives it `nextSamples(count)`: those that its worklet makes from now on. */
export function watchBeam(): void {
  const takers = new Set<(samples: object) => void>();
  globalThis.AudioWorkletNode = class extends AudioWorkletNode {
    constructor(context: BaseAudioContext, name: string, options?: AudioWorkletNodeOptions) {
      super(context, name, options);
      this.port.addEventListener('message', ({ data }) => {
        if (data?.kind === 'packet') for (const take of takers) take(data.samples);
      });
    }
  };
  const nextSamples = (count: number) =>
    new Promise((resolve) => {
      const lanes = { x: [], y: [], brightness: [] };
      takers.add(function take(samples) {
        for (const [name, lane] of Object.entries(lanes)) lane.push(...samples[name]);
        if (lanes.x.length < count) return;
        takers.delete(take);
        resolve(JSON.stringify(lanes));
      });
    });
  Object.assign(globalThis, { nextSamples });
  // The machine that runs the tests may have no sound card.
  navigator.mediaDevices.enumerateDevices = () =>
    Promise.resolve([{ kind: 'audiooutput' } as MediaDeviceInfo]);
}

/** The lit strokes of the next tenth of a second. The sound must be on. */
export const litOn = async (page: Page): Promise<Segment[]> =>
  litSegments(JSON.parse(await page.evaluate('nextSamples(4900)')));

/** Waits for the page to draw a figure, to 0.01, and gives how far from it the beam is. */
export async function expectDrawn(page: Page, figure: Segment[]): Promise<number> {
  let apart = Infinity;
  await expect.poll(async () => (apart = mismatch(await litOn(page), figure))).toBeLessThan(0.01);
  return apart;
}
