import { expect, type Locator, type Page } from '@playwright/test';
import { test as base } from '../base';
import { installProbe, type Stereo } from './probe';

export const RATE = 48_000;

/** Marks a test that looks at the screen's pixels from its start. */
export const PAINTED = { tag: '@painted' };

/** Software WebGL is half the cost of a page. This drops the calls that fill pixels, and has the probe blank the beam. */
export function stopPainting(): void {
  Object.assign(globalThis, { unpainted: true });
  for (const name of ['clear', 'drawArrays', 'drawElements']) {
    const paint = WebGL2RenderingContext.prototype[name];
    WebGL2RenderingContext.prototype[name] = function (...call) {
      if (!globalThis.unpainted) paint.apply(this, call);
    };
  }
}

/** Each frame is a round of messages between the browser's processes. Until it is painted, a page gets about 20 a second. */
function spaceFrames(): void {
  const request = requestAnimationFrame;
  const waiting = new Map<number, FrameRequestCallback>();
  let count = 0;
  let requested = false;
  const frame = (time: number): void => {
    requested = false;
    for (const [id, callback] of Array.from(waiting)) if (waiting.delete(id)) callback(time);
  };
  globalThis.cancelAnimationFrame = (id) => void waiting.delete(id);
  globalThis.requestAnimationFrame = (callback) => {
    if (!requested && globalThis.unpainted) setTimeout(() => request(frame), 35);
    else if (!requested) request(frame);
    requested = true;
    waiting.set(++count, callback);
    return count;
  };
}

type Tap = 'drawn' | 'played' | 'speakers';

/** The page as a visitor uses it, and what the probe has seen of it. */
export class Playground {
  readonly problems: Locator;
  readonly soundStatus: Locator;
  readonly lines: Locator;

  constructor(
    private readonly page: Page,
    private readonly url: string,
  ) {
    this.problems = page.getByRole('status', { name: 'Problems' });
    this.soundStatus = page.getByRole('status', { name: 'Sound status' });
    this.lines = page.locator('.monaco-editor .view-line');
  }

  async open(): Promise<void> {
    await this.page.goto(this.url, { waitUntil: 'domcontentloaded' });
  }

  button(name: string): Locator {
    return this.page.getByRole('button', { name, exact: true });
  }

  async play(): Promise<void> {
    await this.button('Play').click();
    await expect(this.button('Mute')).toBeVisible();
  }

  async choose(example: string): Promise<void> {
    await this.button('Gallery').click();
    await this.button(example).click();
    await this.button('Gallery').click();
  }

  async selectAll(): Promise<void> {
    await this.lines.first().click();
    await this.page.keyboard.press('ControlOrMeta+a');
  }

  /** Pastes `text` in the place of the patch. Were it typed, the editor would close its brackets. */
  async write(text: string): Promise<void> {
    await this.selectAll();
    await this.page.evaluate((text) => navigator.clipboard.writeText(text), text);
    await this.page.keyboard.press(text ? 'ControlOrMeta+v' : 'Delete');
  }

  /** Waits for samples that have not passed yet, and returns them. */
  async next(tap: Tap, seconds = 0.1): Promise<Stereo> {
    const json = await this.page.evaluate(
      async ([tap, count]) => {
        const from = probe[tap].x.length;
        while (probe[tap].x.length < from + count) await new Promise((wake) => setTimeout(wake, 20));
        const [x, y] = [probe[tap].x, probe[tap].y].map((lane) => [...lane.subarray(from, from + count)]);
        return JSON.stringify({ x, y });
      },
      [tap, seconds * RATE] as const,
    );
    return JSON.parse(json) as Stereo;
  }

  /** Waits until `measure` of fresh samples is `expected`, to so many decimal places. */
  async settles(tap: Tap, measure: (samples: Stereo) => number, expected: number, places = 3): Promise<void> {
    await expect
      .poll(async () => measure(await this.next(tap)), { intervals: [0] })
      .toBeCloseTo(expected, places);
  }

  /** For a test that looks at pixels only from here on. */
  async startPainting(): Promise<void> {
    await this.page.evaluate('delete globalThis.unpainted');
  }

  /** The share of the screen's pixels that are bright, in a screenshot. */
  async litShare(): Promise<number> {
    expect(await this.page.evaluate('globalThis.unpainted'), 'The test must be PAINTED.').toBeUndefined();
    const png = await this.page
      .getByRole('img', { name: 'oscilloscope' })
      .screenshot({ style: '.screen > :not(canvas) { display: none }' });
    return this.page.evaluate(async (base64) => {
      const image = await createImageBitmap(
        new Blob([Uint8Array.from(atob(base64), (c) => c.charCodeAt(0))]),
      );
      const context = new OffscreenCanvas(image.width, image.height).getContext('2d')!;
      context.drawImage(image, 0, 0);
      const { data } = context.getImageData(0, 0, image.width, image.height);
      return data.filter((level, i) => i % 4 === 1 && level > 100).length / (data.length / 4);
    }, png.toString('base64'));
  }
}

export const peak = ({ x }: Stereo): number => x.reduce((most, value) => Math.max(most, Math.abs(value)), 0);
export const mean = ({ x }: Stereo): number => x.reduce((sum, value) => sum + value) / x.length;

export const test = base.extend<{ playground: Playground }>({
  // Software WebGL pays for every pixel.
  viewport: { width: 720, height: 300 },
  permissions: ['clipboard-read', 'clipboard-write'],
  /** Any exception or error in the console, a breach of the security policy too, fails the test. */
  playground: async ({ page, site }, use, { tags }) => {
    const errors: string[] = [];
    page.on('pageerror', (error) => errors.push(String(error)));
    page.on('console', (message) => message.type() === 'error' && errors.push(message.text()));
    if (!tags.includes(PAINTED.tag))
      for (const script of [stopPainting, spaceFrames]) await page.addInitScript(script);
    await page.addInitScript(installProbe);
    await use(new Playground(page, site));
    expect(errors).toEqual([]);
  },
});
