import { expect, test } from 'vitest';
import { FIRST_READING } from '../../src/scope/views/viewer';
import { legendOf } from '../../src/ui/scale-labels';
import { sampled, sine, watch } from '../scope/views/watch';

test('a tone’s peak stands over its frequency’s label and just under its level’s, whatever the gain', () => {
  const { traces, reading } = watch(sampled(0.4, sine(4000, 0.01)), { view: 'spectrum', gain: 10 });
  const [x, y] = traces()[0]!.reduce((top, point) => (point[1] > top[1] ? point : top));
  const placeOf = (text: string) => legendOf(reading).labels.find((label) => label.text === text)!.at;
  expect(placeOf('4k')[0]).toBeCloseTo(x, 3);
  expect(placeOf('−40')[1] - y).toBeGreaterThan(0);
  expect(placeOf('−40')[1] - y).toBeLessThan(0.05);
});

test.each([
  [{ timebase: 0.0005 }, ['500 µs/div', '0.2/div']],
  [{ timebase: Math.fround(0.001), split: true }, ['1 ms/div', '0.4/div']],
  [{ timebase: 2, gain: 4 }, ['2 s/div', '0.05/div']],
])('the time view with %o reads %j', (reading, facts) => {
  expect(legendOf({ ...FIRST_READING, view: 'time', ...reading }).facts).toEqual(facts);
});
