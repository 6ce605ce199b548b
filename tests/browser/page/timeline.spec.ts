import { readFileSync } from 'node:fs';
import { expect, type Page } from '@playwright/test';
import { compile, createEngine } from '../../../dist/lib/index.js';
import { encodeLink } from '../../../src/link';
import { violationsIn } from '../axe';
import { boxOf, drag, middleOf, pull, shownText, swipe } from '../controls/pointer';
import { type Playground, RATE, test } from './playground';

/** An echo and a moving phase run through all of it, so no formula of the time gives a sample. A bar is a second. */
const PIECE = `bpm = 240
intro = circle(200 + 50 * lfo(0.3)) * 3
verse = star()
outro = heart(150 + 20 * lfo(1))
dry = arrange([intro, verse, outro], [30, 1, 30])
dry + feedback(p => 0.2 * dry.x + 0.9 * delay(p, 70ms)) * (1, 0)`;

const SHORT = `a = circle()
b = star() * keys(bar, [0, 2, 4], [1, 0.5, 1])
arrange([a, b, a * 0.5], 4)`;

async function playedThrough(text: string, seconds: number): Promise<Buffer> {
  const engine = createEngine({ sampleRate: RATE });
  engine.load(await compile(text));
  return Buffer.from(engine.render(seconds * RATE).x.buffer);
}

/** The sample of a performance at which some samples come, bit for bit, or −1. */
function placeIn(whole: Buffer, samples: number[]): number {
  const byte = whole.indexOf(Buffer.from(Float32Array.from(samples).buffer));
  return byte < 0 ? -1 : byte / 4;
}

const timelineOf = (page: Page) => page.getByRole('region', { name: 'Timeline' });
const grip = (page: Page, name: string) => page.getByRole('slider', { name, exact: true });

async function open(playground: Playground, page: Page, text: string, size = { width: 900, height: 420 }) {
  await page.setViewportSize(size);
  await playground.open();
  await expect(playground.lines.first()).toBeVisible();
  await expect(timelineOf(page)).toHaveCount(0);
  await playground.write(text);
  await expect(timelineOf(page)).toBeVisible();
}

for (const [sound, tap] of [
  ['off', 'drawn'],
  ['on', 'played'],
] as const)
  test(`with the sound ${sound}, a seek and a loop give the samples of playing through`, async ({
    page,
    playground,
  }) => {
    const whole = await playedThrough(PIECE, 61);
    await open(playground, page, PIECE);
    if (sound === 'on') await playground.play();
    await playground.button('outro').press('Enter');
    await expect(playground.button('outro')).toHaveAttribute('aria-current', 'true');
    await expect(timelineOf(page)).toHaveAttribute('aria-busy', 'false');
    await expect
      .poll(async () => placeIn(whole, (await playground.next(tap, 0.3)).x))
      .toBeGreaterThan(31 * RATE);

    await playground.button('Loop section').click();
    await playground.button('verse').press('Enter');
    await expect(playground.button('verse')).toHaveAttribute('aria-current', 'true');
    await expect(timelineOf(page)).toHaveAttribute('aria-busy', 'false');
    // All of the section but the fade at its start, twice, and exactly a bar apart.
    const pass = whole.subarray(4 * (30 * RATE + 240), 4 * 31 * RATE);
    await expect
      .poll(async () => {
        const heard = Buffer.from(Float32Array.from((await playground.next(tap, 3)).x).buffer);
        const first = heard.indexOf(pass);
        return (heard.indexOf(pass, first + 4) - first) / 4;
      })
      .toBe(RATE);
  });

test('a loop follows its section through an edit, and the piece ends and starts again', async ({
  page,
  playground,
}) => {
  const text = (bars: number) =>
    `bpm = 960\na = circle()\nb = star()\narrange([a, b], [${bars}, 1]) + (0.1, 0)`;
  const playhead = grip(page, 'Playhead');
  await open(playground, page, text(400));
  await playground.button('Pause').click();
  await playground.button('b').press('Enter');
  await expect(page.getByText('Paused at t = 100.00 s')).toBeVisible();
  await playground.button('Loop section').click();
  await playground.button('Resume').click();
  await playground.write(text(200));
  await expect(playhead).toHaveAttribute('aria-valuenow', '201');
  const { x } = await playground.next('drawn', 1.5);
  expect(x.slice(-RATE / 4).some((sample) => sample < 0)).toBe(true);

  await playground.button('Loop section').click();
  await expect(page.getByText('Stopped')).toBeVisible();
  await expect(playhead).toHaveAttribute('aria-valuenow', '201');
  await playground.button('Play').click();
  await expect(playground.button('a')).toHaveAttribute('aria-current', 'true');
});

