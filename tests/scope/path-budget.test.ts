import { expect, test } from 'vitest';
import { PathBudget } from '../../src/scope/effects/voxels/backdrop';

test.each([150, 5000])(
  'on a device that traces %i paths a millisecond, the budget settles where frames are on time but not idle',
  (speed) => {
    const budget = new PathBudget();
    let [time, interval] = [0, 0];
    for (let frame = 0; frame < 300; frame++) {
      budget.recordFrame(time);
      time += interval = Math.max(1000 / 60, 8 + budget.paths / speed);
    }
    expect(interval).toBeGreaterThan(20);
    expect(interval).toBeLessThan(46);
  },
);
