import { expect, type Locator, type Page } from '@playwright/test';
import { unzipSync } from 'fflate';
import { readFile } from 'node:fs/promises';
import { test as base, newVisitor } from '../base';

/** A tenth of a second of silence: 8 kHz, 8 bits, one channel. */
export const WAV = Buffer.concat([
  Buffer.from(
    '524946464403000057415645666d74201000000001000100401f0000401f0000010008006461746120030000',
    'hex',
  ),
  Buffer.alloc(800, 128),
]);

/** One tab of the playground, as someone who keeps their work in it uses it. */
export class Tab {
  readonly panel: Locator;
  readonly outcome: Locator;
  readonly trouble: Locator;
  readonly saved: Locator;
  readonly toast: Locator;
  readonly name: Locator;

  constructor(readonly page: Page) {
    this.panel = page.getByRole('dialog', { name: 'Your patches' });
    this.outcome = page.getByRole('status', { name: 'Outcome' });
    this.trouble = page.getByRole('alert', { name: 'Storage' });
    this.toast = page.getByRole('status', { name: 'Library' });
    this.name = page.getByRole('status', { name: 'Open patch' });
    this.saved = page.getByRole('list', { name: 'Saved patches' }).locator('b');
  }

  button(name: string): Locator {
    return this.page.getByRole('button', { name, exact: true });
  }

  /** Waits for the editor to show a text, before Monaco has loaded or after. */
  async shows(text: string | RegExp): Promise<void> {
    await expect(this.page.locator('.plain-code code, .code-editor .view-lines').first()).toHaveText(text);
  }

  async focus(): Promise<void> {
    await this.page.bringToFront();
    await this.page
      .locator('.code-editor .view-line')
      .first()
      .click({ position: { x: 2, y: 4 } });
  }

  /** Types over the whole text. */
  async type(text: string): Promise<void> {
    await this.focus();
    await this.page.keyboard.press('ControlOrMeta+a');
    await this.page.keyboard.press('Delete');
    await this.page.keyboard.type(text);
  }

  async append(text: string): Promise<void> {
    await this.focus();
    await this.page.keyboard.press('ControlOrMeta+End');
    await this.page.keyboard.type(text);
  }

  async browse(): Promise<void> {
    if (!(await this.panel.isVisible())) await this.button('Your patches').click();
  }

  async save(name: string): Promise<void> {
    await this.browse();
    await this.panel.getByRole('textbox', { name: 'Name', exact: true }).fill(name);
    await this.page.keyboard.press('Enter');
  }

  /** Saves, waits for that, and closes the library. */
  async saveAs(name: string): Promise<void> {
    await this.save(name);
    await expect(this.outcome).toHaveText(`Saved “${name}”.`);
    await this.panel.getByRole('button', { name: 'Close' }).click();
  }

  async open(name: string): Promise<void> {
    await this.browse();
    await this.saved.getByText(name, { exact: true }).click();
    await expect(this.name).toHaveText(name);
  }

  /** What is in the zip file that the library downloads, by path. */
  async download(): Promise<Record<string, Buffer>> {
    await this.browse();
    const [download] = await Promise.all([
      this.page.waitForEvent('download'),
      this.button('Download .zip').click(),
    ]);
    const entries = Object.entries(unzipSync(await readFile(await download.path())));
    await this.panel.getByRole('button', { name: 'Close' }).click();
    return Object.fromEntries(entries.map(([path, bytes]) => [path, Buffer.from(bytes)]));
  }

  /** Opens the history, and returns the excerpts in it, newest first. */
  async history(): Promise<Locator> {
    await this.browse();
    await this.button('History').click();
    return this.page.getByRole('list', { name: 'History' }).locator('code');
  }

  async remembers(...texts: string[]): Promise<void> {
    const excerpts = await this.history();
    await expect.poll(() => excerpts.allTextContents()).toEqual(expect.arrayContaining(texts));
    await this.button('Close').click();
  }

  async drop(files: Record<string, Uint8Array | string>): Promise<void> {
    const dataTransfer = await this.page.evaluateHandle(
      (files) => {
        const data = new DataTransfer();
        for (const [name, base64] of files)
          data.items.add(new File([Uint8Array.from(atob(base64), (c) => c.charCodeAt(0))], name));
        return data;
      },
      Object.entries(files).map(([name, bytes]) => [name, Buffer.from(bytes).toString('base64')]),
    );
    await this.page.locator('.page').dispatchEvent('drop', { dataTransfer });
  }

  /** Drops a real file or folder, as from the desktop. */
  async dropFromDisk(path: string): Promise<void> {
    const input = await this.page.context().newCDPSession(this.page);
    const data = { items: [], files: [path], dragOperationsMask: 1 };
    for (const type of ['dragEnter', 'dragOver', 'drop'] as const)
      await input.send('Input.dispatchDragEvent', { type, x: 300, y: 200, data });
  }

  async share(): Promise<Locator> {
    const panel = this.page.getByRole('region', { name: 'Share' });
    if (!(await panel.isVisible())) await this.button('Share').click();
    await expect(panel).toBeVisible();
    return panel;
  }

  /** Waits for the patch to have these files, in the bundle that it downloads as. */
  async hasFiles(files: Record<string, number[]>): Promise<void> {
    const panel = await this.share();
    await expect(panel.getByRole('listitem')).toHaveCount(Object.keys(files).length);
    const [download] = await Promise.all([
      this.page.waitForEvent('download'),
      this.button('Download bundle').click(),
    ]);
    const entries = Object.entries(unzipSync(await readFile(await download.path())));
    expect(Object.fromEntries(entries.slice(1).map(([path, bytes]) => [path, [...bytes]]))).toEqual(files);
    await this.button('Close').click();
  }

  /** The records of one store, read with none of the product's code. */
  records(store: string): Promise<{ text: string; time: number; kind?: string }[]> {
    return this.page.evaluate(async (store) => {
      const result = <T>(request: IDBRequest<T>): Promise<T> =>
        new Promise((resolve) => (request.onsuccess = () => resolve(request.result)));
      const database = await result(indexedDB.open('bowditch'));
      const records = await result(database.transaction(store).objectStore(store).getAll());
      database.close();
      return records;
    }, store);
  }
}

/** Software WebGL is most of the cost of a tab, and storage has no part in the picture. */
function withoutWebGl(): void {
  const { getContext } = HTMLCanvasElement.prototype;
  HTMLCanvasElement.prototype.getContext = function (
    this: HTMLCanvasElement,
    kind: string,
    options?: unknown,
  ) {
    return kind === 'webgl2' ? null : getContext.call(this, kind, options);
  } as typeof getContext;
}

interface Fixtures {
  /** Opens a tab on the static site, or on another address. `prepare` runs in it before the page does. */
  newTab(options?: { url?: string; prepare?: () => void }): Promise<Tab>;
}

export const test = base.extend<Fixtures>({
  viewport: { width: 900, height: 560 },
  context: newVisitor,
  /** An exception or a breach of the security policy, in any tab, fails the test. */
  newTab: async ({ context, site }, use) => {
    const errors: string[] = [];
    context.on('weberror', (error) => errors.push(String(error.error())));
    context.on(
      'console',
      (message) => /Content Security/.test(message.text()) && errors.push(message.text()),
    );
    await context.addInitScript(withoutWebGl);
    await use(async ({ url = site, prepare } = {}) => {
      const page = await context.newPage();
      if (prepare) await page.addInitScript(prepare);
      await page.goto(url);
      return new Tab(page);
    });
    expect(errors).toEqual([]);
  },
});
