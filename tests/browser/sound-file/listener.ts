import { expect, type Locator, type Page } from '@playwright/test';
import type { DecoderReply } from '../../../src/features/sound-file/reader';
import { test as base } from '../page/playground';

declare global {
  /** The worker that reads the latest file. */
  var reader: Worker;
  /** While it is set the page gets no animation frames, as in a hidden tab. */
  var unseen: boolean;
}

function watchReaders(): void {
  globalThis.Worker = class extends Worker {
    constructor(url: string | URL, options?: WorkerOptions) {
      super(url, options);
      if (String(url).includes('reader.worker')) globalThis.reader = this;
    }
  };
  const request = requestAnimationFrame;
  globalThis.requestAnimationFrame = (callback) =>
    request((time) => (globalThis.unseen ? requestAnimationFrame(callback) : callback(time)));
}

/** Someone who plays sound files on the page. */
export class Listener {
  readonly bar: Locator;
  readonly position: Locator;
  readonly refusal: Locator;

  constructor(private readonly page: Page) {
    this.bar = page.getByRole('region', { name: 'Sound file' });
    this.position = page.getByRole('slider', { name: 'Position' });
    this.refusal = page.getByRole('alert').filter({ hasText: /\w/ });
  }

  /** The Sound panel must be open. */
  async choose(name: string, buffer: Buffer): Promise<void> {
    await this.page.getByLabel('Sound file to play').setInputFiles({ name, buffer, mimeType: '' });
  }

  async play(name: string, buffer: Buffer): Promise<void> {
    await this.choose(name, buffer);
    await this.bar.or(this.refusal).getByText(name, { exact: true }).waitFor();
    expect(await this.refusal.allTextContents()).toEqual([]);
  }

  async seconds(): Promise<number> {
    return Number(await this.position.inputValue());
  }

  /** Every channel of the file that is playing, from the page's own reader, sooner than it would play. */
  async samples(count: number): Promise<Float32Array[]> {
    const lanes = await this.page.evaluate(async (count) => {
      const id = -1;
      const lanes = await new Promise<Float32Array[]>((resolve, reject) => {
        reader.addEventListener('message', ({ data }: MessageEvent<DecoderReply>) => {
          if (data.kind === 'read' && data.id === id) resolve(data.samples);
          if (data.kind === 'failed') reject(new Error(data.message));
        });
        reader.postMessage({ kind: 'read', id, start: 0, count });
      });
      // As text they cross from the browser a hundred times faster than as numbers.
      return lanes.map(({ buffer }) => new TextDecoder().decode(hex(new Uint8Array(buffer))));

      function hex(bytes: Uint8Array): Uint8Array {
        const digits = new Uint8Array(2 * bytes.length);
        for (let i = 0; i < digits.length; i++)
          digits[i] = '0123456789abcdef'.charCodeAt((bytes[i >> 1]! >> (i & 1 ? 0 : 4)) & 15);
        return digits;
      }
    }, count);
    return lanes.map((text) => new Float32Array(new Uint8Array(Buffer.from(text, 'hex')).buffer));
  }
}

export const test = base.extend<{ listener: Listener }>({
  // Upright and with a panel open, the screen is small and the controls all fit.
  viewport: { width: 400, height: 860 },
  listener: async ({ page, playground }, use) => {
    await page.addInitScript(watchReaders);
    await playground.open();
    await playground.button('Sound').click();
    await use(new Listener(page));
  },
});
