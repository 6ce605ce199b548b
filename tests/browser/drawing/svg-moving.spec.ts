// What svg(time:) draws, against what Chromium paints of the same file when it is paused at that time.
import { readFileSync } from 'node:fs';
import { expect, type Page } from '@playwright/test';
import fc from 'fast-check';
import { decode } from 'fast-png';
import { compile, createEngine } from '../../../dist/lib/index.js';
import { litSegments, type Place, type Segment, strays } from '../../segments';
import { test } from '../base';
import { CSS, DASHES, FLAG, pageOf, PROGRAMS, THIN, TIMING, TRANSFORMS, VALUES } from './svg-moving-cases';

/** Pixels on a page's longer side. */
const SIDE = 400;
/** This is 1% of a fitted page, whose size is 2. */
const TOLERANCE = 0.02;
const LIGHT_TOLERANCE = 0.06;
/** Each file is compared at this many times. The first and the step are shares of its seconds, and miss the round numbers where things switch. */
const [MOMENTS, FIRST, STEP] = [5, 0.0713, 0.2164];
/** Samples in a cycle. */
const CYCLE = 2400;

const BESIDE = [
  [1, 0],
  [-1, 0],
  [0, 1],
  [0, -1],
];

interface Moving {
  name: string;
  file: string;
  seconds: number;
}

/** For each time, the places at the edge of what is painted, and the red, green, blue and opacity of any flat paint near a place. */
async function painted(page: Page, file: string, times: number[]) {
  const [width, height] = await page.evaluate(
    ([file, times, side]) => {
      const parsed = new DOMParser().parseFromString(file, 'image/svg+xml')
        .documentElement as unknown as SVGSVGElement;
      const { width, height } = parsed.viewBox.baseVal;
      const size = [width, height].map((each) => (each * side) / Math.max(width, height));
      document.body.replaceChildren();
      document.body.style.margin = '0';
      times.forEach((_, i) => {
        // A shadow tree keeps each copy's ids and styles apart.
        const holder = document.body.appendChild(document.createElement('div'));
        holder.style.cssText = `position:absolute;left:${i * side}px`;
        const svg = holder
          .attachShadow({ mode: 'open' })
          .appendChild(parsed.cloneNode(true) as SVGSVGElement);
        Object.assign(svg.style, { display: 'block', width: `${size[0]}px`, height: `${size[1]}px` });
        svg.pauseAnimations();
      });
      return size;
    },
    [file, times, SIDE] as const,
  );
  await page.evaluate(async (times) => {
    await new Promise(requestAnimationFrame);
    times.forEach((time, i) => {
      const root = document.body.children[i].shadowRoot;
      root.querySelector('svg').setCurrentTime(time);
      for (const animation of root.getAnimations()) {
        if (animation.playState === 'paused') continue;
        animation.pause();
        animation.currentTime = 1000 * time;
      }
    });
  }, times);
  const { data, channels } = decode(await page.screenshot({ omitBackground: true }));
  expect(channels).toBe(4);
  return times.map((_, i) => {
    const at = (x: number, y: number) => 4 * (y * SIDE * MOMENTS + i * SIDE + x);
    const inked = (x: number, y: number) =>
      x >= 0 && x < width && y >= 0 && y < height && data[at(x, y) + 3] > 50;
    const edge: Segment[] = [];
    for (let y = 0; y < height; y++)
      for (let x = 0; x < width; x++) {
        if (!inked(x, y) || BESIDE.every(([p, q]) => inked(x + p, y + q))) continue;
        const place = [(2 * x + 1 - width) / SIDE, (height - 2 * y - 1) / SIDE];
        edge.push([place, place]);
      }
    const paintNear = ([across, up]: Place) =>
      BESIDE.map(([p, q]) => [
        Math.floor((across * SIDE + width) / 2) + 4 * p,
        Math.floor((height - up * SIDE) / 2) + 4 * q,
      ])
        .filter(([x, y]) =>
          BESIDE.every(([p, q]) => inked(x + p, y + q) && data[at(x + p, y + q) + 3] === data[at(x, y) + 3]),
        )
        .map(([x, y]) => [...data.subarray(at(x, y), at(x, y) + 4)]);
    return { edge, paintNear };
  });
}

/** Converts a colour as the manual says: to full brightness, with grey as white, and then dimmed by its opacity. */
function lightOf([red, green, blue, opacity]: number[]) {
  const [most, least] = [Math.max(red, green, blue), Math.min(red, green, blue)];
  return [red, green, blue].map((value) => ((most - least < 25.5 ? 1 : value / most) * opacity) / 255);
}

const encoded = (light: number) => (light < 0.0031308 ? 12.92 * light : 1.055 * light ** (1 / 2.4) - 0.055);

