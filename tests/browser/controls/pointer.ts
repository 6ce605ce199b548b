import type { Locator, Page } from '@playwright/test';

export interface Point {
  readonly x: number;
  readonly y: number;
}

/** Monaco may replace a line's nodes between their being found and measured. */
export async function boxOf(target: Locator) {
  await target.waitFor();
  let box = await target.boundingBox();
  while (!box) box = await target.boundingBox();
  return box;
}

export async function middleOf(target: Locator): Promise<Point> {
  const { x, y, width, height } = await boxOf(target);
  return { x: x + width / 2, y: y + height / 2 };
}

/** A place on a slider's track, from 0 to 1. */
export async function onTrack(slider: Locator, position: number): Promise<Point> {
  const { x, y, width, height } = await boxOf(slider.locator('div'));
  return { x: x + position * width, y: y + height / 2 };
}

/** Presses at one point and moves to another. The button stays down. */
export async function pull(page: Page, from: Point, to: Point): Promise<void> {
  await page.mouse.move(from.x, from.y);
  await page.mouse.down();
  await page.mouse.move(to.x, to.y, { steps: 3 });
}

export async function drag(page: Page, from: Point, to: Point): Promise<void> {
  await pull(page, from, to);
  await page.mouse.up();
}

/** Playwright can only tap, so a swipe goes through the browser's own protocol. */
export async function swipe(page: Page, from: Point, to: Point): Promise<void> {
  const session = await page.context().newCDPSession(page);
  const halfway = { x: (from.x + to.x) / 2, y: (from.y + to.y) / 2 };
  await session.send('Input.dispatchTouchEvent', { type: 'touchStart', touchPoints: [from] });
  for (const point of [halfway, to])
    await session.send('Input.dispatchTouchEvent', { type: 'touchMove', touchPoints: [point] });
  await session.send('Input.dispatchTouchEvent', { type: 'touchEnd', touchPoints: [] });
}

/** The lines in view, without the gaps that the sliders stand in. */
export function shownText(page: Page): Promise<string> {
  return page.locator('.code-editor .view-line').evaluateAll((lines) =>
    lines
      .sort((first, second) => first.getBoundingClientRect().top - second.getBoundingClientRect().top)
      .map((line) => [...line.querySelectorAll('span > span:not(.inline-slider-gap)')])
      .map((spans) => spans.map((span) => span.textContent.replaceAll('\u00a0', ' ')).join(''))
      .join('\n'),
  );
}

/** Where a point of the signal is drawn: −1 to 1 covers 94% of the screen. */
export async function onScreen(page: Page, x: number, y: number): Promise<Point> {
  const box = await boxOf(page.getByRole('img', { name: 'oscilloscope' }));
  const unit = (0.94 * Math.min(box.width, box.height)) / 2;
  return { x: box.x + box.width / 2 + x * unit, y: box.y + box.height / 2 - y * unit };
}