test('a drag writes the text, is one step to undo, and Escape takes it back', async ({
  page,
  playground,
}) => {
  await open(playground, page, SHORT);
  await playground.button('Stop').click();
  expect(await violationsIn(page, '.timeline')).toEqual([]);
  const bar = (await boxOf(grip(page, 'Playhead'))).width / 12;
  const from = await middleOf(grip(page, 'End of b'));
  const to = (bars: number) => ({ x: from.x + bars * bar, y: from.y });
  const shown = expect.poll(() => shownText(page));

  await pull(page, from, to(-2.1));
  await shown.toContain('[4, 2, 4]');
  await page.keyboard.press('Escape');
  await page.mouse.up();
  await shown.toContain('0.5], 4)');
  await expect(grip(page, 'End of b')).toHaveAttribute('aria-valuetext', '4 bars');

  await drag(page, from, to(3.2));
  await expect(grip(page, 'End of b')).toHaveAttribute('aria-valuetext', '7 bars');
  await page.keyboard.press('ControlOrMeta+z');
  await shown.toContain('0.5], 4)');

  await grip(page, 'Key 2 of b').press('Alt+ArrowRight');
  await shown.toContain('[0, 2.25, 4]');

  await playground.lines.first().click();
  await page.keyboard.press('ControlOrMeta+Home');
  await page.keyboard.type('nothing\n');
  await expect(playground.problems).toContainText('nothing');
  await grip(page, 'End of a').press('ArrowLeft');
  await grip(page, 'End of a').press('ArrowLeft');
  await shown.toContain('[2, 4, 4]');

  await playground.write(SHORT.replace('], 4)', '], 2 * 2)'));
  await expect(grip(page, 'End of a')).toHaveAttribute('aria-readonly', 'true');
  await grip(page, 'End of a').press('ArrowLeft');
  await expect(page.locator('.toast')).toContainText('"2 * 2" is worked out');
});

test('on a phone, 32 sections at a moving tempo leave the screen large, and work by touch', async ({
  page,
  playground,
}) => {
  const text = `bpm = 240 + 20 * lfo(0.1)\narrange(map(1..32, k => circle() * k / 32), 4)`;
  await open(playground, page, text, { width: 390, height: 780 });
  const [screen, timeline, transport] = await Promise.all(
    [page.locator('.screen'), timelineOf(page), page.locator('.transport')].map(boxOf),
  );
  expect(screen.width).toBeGreaterThan(350);
  expect(timeline.y).toBeGreaterThan(screen.y + screen.height);
  expect(transport.y).toBeGreaterThan(timeline.y + timeline.height);
  expect(transport.y + transport.height).toBeLessThanOrEqual(780);
  expect(await violationsIn(page, '.timeline')).toEqual([]);

  await playground.button('Pause').click();
  await playground.button('Section 9').click();
  await expect(playground.button('Section 9')).toHaveAttribute('aria-current', 'true');
  await grip(page, 'Playhead').press('PageDown');
  await expect(grip(page, 'Playhead')).toHaveAttribute('aria-valuenow', '37');
  const from = await middleOf(grip(page, 'End of Section 9'));
  await swipe(page, from, { x: from.x + (await boxOf(grip(page, 'Playhead'))).width / 32, y: from.y });
  await expect(grip(page, 'End of Section 9')).toHaveAttribute('aria-valuetext', '8 bars');

  await playground.button('Performance mode').click();
  await expect(timelineOf(page)).toHaveCount(0);
  await playground.button('Timeline').click();
  await expect(timelineOf(page)).toBeVisible();
});

