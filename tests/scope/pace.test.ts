import { expect, test } from 'vitest';
import { FINE, Pace } from '../../src/scope/pace';

/** Runs frames on a model display, where one takes `fixed` ms and `perScreen` more for each screen filled. */
function run(pace: Pace, from: number, model: { demand: number; fixed: number; perScreen: number }) {
  let [time, interval] = [from, 0];
  for (let frame = 0; frame < 300; frame++) {
    pace.judge(time);
    pace.spend(model.demand, Infinity);
    pace.endFrame();
    interval = model.fixed + model.perScreen * Math.min(model.demand, pace.budget);
    time += interval;
  }
  return { time, interval };
}

test('a slow display sheds until its frames are on time, and recovers when the figure is simple', () => {
  const pace = new Pace();
  const { time, interval } = run(pace, 0, { demand: 40, fixed: 15, perScreen: 10 });
  expect(interval).toBeLessThan(45);
  expect(pace.tolerance).toBeGreaterThan(FINE);
  run(pace, time, { demand: 1, fixed: 15, perScreen: 10 });
  expect(pace.tolerance).toBe(FINE);
});

test('a fast display comes to draw everything', () => {
  const pace = new Pace();
  run(pace, 0, { demand: 40, fixed: 16, perScreen: 0.01 });
  expect(pace.budget).toBeGreaterThan(40);
  expect(pace.tolerance).toBe(FINE);
});

test('frames that are late for another reason cost a simple figure nothing', () => {
  const pace = new Pace();
  run(pace, 0, { demand: 1, fixed: 200, perScreen: 1 });
  expect(pace.budget).toBeGreaterThan(1);
  expect(pace.tolerance).toBe(FINE);
});

test('a display that is on time only with coarse curves seldom tries fine ones', () => {
  const pace = new Pace();
  let [time, late] = [0, 0];
  for (let frame = 0; frame < 600; frame++) {
    pace.judge(time);
    const fine = pace.tolerance === FINE;
    pace.spend(fine ? 2.5 : 2, Infinity);
    pace.endFrame();
    time += fine ? 50 : 33;
    late += Number(fine);
  }
  expect(late).toBeGreaterThan(2);
  expect(late).toBeLessThan(20);
});
