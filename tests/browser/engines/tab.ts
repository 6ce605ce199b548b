import { expect } from '@playwright/test';
import { decode } from 'fast-png';

export type Point = readonly [x: number, y: number];

/** What Chromium, WebKit and Firefox can each be made to do. Input is the system's own, so the page trusts it. */
export interface Driver {
  goto(url: string): Promise<unknown>;
  reload(): Promise<unknown>;
  /** The value of an expression, or of its promise. It must survive JSON. */
  run(expression: string): Promise<unknown>;
  /** Presses at the first point, and lets go at the last. */
  press(path: readonly Point[]): Promise<void>;
  type(text: string): Promise<void>;
  chooseFile(selector: string, path: string): Promise<void>;
  screenshot(): Promise<Uint8Array>;
  /** The page's errors so far. */
  errors(): Promise<readonly string[]>;
  close(): Promise<void>;
}

/** `Driver.press`, for the mouse of Playwright or Puppeteer. */
export async function pressAlong(mouse, [first, ...rest]: readonly Point[]): Promise<void> {
  await mouse.move(...first);
  await mouse.down();
  for (const point of rest) await mouse.move(...point);
  await mouse.up();
}

export const WINDOW = { width: 900, height: 560 };

/** The share of the screen's shorter side that is one unit. */
const UNIT = 0.47;

/** Words and buttons over the screen are grey. */
const isGreen = (red: number, green: number): boolean => green > 120 && green > red + 40;

/** A page as its visitor sees it, in any browser. Nothing is put into the page. */
export class Tab {
  constructor(readonly driver: Driver) {}

  evaluate<Result>(work: (...values: never[]) => Result, ...values: unknown[]): Promise<Awaited<Result>> {
    return this.driver.run(`(${work})(...${JSON.stringify(values)})`) as Promise<Awaited<Result>>;
  }

  /** The text of the first element that matches, or null. */
  text(selector: string): Promise<string | null> {
    return this.evaluate(
      (selector: string) => document.querySelector(selector)?.textContent.replaceAll('\xa0', ' ') ?? null,
      selector,
    );
  }

  /** Waits for an element to show, with that label or text if a name is given, and scrolls to it. */
  async box(selector: string, name?: string): Promise<DOMRect> {
    const find = (selector: string, name: string | null) => {
      const element = [...document.querySelectorAll(selector)].find(
        (each) =>
          each.getBoundingClientRect().width > 0 &&
          (name === null ||
            (each.getAttribute('aria-label') ?? each.textContent).replaceAll('\xa0', ' ').trim() === name),
      );
      if (!element?.closest('.monaco-editor'))
        element?.scrollIntoView({ block: 'nearest', behavior: 'instant' });
      return element?.getBoundingClientRect().toJSON() ?? null;
    };
    let box: DOMRect;
    await expect
      .poll(async () => (box = await this.evaluate(find, selector, name)), { message: name ?? selector })
      .not.toBeNull();
    return box;
  }

  async click(selector: string, name?: string): Promise<void> {
    const { x, y, width, height } = await this.box(selector, name);
    await this.driver.press([[x + width / 2, y + height / 2]]);
  }

  async play(): Promise<void> {
    await this.click('button', 'Play');
    await this.box('button', 'Mute');
  }

  /** The pixels of a screenshot whose colour passes a test, in the patch's units. */
  async pointsOf(isLit: (...rgb: number[]) => boolean, selector = '.screen canvas'): Promise<Point[]> {
    const { x, y, width, height } = await this.box(selector);
    const { data, width: across, channels } = decode(await this.driver.screenshot());
    const density = await this.evaluate(() => devicePixelRatio);
    const unit = UNIT * Math.min(width, height);
    const points: Point[] = [];
    for (let down = Math.ceil(y); down < Math.floor(y + height); down++) {
      for (let right = Math.ceil(x); right < Math.floor(x + width); right++) {
        const at = channels * (Math.floor(down * density) * across + Math.floor(right * density));
        if (isLit(data[at], data[at + 1], data[at + 2]))
          points.push([(right + 0.5 - x - width / 2) / unit, (y + height / 2 - down - 0.5) / unit]);
      }
    }
    return points;
  }

  /** Waits for the picture to be a whole circle about the centre, and nothing else. */
  async showsCircle(radius: number, selector?: string): Promise<void> {
    const look = async () => {
      const points = await this.pointsOf(isGreen, selector);
      const on = points.filter((point) => Math.abs(Math.hypot(...point) - radius) < 0.04);
      const twelfths = new Set(on.map(([x, y]) => Math.floor((6 * Math.atan2(y, x)) / Math.PI + 12) % 12));
      return { twelfths: twelfths.size, alone: on.length > 0.9 * points.length };
    };
    await expect
      .poll(look, { message: `a circle of radius ${radius}` })
      .toEqual({ twelfths: 12, alone: true });
  }
}