test('the playhead goes with a looped section that typing moves', async ({ page, playground }) => {
  // A bar is four minutes, so the playhead gets nowhere by playing.
  const text = 'bpm = 1\nparts = [circle(), star(), heart(), square()]\narrange(parts, [2, 2, 2, 2])';
  const playhead = grip(page, 'Playhead');
  await open(playground, page, text);
  await playground.button('heart').press('Enter');
  await playground.button('Loop section').click();
  await expect(playhead).toHaveAttribute('aria-valuenow', '5');

  await playground.lines.first().click();
  await page.keyboard.press('ControlOrMeta+End');
  for (const _ of ', 2, 2, 2])') await page.keyboard.press('ArrowLeft');
  for (const [typed, bar] of [
    ['8', '11'],
    ['1', '4'],
  ]) {
    await page.keyboard.press('Backspace');
    await page.keyboard.type(typed);
    await expect(playhead).toHaveAttribute('aria-valuenow', bar);
    await expect(playground.button('heart')).toHaveClass(/looped/);
  }

  // On the way to 0.5 the section has no length.
  const loop = playground.button('Loop section');
  await playground.write(text.replace('2, 2])', '0, 2])'));
  await expect(loop).toHaveAttribute('aria-pressed', 'false');
  await playground.write(text.replace('2, 2])', '0.5, 2])'));
  await expect(playground.button('heart')).toHaveClass(/looped/);
  await expect(playhead).toHaveAttribute('aria-valuenow', '5');

  await playground.button('Stop').click();
  await grip(page, 'End of circle').press('ArrowRight');
  await expect(grip(page, 'End of circle')).toHaveAttribute('aria-valuetext', '3 bars');
  await expect(page.getByText('Stopped')).toBeVisible();

  await page.reload();
  await expect(loop).toHaveAttribute('aria-pressed', 'false');
  await expect(playhead).toHaveAttribute('aria-valuenow', '1');
});

test('an arrange in another file is named, looped and dragged there', async ({ page, playground, site }) => {
  const kit = 'rise = circle()\r\nfall = star()\r\nsong = arrange([rise, fall], [30, 20])';
  const files = new Map([['kit.xy', Buffer.from(kit)]]);
  await page.setViewportSize({ width: 900, height: 420 });
  await page.goto(`${site}#${await encodeLink({ text: 'use("kit.xy")\nsong', files })}`);
  await playground.button('fall').press('Enter');
  await playground.button('Loop section').click();
  await expect(playground.button('fall')).toHaveAttribute('aria-current', 'true');
  const from = await middleOf(grip(page, 'End of rise'));
  await drag(page, from, { x: from.x + (await boxOf(grip(page, 'Playhead'))).width / 5, y: from.y });
  await expect(grip(page, 'End of rise')).toHaveAttribute('aria-valuetext', '40 bars');
  await expect(playground.button('fall')).toHaveAttribute('aria-current', 'true');
  expect(await shownText(page)).not.toContain('40');
  await page.getByRole('tab', { name: 'kit.xy' }).click();
  await expect.poll(() => shownText(page)).toContain('[40, 20]');
  await grip(page, 'End of rise').press('ControlOrMeta+z');
  await expect.poll(() => shownText(page)).toContain('[30, 20]');
});

test.describe('on a touch screen', () => {
  test.use({ hasTouch: true });

  for (const name of ['spores', 'coin-op'])
    test(`all the timeline of ${name} is in view, with clear names and large targets`, async ({
      page,
      playground,
    }) => {
      await open(playground, page, readFileSync(`examples/${name}.xy`, 'utf8'));
      await playground.button('Stop').click();
      for (const width of [1280, 390]) {
        await page.setViewportSize({ width, height: 800 });
        const hidden = () =>
          page
            .locator('.timeline-scroller')
            .evaluate((each) => [each.scrollWidth - each.clientWidth, each.scrollHeight - each.clientHeight]);
        await expect.poll(hidden).toEqual([0, 0]);
        expect((await boxOf(page.locator('.screen'))).width).toBeGreaterThan(330);
        expect((await boxOf(page.locator('.code'))).height).toBeGreaterThan(120);
        const boxes = async (selector: string) =>
          Promise.all((await page.locator(selector).all()).map(boxOf));
        const [keys, names] = [await boxes('.timeline-key'), await boxes('.timeline-name')];
        expect(Math.min(keys.length, names.length)).toBeGreaterThan(1);
        for (const key of keys) {
          expect(Math.min(key.width, key.height)).toBeGreaterThan(23.99);
          // A diamond takes the lowest 11 pixels of its target.
          const [top, bottom] = [key.y + key.height - 11, key.y + key.height];
          expect(names.filter(({ y, height }) => y < bottom - 0.01 && y + height > top + 0.01)).toEqual([]);
        }
      }
    });
});
