import type { Locator, Page } from '@playwright/test';

export const PHONE = { width: 360, height: 740 };

/** A row of the bench's readings. */
export const reading = (within: Page | Locator, name: string): Locator =>
  within.locator(`.bench-readings [data-name="${name}"] dd`);

/** The middle of the bench's white dot, in units of the signal, on a screen with no margins. */
export function dotIn(page: Page): Promise<number[]> {
  return page.locator('.bench canvas').evaluate(async (canvas: HTMLCanvasElement) => {
    for (let frame = 0; frame < 2; frame++) await new Promise(requestAnimationFrame);
    const { data, width } = canvas.getContext('2d')!.getImageData(0, 0, canvas.width, canvas.height);
    const white = (i: number) => data[4 * i] === 255 && data[4 * i + 3] === 255;
    // Keeps the pixels that have white all round them, which leaves out the thin arrow.
    const inner = [...Array(data.length / 4).keys()].filter((i) =>
      [0, 3, -3, 3 * width, -3 * width].every((by) => white(i + by)),
    );
    const mean = (values: number[]) => values.reduce((sum, value) => sum + value, 0) / values.length + 0.5;
    const [left, top] = [mean(inner.map((i) => i % width)), mean(inner.map((i) => Math.floor(i / width)))];
    return [(left - width / 2) / (0.47 * width), (width / 2 - top) / (0.47 * width)];
  });
}
