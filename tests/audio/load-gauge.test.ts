import { expect, test } from 'vitest';
import { type Load, LoadGauge } from '../../src/audio/load-gauge';

/** Milliseconds. */
const BLOCK_TIME = 128 / 48;

/** The readings over so many seconds, with each block timed in whole milliseconds, as in the worklet. */
function readings(
  seconds: number,
  costAt: (now: number, block: number) => number,
  versionAt: (now: number) => number = () => 1,
): Load[] {
  const loads: Load[] = [];
  const gauge = new LoadGauge(48_000, (load) => loads.push(load));
  for (let now = 0, block = 0; now < seconds * 1000; block++) {
    const cost = costAt(now, block);
    gauge.count({ version: versionAt(now), cost: Math.floor(now + cost) - Math.floor(now) });
    now += Math.max(cost, BLOCK_TIME) + 0.0137;
  }
  return loads;
}

const verdicts = (loads: Load[]) => new Set(loads.map(({ verdict }) => verdict));

test.each([0.05, 0.5, 0.9])('a load of %d is read off a stopwatch too coarse for one block', (share) => {
  const loads = readings(10, () => share * BLOCK_TIME);
  expect(loads.reduce((sum, load) => sum + load.share, 0) / loads.length).toBeCloseTo(share, 2);
  expect(verdicts(loads)).not.toContain('overloaded');
});

test.each([1.1, 3, 20])('a load of %d is given up on within five seconds', (share) => {
  expect(verdicts(readings(5, () => share * BLOCK_TIME))).toContain('overloaded');
});

test('a slow start is forgiven', () => {
  const loads = readings(20, (now) => (now < 3000 ? 4 : 0.8) * BLOCK_TIME);
  expect(verdicts(loads)).toEqual(new Set(['behind', 'keeping-up']));
});

test('a busy machine shows on the meter, and is not blamed on the patch', () => {
  const loads = readings(20, (_, block) => (block % 2 === 0 ? 30 : 1));
  expect(loads.at(-1)!.share).toBeGreaterThan(1);
  expect(verdicts(loads)).toEqual(new Set(['keeping-up']));
});

test('each version has a slow start of its own', () => {
  const loads = readings(
    20,
    () => 3 * BLOCK_TIME,
    (now) => Math.floor(now / 3000),
  );
  expect(verdicts(loads)).toEqual(new Set(['behind']));
});
