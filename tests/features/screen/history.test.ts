import { expect, test } from 'vitest';
import { HistoryKeeper } from '../../../src/features/screen/history';
import { FIRST_READING } from '../../../src/scope/views/viewer';

const RATE = 1000;

/** Feeds tenths of a second, for so long at each persistence. Returns the seconds that are kept. */
function keptAfter(...spans: [persistence: number, seconds: number][]): number {
  const keeper = new HistoryKeeper({
    configure() {},
    feed() {},
    draw() {},
    seek() {},
    reading: FIRST_READING,
  });
  const x = new Float32Array(RATE / 10);
  for (const [persistence, seconds] of spans) {
    keeper.configure({ persistence });
    for (let i = 0; i < 10 * seconds; i++) keeper.feed({ x, y: x }, RATE);
  }
  return keeper.history.chunks.length / 10;
}

test.each([
  [0.001, 2],
  [0.1, 10],
  [5, 30],
])('with a persistence of %d s, the last %d s are kept', (persistence, seconds) => {
  expect(keptAfter([persistence, 60])).toBeCloseTo(seconds, 0);
});

test('a moment of short persistence does not throw away a long one’s light', () => {
  expect(keptAfter([5, 20], [0.02, 0.1])).toBe(20.1);
});
