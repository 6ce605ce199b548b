import type { JSHandle, Page } from '@playwright/test';
import type { Energy, Samples, Scope, ScopeOptions } from '../../../src/scope';
import { test as base } from '../base';

/** The extensions that a device lacks if it can blend and filter only half floats, and if it can also draw on nothing else. */
export const HALF_FLOAT = ['EXT_float_blend', 'OES_texture_float_linear'];
export const ONLY_HALF_FLOAT = [...HALF_FLOAT, 'EXT_color_buffer_float'];

export interface Setup extends ScopeOptions {
  width?: number;
  height?: number;
  /** WebGL extensions to hide from the scope. */
  without?: string[];
  /** The address of the module that exports `Scope`. */
  module?: string;
}

/** A scope in a page, driven from the test. */
export class ScopeDriver {
  constructor(readonly handle: JSHandle<{ scope: Scope; canvas: HTMLCanvasElement }>) {}

  static async open(page: Page, setup: Setup = {}): Promise<ScopeDriver> {
    const handle = await page.evaluateHandle(async (setup) => {
      const { width = 400, height = width, without = [], module = '/dist/lib/scope.js', ...options } = setup;
      const canvas = Object.assign(document.createElement('canvas'), { width, height });
      const getExtension = WebGL2RenderingContext.prototype.getExtension;
      WebGL2RenderingContext.prototype.getExtension = function (name: string) {
        return without.includes(name) ? null : getExtension.call(this, name);
      };
      const { Scope } = await import(module);
      return { scope: new Scope(canvas, options) as Scope, canvas };
    }, setup);
    return new ScopeDriver(handle);
  }

  /** Feeds and draws the samples as a live display would at `fps`, or all at once if that is 0, and reads the light. */
  play(samples: Samples, sampleRate: number, fps = 0): Promise<Energy> {
    return this.handle.evaluate(
      ({ scope }, { samples, sampleRate, fps }) => {
        const step = fps ? sampleRate / fps : samples.x.length;
        for (let start = 0; start < samples.x.length; start += step) {
          const [from, to] = [Math.round(start), Math.round(start + step)];
          const cut = Object.entries(samples).map(([name, values]) => [name, values.slice(from, to)]);
          scope.feed(Object.fromEntries(cut), sampleRate);
          scope.draw(fps ? (1000 * start) / sampleRate : undefined);
        }
        return scope.readEnergy();
      },
      { samples, sampleRate, fps },
    );
  }

  energy(): Promise<Energy> {
    return this.handle.evaluate(({ scope }) => scope.readEnergy());
  }

  /** The colour that the canvas shows at each point, given in signal units. */
  colours(points: [number, number][], options: ScopeOptions = {}): Promise<number[][]> {
    return this.handle.evaluate(
      ({ scope, canvas }, { points, options }) => {
        const { width, height, pixelsPerUnit } = scope.readEnergy();
        const copy = new OffscreenCanvas(width, height).getContext('2d', { willReadFrequently: true })!;
        scope.configure(options);
        scope.draw();
        copy.drawImage(canvas, 0, 0);
        return points.map(([x, y]) => {
          const pixel = copy.getImageData(
            width / 2 + x * pixelsPerUnit,
            height / 2 - y * pixelsPerUnit,
            1,
            1,
          );
          return [...pixel.data.slice(0, 3)];
        });
      },
      { points, options },
    );
  }
}

/** Gives each test an empty page, on a server of its own that serves the sources. A page error fails it. */
export const test = base.extend({
  page: async ({ page, sources }, use) => {
    const faults: string[] = [];
    page.on('pageerror', (error) => faults.push(error.message));
    page.on('console', (message) => {
      if (/INVALID_|OUT_OF_MEMORY/.test(message.text())) faults.push(message.text());
    });
    await page.goto(`${sources}empty`);
    await use(page);
    base.expect(faults).toEqual([]);
  },
});
