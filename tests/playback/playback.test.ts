import { expect, test } from 'vitest';
import type { Action } from '../../src/audio/transport';
import { Playback } from '../../src/playback/playback';
import { compilePatch } from '../../src/wasm/compile';

const RATE = 48_000;

test.each<[state: string, before: Action[], whileCompiling: Action[]]>([
  ['running', [], []],
  ['paused', ['pause'], []],
  ['stopped', ['stop'], []],
  ['paused as it compiles', [], ['pause']],
  ['paused and resumed as it compiles', [], ['pause', 'run']],
])(
  'a patch that is opened is shown from t = 0 and at no other time, when %s',
  (_, before, whileCompiling) => {
    const playback = new Playback();
    const drawn: [x: number, y: number][] = [];
    playback.display.renderer = {
      configure: () => undefined,
      draw: () => undefined,
      feed: ({ x, y }) => drawn.push(...Array.from(x, (value, i): [number, number] => [value, y[i]])),
    };
    let time = 0;
    const runUntil = (done: () => boolean) => {
      do playback.frame((time += 10));
      while (!done());
    };
    const run = (until = time + 100) => runUntil(() => time >= until);
    const load = (text: string, version: number) =>
      playback.load({ text, program: compilePatch(text), cue: 'now', version, used: undefined });

    load('(0, 0.5)', 1);
    runUntil(() => playback.seconds.value > 0.2);
    for (const action of before) playback.act(action);
    run();
    playback.startWith(2, 'restart');
    for (const action of whileCompiling) playback.act(action);
    load('(t + 0.25, 0)', 2);
    run();
    expect(playback.motion.value).toBe(whileCompiling.at(-1) === 'pause' ? 'stopped' : 'running');
    playback.act('run');
    runUntil(() => playback.version.value === 2 && playback.seconds.value > 0.1);

    const opened = drawn.slice(drawn.findIndex(([x]) => x !== 0));
    const errors = opened.map(([x, y], n) => Math.hypot(x - 0.25 - n / RATE, y));
    expect(errors.length).toBeGreaterThan(0.09 * RATE);
    expect(Math.max(...errors)).toBeLessThan(1e-6);
  },
);
