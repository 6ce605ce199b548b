import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { expect, type Frame, type Locator, type Page } from '@playwright/test';
import { test as base } from '../page/playground';

/** Runs in every frame, and notes there what is costly or forbidden. */
function keepCount(): void {
  const made = {
    contexts: new Set(),
    workers: 0,
    audio: [] as AudioContext[],
    copies: 0,
    prying: [] as string[],
  };
  Object.assign(globalThis, { made });
  const watch = (owner: object, name: string, note: (result: never) => unknown): void => {
    const original = Reflect.get(owner, name);
    const noted = (result: unknown) => (note(result as never), result);
    Reflect.set(
      owner,
      name,
      new Proxy(original, {
        apply: (...call) => noted(Reflect.apply(...call)),
        construct: (...call) => noted(Reflect.construct(...call)) as object,
      }),
    );
  };
  watch(HTMLCanvasElement.prototype, 'getContext', (gl: WebGL2RenderingContext) => {
    if (gl instanceof WebGL2RenderingContext) made.contexts.add(gl);
  });
  watch(CanvasRenderingContext2D.prototype, 'drawImage', () => made.copies++);
  watch(globalThis, 'Worker', () => made.workers++);
  watch(globalThis, 'AudioContext', (context) => made.audio.push(context));
  watch(Storage.prototype, 'getItem', () => made.prying.push('getItem'));
  watch(Storage.prototype, 'setItem', () => made.prying.push('setItem'));
  watch(IDBFactory.prototype, 'open', () => made.prying.push('indexedDB'));
  if (!isSecureContext) return;
  watch(MediaDevices.prototype, 'getUserMedia', () => made.prying.push('microphone'));
  // The machine that runs the tests may have no sound card.
  navigator.mediaDevices.enumerateDevices = () =>
    Promise.resolve([{ kind: 'audiooutput' } as MediaDeviceInfo]);
}

/** Somebody else's page, on another site than Bowditch's, which sends no CORS headers. */
export class Blog {
  html = '';
  url = '';

  constructor(
    private readonly page: Page,
    private readonly site: string,
  ) {}

  async publish(body: string): Promise<void> {
    this.html = `<!doctype html><html lang="en"><meta charset="utf-8"><title>Blog</title>
      <link rel="icon" href="data:,"><script src="${this.site}bowditch-scope.js"></script><main>${body}</main>`;
    await this.page.goto(this.url);
  }

  /** The sum of an expression over the embeds' frames. */
  async total(expression: string): Promise<number> {
    const frames = this.page.frames().filter((frame: Frame) => frame.url().startsWith(this.site));
    const counts = await Promise.all(frames.map((frame) => frame.evaluate<number>(expression)));
    return counts.reduce((sum, count) => sum + count, 0);
  }
}

/** How far the trace reaches to the right of the middle, in the patch's units. */
export function reach(embed: Pick<Locator, 'locator'>): Promise<number> {
  return embed.locator('canvas[role=img]').evaluate((canvas: HTMLCanvasElement) => {
    const { width } = canvas;
    const { data } = canvas
      .getContext('2d', { alpha: false })!
      .getImageData(width >> 1, canvas.height >> 1, width >> 1, 1);
    const greens = data.filter((_, i) => i % 4 === 1);
    const peak = Math.max(...greens);
    const lit = [...greens.keys()].filter((x) => greens[x] > 0.9 * peak);
    // ±1 covers 94% of the glass.
    return peak < 100 ? NaN : (lit.reduce((sum, x) => sum + x) / lit.length + 0.5) / (0.47 * width);
  });
}

export async function expectCircle(embed: Pick<Locator, 'locator'>, radius: number): Promise<void> {
  await expect
    .poll(async () => Math.abs((await reach(embed)) - radius), { timeout: 60_000 })
    .toBeLessThan(0.03);
}

export const test = base.extend<{ blog: Blog }>({
  viewport: { width: 720, height: 600 },
  /** Any exception or error in the console, a breach of the security policy too, fails the test. */
  blog: async ({ page, site }, use) => {
    const errors: string[] = [];
    page.on('pageerror', (error) => errors.push(String(error)));
    page.on('console', (message) => message.type() === 'error' && errors.push(message.text()));
    await page.addInitScript(keepCount);
    const blog = new Blog(page, site);
    const server = createServer((_, response) =>
      response.setHeader('content-type', 'text/html').end(blog.html),
    );
    await new Promise<void>((resolve) => server.listen(0, '127.0.0.1', resolve));
    blog.url = `http://localhost:${(server.address() as AddressInfo).port}/`;
    await use(blog);
    server.close().closeAllConnections();
    expect(errors).toEqual([]);
  },
});
