import { expect, test } from 'vitest';
import { FINE, FrameBudget } from '../../src/scope/frame-budget';

/** Runs frames on a model display, where one takes `fixed` ms and `perScreen` more for each screen filled. */
function run(
  frameBudget: FrameBudget,
  from: number,
  model: { demand: number; fixed: number; perScreen: number },
) {
  let [time, interval] = [from, 0];
  for (let frame = 0; frame < 300; frame++) {
    frameBudget.recordFrame(time);
    frameBudget.spend(model.demand, Infinity);
    frameBudget.endFrame();
    interval = model.fixed + model.perScreen * Math.min(model.demand, frameBudget.budget);
    time += interval;
  }
  return { time, interval };
}

test('a slow display draws less until its frames are on time, and recovers when the figure is simple', () => {
  const frameBudget = new FrameBudget();
  const { time, interval } = run(frameBudget, 0, { demand: 40, fixed: 15, perScreen: 10 });
  expect(interval).toBeLessThan(45);
  expect(frameBudget.tolerance).toBeGreaterThan(FINE);
  run(frameBudget, time, { demand: 1, fixed: 15, perScreen: 10 });
  expect(frameBudget.tolerance).toBe(FINE);
});

test('on a fast display the budget grows until everything is drawn', () => {
  const frameBudget = new FrameBudget();
  run(frameBudget, 0, { demand: 40, fixed: 16, perScreen: 0.01 });
  expect(frameBudget.budget).toBeGreaterThan(40);
  expect(frameBudget.tolerance).toBe(FINE);
});

test('a simple figure loses no detail when frames are late for another reason', () => {
  const frameBudget = new FrameBudget();
  run(frameBudget, 0, { demand: 1, fixed: 200, perScreen: 1 });
  expect(frameBudget.budget).toBeGreaterThan(1);
  expect(frameBudget.tolerance).toBe(FINE);
});

test('a display that is on time only with coarse curves seldom tries fine ones', () => {
  const frameBudget = new FrameBudget();
  let [time, late] = [0, 0];
  for (let frame = 0; frame < 600; frame++) {
    frameBudget.recordFrame(time);
    const fine = frameBudget.tolerance === FINE;
    frameBudget.spend(fine ? 2.5 : 2, Infinity);
    frameBudget.endFrame();
    time += fine ? 50 : 33;
    late += Number(fine);
  }
  expect(late).toBeGreaterThan(2);
  expect(late).toBeLessThan(20);
});
