import { expect, test } from 'vitest';
import { KEPT_FRAMES } from '../../src/engine/streams';
import { LookAhead } from '../../src/playback/video/look-ahead';

const COUNT = 1000;

/** All that it makes before it rests. */
function drain(lookAhead: LookAhead): number[] {
  const made = [];
  for (let frame; (frame = lookAhead.next()) !== undefined;) expect(made.push(frame)).toBeLessThan(COUNT);
  return made;
}

test('it makes the frame that is wanted first, and goes on across the wrap', () => {
  const lookAhead = new LookAhead(COUNT);
  lookAhead.want(998, 0);
  expect(drain(lookAhead).slice(0, 4)).toEqual([998, 999, 0, 1]);
});

test('it turns round with the playhead, and makes no frame twice', () => {
  const lookAhead = new LookAhead(COUNT);
  lookAhead.want(0, 0);
  drain(lookAhead);
  lookAhead.want(999, 40);
  expect(drain(lookAhead).slice(0, 3)).toEqual([999, 998, 997]);
  lookAhead.want(0, 80);
  expect(drain(lookAhead)).toEqual([]);
});

test('it serves two playheads by turns, and forgets one that a jump has left', () => {
  const lookAhead = new LookAhead(COUNT);
  lookAhead.want(100, 0);
  lookAhead.want(550, 10);
  expect([1, 2, 3, 4].map(() => lookAhead.next())).toEqual([550, 100, 551, 101]);
  lookAhead.want(551, 1000);
  expect(drain(lookAhead).filter((frame) => frame < 550)).toEqual([]);
});

test('two playheads that need the same places do not keep it busy for ever', () => {
  const lookAhead = new LookAhead(COUNT);
  lookAhead.want(10, 0);
  lookAhead.want(15 + KEPT_FRAMES, 0);
  expect(drain(lookAhead)).toEqual(expect.arrayContaining([10, 15 + KEPT_FRAMES]));
});
