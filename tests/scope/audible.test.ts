import { expect, test } from 'vitest';
import { audibleFrame } from '../../src/scope/audible';

const RATE = 48_000;
const CHROME =
  'Mozilla/5.0 (X11; Linux x86_64) AppleWebKit/537.36 (KHTML, like Gecko) Chrome/156.0.0.0 Safari/537.36';
const firefox = (system) => `Mozilla/5.0 (${system}; rv:153.0) Gecko/20100101 Firefox/153.0`;

const clock = (state, contextTime, performanceTime) => ({
  sampleRate: RATE,
  currentTime: 2.1,
  state,
  getOutputTimestamp: () => ({ contextTime, performanceTime }),
});

test('runs on from the output timestamp', () => {
  expect(audibleFrame(clock('running', 2, 5000), 5010, CHROME)).toBe(96_480);
});

test('reads a timestamp that Safari has divided by the sample rate', () => {
  expect(audibleFrame(clock('running', 2 / RATE, 5000), 5010, CHROME)).toBe(96_480);
});

test('is never ahead of what has been rendered', () => {
  expect(audibleFrame(clock('running', 2, 5000), 9000, CHROME)).toBe(100_800);
});

test('is 0 before the device starts, and stands still while suspended', () => {
  expect(audibleFrame(clock('running', 0, 0), 5010, CHROME)).toBe(0);
  expect(audibleFrame(clock('suspended', 2, 5000), 5010, CHROME)).toBe(100_800);
});

test('an offline context is heard as it is rendered', () => {
  for (const browser of [CHROME, firefox('X11; Linux x86_64')])
    expect(audibleFrame({ sampleRate: RATE, currentTime: 2, state: 'running' }, 5010, browser)).toBe(96_000);
});

test('waits for the latency that Firefox takes off both halves of its timestamp', () => {
  const context = { ...clock('running', 2.1 - 0.2, 5010 - 200), outputLatency: 0.2 };
  expect(audibleFrame(context, 5010, firefox('Windows NT 10.0; Win64; x64'))).toBe(91_200);
});

test('never asks Firefox on Linux for its latency, which can freeze it', () => {
  const freeze = () => expect.unreachable();
  const context = { ...clock('running', 0, 0), getOutputTimestamp: freeze };
  Object.defineProperty(context, 'outputLatency', { get: freeze });
  expect(audibleFrame(context, 5010, firefox('X11; Linux x86_64'))).toBe(99_600);
});
