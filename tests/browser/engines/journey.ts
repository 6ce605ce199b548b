import { expect } from '@playwright/test';
import { decodeLink, encodeLink } from '../../../src/link';
import type { Tab } from './tab';

/** `polygon` is not in the core of the language, so the compiler must load more of itself. */
const PATCH = 'size = slider(0.5, 0.2, 0.9)\npolygon(48, freq: 220) * size';
const CODE = '.monaco-editor .view-lines';
const SLIDER = '.inline-slider';

/** The meter reads the sound where it enters the device, to the nearest 4 dB. The volume begins at −18 dB. */
async function hearsCircle(tab: Tab, radius: number): Promise<void> {
  const decibels = 20 * Math.log10(radius / Math.SQRT2) - 18;
  const miss = async () => {
    const levels = await tab.evaluate(() =>
      [...document.querySelectorAll('.meter [role=meter]')].map((meter) =>
        meter.getAttribute('aria-valuenow'),
      ),
    );
    return Math.max(...[0, 1].map((side) => Math.abs(Number(levels[side]) - decibels)));
  };
  await expect.poll(miss, { message: `the sound of a circle of radius ${radius}` }).toBeLessThanOrEqual(2.2);
}

/** Open a link, Play, edit, move a slider, share and reload, judged by screenshots and by what the page says. */
export async function mainJourney(tab: Tab, site: string): Promise<void> {
  const { driver } = tab;
  await driver.goto(`${site}#${await encodeLink({ text: PATCH, files: new Map() })}`);
  await tab.showsCircle(0.5);

  await tab.play();
  await hearsCircle(tab, 0.5);

  const { x, y, width, height } = await tab.box('.view-line', PATCH.split('\n')[1]);
  await driver.press([[x + width - 30, y + height / 2]]);
  await driver.type(' / 2');
  await tab.showsCircle(0.25);
  await hearsCircle(tab, 0.25);

  const slider = await tab.box(SLIDER);
  const along = (share: number) => [slider.x + share * slider.width, slider.y + slider.height / 2] as const;
  await driver.press([0.45, 0.7, 1.2].map(along));
  await tab.showsCircle(0.45);
  await hearsCircle(tab, 0.45);

  await tab.click('button', 'Share');
  await tab.box('textarea', 'link');
  const link = await tab.evaluate(
    () => document.querySelector<HTMLTextAreaElement>('[aria-label=link]').value,
  );
  const edited = `${PATCH.replace('0.5', '0.900')} / 2`;
  expect(link.split('#')[0]).toBe(site);
  expect((await decodeLink(link.split('#')[1])).text).toBe(edited);

  await driver.reload();
  await tab.showsCircle(0.45);
  await expect.poll(() => tab.text(CODE)).toMatch(/slider\(0\.900, 0\.2, 0\.9\).*\* size \/ 2$/);
  await tab.play();
  await hearsCircle(tab, 0.45);
  expect(await tab.text('[aria-label=Problems]')).toBe('');

  // Advice is loaded by the compiler's worker only now.
  const line = await tab.box('.view-line', edited.split('\n')[1]);
  await driver.press([[line.x + line.width - 30, line.y + line.height / 2]]);
  await driver.type(' && a');
  await expect.poll(() => tab.text('[aria-label=Problems]')).toContain('Drawing both is written');
}