async function faultsIn(page: Page, { name, file, seconds }: Moving) {
  // Each time lasts for three cycles, and the second is looked at.
  const time = `${seconds} * (${FIRST} + ${STEP} * floor(t * freq / 3))`;
  const program = await compile(`freq = ${48_000 / CYCLE}; svg("f", time: ${time}, fit: "page")`, {
    files: { f: Buffer.from(file) },
  });
  const engine = createEngine({ sampleRate: 48_000, fit: false });
  engine.load(program);
  const times = Array.from({ length: MOMENTS }, (_, i) => seconds * (FIRST + STEP * i));
  const faults = program.warnings.map(({ message }) => message);
  (await painted(page, file, times)).forEach(({ edge, paintNear }, moment) => {
    engine.render(CYCLE);
    const samples = engine.render(CYCLE + 2);
    const { x, y, brightness, r, g, b } = samples;
    const ours = litSegments(samples);
    const apart = Math.max(strays(ours, edge, 2 * TOLERANCE), strays(edge, ours, 2 * TOLERANCE));
    if (apart >= TOLERANCE) faults.push(`At ${times[moment]} s the lines are ${apart} apart.`);
    for (let i = 1; i < CYCLE; i += 97) {
      const light = [r, g, b].map((channel) => encoded((channel?.[i] ?? 1) * brightness[i]));
      const paints = brightness.subarray(i - 1, i + 2).includes(0)
        ? []
        : paintNear([x[i], y[i]]).map(lightOf);
      if (
        paints.length > 0 &&
        !paints.some((paint) => paint.every((value, k) => Math.abs(value - light[k]) < LIGHT_TOLERANCE))
      )
        faults.push(`At ${times[moment]} s the light is ${light}, not ${paints[0]}.`);
    }
    engine.render(CYCLE - 2);
  });
  return faults.slice(0, 1).map((fault) => `${name}: ${fault}`);
}

const between = (min: number, max: number) => fc.integer({ min, max });
const tenths = (min: number, max: number) => between(min, max).map((count) => count / 10);
const SMIL_TIMING = fc
  .tuple(
    tenths(-9, 9),
    tenths(8, 20),
    fc.constantFrom('1', '1.5', '2'),
    fc.constantFrom('freeze', 'remove'),
    fc.constantFrom('linear', 'discrete', 'spline'),
  )
  .map(
    ([begin, dur, count, fill, mode]) =>
      `begin="${begin}s" dur="${dur}s" repeatCount="${count}" fill="${fill}" calcMode="${mode}" keyTimes="0;.4;1" keySplines=".5 0 .5 1;0 .3 .7 1"`,
  );
const SMIL_STEP = fc
  .tuple(
    fc.constantFrom('translate', 'rotate', 'skewX'),
    fc.array(between(-25, 25), { minLength: 3, maxLength: 3 }),
    fc.constantFrom('sum', 'replace'),
    SMIL_TIMING,
  )
  .map(
    ([type, values, additive, timing]) =>
      `<animateTransform attributeName="transform" type="${type}" values="${values.join(';')}" additive="${additive}" ${timing}/>`,
  );
const CSS_TRANSFORM = fc
  .array(
    fc.oneof(
      fc.tuple(between(-12, 12), between(-12, 12)).map(([x, y]) => `translate(${x}px,${y}%)`),
      between(-200, 200).map((angle) => `rotate(${angle}deg)`),
      fc.tuple(tenths(7, 14), tenths(7, 14)).map(([x, y]) => `scale(${x},${y})`),
      between(-25, 25).map((angle) => `skewX(${angle}deg)`),
    ),
    { maxLength: 3 },
  )
  .map((steps) => steps.join(' ') || 'none');
const CSS_TIMING = fc
  .tuple(
    tenths(8, 20),
    tenths(-9, 9),
    fc.constantFrom('ease', 'linear', 'steps(3)', 'ease-in-out'),
    fc.constantFrom('1', '1.5', '3'),
    fc.constantFrom('normal', 'reverse', 'alternate', 'alternate-reverse'),
    fc.constantFrom('none', 'both', 'forwards'),
  )
  .map(([duration, delay, ...words]) => `${duration}s ${delay}s ${words.join(' ')}`);

/** SMIL turns a group, and CSS a shape in it. The `set` makes the file last. */
const RANDOM = fc
  .sample(
    fc.noBias(
      fc.tuple(
        fc.array(SMIL_STEP, { maxLength: 3 }),
        CSS_TRANSFORM,
        CSS_TRANSFORM,
        CSS_TRANSFORM,
        CSS_TIMING,
      ),
    ),
    { seed: 22, numRuns: Number(process.env.FUZZ ?? 12) },
  )
  .map(([smil, first, middle, last, timing]) => {
    const style = `@keyframes k{0%{transform:${first}}35%{transform:${middle}}to{transform:${last}}}path{animation:k ${timing}}`;
    const inside = `<style>${style}</style><g transform="translate(50 50)"><g>${smil.join('')}<path d="${FLAG}" ${THIN}/></g></g><set attributeName="opacity" to="1" dur="3s"/>`;
    return { name: inside, file: pageOf(inside), seconds: 3 };
  });

/** Its lines are made thin. The times miss the ends of its letters' dashes, which are too short to paint a pixel. */
const emblem = readFileSync('examples/emblem.svg', 'utf8').replace('stroke-width="1.5"', 'stroke-width=".7"');
const GALLERY = [{ name: 'emblem', file: emblem, seconds: 7.6 }];

for (const [kind, files] of Object.entries({
  VALUES,
  TIMING,
  TRANSFORMS,
  DASHES,
  CSS,
  PROGRAMS,
  GALLERY,
  RANDOM,
})) {
  test(`SVG moves as it does in Chromium: ${kind.toLowerCase()}`, async ({ page }) => {
    await page.setViewportSize({ width: MOMENTS * SIDE, height: SIDE });
    const faults = [];
    for (const moving of files) faults.push(...(await faultsIn(page, moving)));
    expect(faults).toEqual([]);
  });
}
