import { afterEach, beforeEach, expect, test, vi } from 'vitest';
import { type Flow, watch } from '../../src/audio/watchdog';

beforeEach(() => {
  vi.useFakeTimers();
  vi.stubGlobal('document', new EventTarget());
});
afterEach(() => {
  vi.useRealTimers();
  vi.unstubAllGlobals();
});

function watched() {
  const resume = vi.fn(() => Promise.reject(new Error('Not allowed.')));
  const context = Object.assign(new EventTarget(), { state: 'running', currentTime: 0, resume });
  const flows: Flow[] = [];
  const lifetime = new AbortController();
  watch(context as unknown as AudioContext, lifetime.signal, (flow) => {
    if (flow !== flows.at(-1)) flows.push(flow);
  });
  const run = (seconds: number, ticking: boolean): void => {
    for (let step = 0; step < seconds * 100; step++) {
      if (ticking) context.currentTime += 0.01;
      vi.advanceTimersByTime(10);
    }
  };
  return { context, flows, lifetime, run };
}

test('a clock that stands still is noticed, though the context says that it runs', () => {
  const { flows, run } = watched();
  run(1, true);
  run(0.5, false);
  expect(flows).toEqual(['flowing']);
  run(5, false);
  run(1, true);
  expect(flows).toEqual(['flowing', 'stopped', 'stuck', 'flowing']);
});

test.each(['suspended', 'interrupted'])(
  'a context that is %s is asked to resume, again and again',
  (state) => {
    const { context, flows, run } = watched();
    run(1, true);
    context.state = state;
    context.dispatchEvent(new Event('statechange'));
    expect(flows.at(-1)).toBe('stopped');
    expect(context.resume).toHaveBeenCalledTimes(1);
    document.dispatchEvent(new Event('keydown'));
    expect(context.resume).toHaveBeenCalledTimes(2);
    run(5, false);
    expect(context.resume.mock.calls.length).toBeGreaterThan(4);
    expect(flows.at(-1)).toBe('stuck');
  },
);

test('it leaves nothing behind', () => {
  const { context, flows, lifetime, run } = watched();
  lifetime.abort();
  context.state = 'suspended';
  context.dispatchEvent(new Event('statechange'));
  document.dispatchEvent(new Event('keydown'));
  run(5, false);
  expect(flows).toEqual([]);
  expect(context.resume).not.toHaveBeenCalled();
});
