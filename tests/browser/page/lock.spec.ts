import { expect } from '@playwright/test';
import { ALONE } from '../chromium';
import { peak, RATE, test } from './playground';

/** X counts the samples, so each one says which it is. Y cannot be guessed from its neighbours. */
const PERIOD = 16;
/** Seconds of sound that are watched. */
const WATCHED = 10;
const NUMBERED = `(fract(t / ${PERIOD}), 0.01 * noise())`;
const numberOf = (x: number): number => Math.round(x * PERIOD * RATE);
/** Samples in a frame of a fast display. */
const FRAME = RATE / 144;
const BLOCK = 128;

test(
  'the samples drawn are the samples played, each once, as they are heard',
  ALONE,
  async ({ page, playground }) => {
    await playground.open();
    await playground.write(NUMBERED);
    await playground.settles('drawn', ({ y }) => peak({ x: y, y }), 0.01);
    const from = await page.evaluate(() => probe.drawn.x.length);
    await playground.next('drawn', 0.3);
    await playground.play();
    await playground.next('drawn', WATCHED);
    const to = await page.evaluate(() => probe.drawn.x.length);
    await playground.next('played', 0.2);
    const { drawn, played, frames } = await page.evaluate(() => ({
      drawn: probe.drawn,
      played: probe.played,
      frames: probe.frames,
    }));

    // From before Play to the end, every sample drawn follows the one before it.
    const breaks = [];
    for (let i = from; i < to; i++) {
      const step = numberOf(drawn.x[i]!) - numberOf(drawn.x[i - 1]!);
      if ((step - 1) % (PERIOD * RATE) !== 0) breaks.push({ at: i, step });
    }
    expect(breaks.slice(0, 5)).toEqual([]);

    // From the worklet's first sample on, they are the recorded ones, bit for bit.
    const firstPlayed = played.y.findIndex((y) => y !== 0);
    const handOver = drawn.x.findIndex(
      (x, i) => x === played.x[firstPlayed] && drawn.y[i] === played.y[firstPlayed],
    );
    expect(handOver).toBeGreaterThan(from + 0.3 * RATE);
    expect(to - handOver).toBeGreaterThan((WATCHED - 1) * RATE);
    const shift = firstPlayed - handOver;
    for (const axis of ['x', 'y'] as const) {
      const differs = drawn[axis]
        .slice(handOver, to)
        .findIndex((value, i) => value !== played[axis][firstPlayed + i]);
      expect(differs, `the first ${axis} that differs`).toBe(-1);
    }

    // Each frame ends on the sample that is at the speakers, give or take what no page could help on a busy
    // machine: the browser may step its clock back, or run a frame before it hands over the blocks for it.
    const toDrawn = (frame: number): number => frame - played.firstFrame - shift;
    const misses: number[] = [];
    const raw: number[] = [];
    let furthest = 0;
    for (const { drawn: end, heard, arrived } of frames) {
      furthest = Math.max(furthest, ...heard);
      if (end <= handOver || end > to) continue;
      const earliest = Math.min(toDrawn(Math.min(...heard)), handOver + arrived * BLOCK);
      misses.push(Math.max(earliest - end, end - toDrawn(furthest)));
      raw.push(Math.abs(end - toDrawn(heard[1])));
    }
    expect(misses.length).toBeGreaterThan(5 * WATCHED);
    expect(Math.max(...misses)).toBeLessThan(FRAME);

    // With no allowance made, so do nine in ten of those same frames.
    const late = raw.filter((miss) => miss >= FRAME);
    expect(late.length / raw.length).toBeLessThan(0.1);
  },
);
