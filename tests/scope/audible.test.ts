import { expect, test } from 'vitest';
import { audibleFrame } from '../../src/scope/audible';

const RATE = 48_000;
const CHROME =
  'Mozilla/5.0 (X11; Linux x86_64) AppleWebKit/537.36 (KHTML, like Gecko) Chrome/156.0.0.0 Safari/537.36';
const firefox = (system) => `Mozilla/5.0 (${system}; rv:153.0) Gecko/20100101 Firefox/153.0`;

const SAFARI =
  'Mozilla/5.0 (iPhone; CPU iPhone OS 18_4 like Mac OS X) AppleWebKit/605.1.15 (KHTML, like Gecko) Version/18.4 Mobile/15E148 Safari/604.1';

/** The frame that is heard, for an animation frame that begins now. */
const heard = (context, time, browser = CHROME) => audibleFrame(context, time, browser, time);

const clock = (state, contextTime, performanceTime) => ({
  sampleRate: RATE,
  currentTime: 2.1,
  outputLatency: 0.08,
  state,
  getOutputTimestamp: () => ({ contextTime, performanceTime }),
});

test('the audible frame is extrapolated from the output timestamp', () => {
  expect(heard(clock('running', 2, 5000), 5010)).toBe(96_480);
});

test('a timestamp that Safari has divided by the sample rate is corrected', () => {
  expect(heard(clock('running', 2 / RATE, 5000), 5010)).toBe(96_480);
});

test('the audible frame is never ahead of what has been rendered', () => {
  expect(heard(clock('running', 2, 5000), 5500)).toBe(100_800);
});

test('the audible frame is 0 before the device starts, and stands still while the context is suspended', () => {
  expect(heard({ ...clock('running', 0, 0), currentTime: 0.03, outputLatency: 0.04 }, 5010)).toBe(0);
  expect(heard(clock('suspended', 2, 5000), 5010)).toBe(100_800);
});

test('the latency that Safari leaves out of its timestamp is added back', () => {
  const context = { ...clock('running', 2.097, 5008), outputLatency: 0.2 };
  expect(heard(context, 5010, SAFARI)).toBe(Math.round((2.097 + 0.002 - 0.2) * RATE));
  expect(heard({ ...context, outputLatency: undefined }, 5010, SAFARI)).toBe(Math.round(2.099 * RATE));
});

test('an animation frame that began a while ago gets the sound of that moment', () => {
  expect(audibleFrame(clock('running', 2, 5000), 4950, CHROME, 5010)).toBe(1.95 * RATE);
  expect(audibleFrame(clock('running', NaN, NaN), 4950, CHROME, 5010)).toBe((2.1 - 0.08 - 0.06) * RATE);
});

/** A context that began at 5 s on the page's clock, whose sound is heard 40 ms after it is rendered. */
test.each([
  ['is the present plus the context’s time, as in WebKitGTK', (time, now) => [time, now + 1000 * time]],
  ['stays at zero', () => [0, 0]],
  ['is not a number', () => [NaN, NaN]],
  ['is missing', () => []],
  ['is infinite', (_, now) => [-Infinity, now]],
  ['is in milliseconds', (time, now) => [1000 * time, now]],
  ['is on the calendar’s clock', (time, now) => [time, 1.8e12 + now]],
  ['is a minute behind', (time, now) => [time - 60, now]],
])('the audible frame is still right when the timestamp %s', (_, stamp) => {
  for (const currentTime of [0.1, 0.2, 0.5, 1, 30, 4000]) {
    const now = 5000 + 1000 * currentTime;
    const [contextTime, performanceTime] = stamp(currentTime, now);
    const timing = { currentTime, baseLatency: 0.01, outputLatency: 0.03 };
    const context = { ...clock('running', contextTime, performanceTime), ...timing };
    expect(heard(context, now, SAFARI) / RATE).toBeCloseTo(currentTime - 0.04, 4);
  }
});

test('a timestamp that is stuck is followed for no more than a tenth of a second', () => {
  expect(heard(clock('running', 1.91, 5010), 5010)).toBe(2.02 * RATE);
});

test.each([NaN, -1, 1e6])('a latency of %d is ignored', (outputLatency) => {
  for (const browser of [SAFARI, firefox('Macintosh')])
    expect(heard({ ...clock('running', 2.1, 5010), outputLatency }, 5010, browser)).toBe(100_800);
});

test('an offline context is heard as it is rendered', () => {
  for (const browser of [CHROME, firefox('X11; Linux x86_64')])
    expect(heard({ sampleRate: RATE, currentTime: 2, state: 'running' }, 5010, browser)).toBe(96_000);
});

test('the latency that Firefox takes off both halves of its timestamp is added back', () => {
  const context = { ...clock('running', 2.1 - 0.2, 5010 - 200), outputLatency: 0.2 };
  expect(heard(context, 5010, firefox('Windows NT 10.0; Win64; x64'))).toBe(91_200);
});

test('Firefox on Linux is never asked for its latency, which can freeze it', () => {
  const freeze = () => expect.unreachable();
  const context = { ...clock('running', 0, 0), getOutputTimestamp: freeze };
  Object.defineProperty(context, 'outputLatency', { get: freeze });
  expect(heard(context, 5010, firefox('X11; Linux x86_64'))).toBe(99_600);
});
