import { describe, expect, test } from 'vitest';
import type { Action } from '../../src/audio/transport';
import { Engine } from '../../src/engine/engine';
import { compilePatch } from '../../src/wasm/compile';
import { BLOCK } from '../../src/wasm/layout';
import { expectOneEngine, RATE, Rig, STATEFUL } from './rig';

function started(text: string, holder: 'page' | 'worklet'): Rig {
  const rig = new Rig(text);
  rig.run(20);
  if (holder === 'worklet') rig.player.handOver(rig, rig.now);
  rig.run(100);
  return rig;
}

function act(rig: Rig, kind: Action, blocks = 100): void {
  rig.player.order({ kind });
  rig.run(blocks);
}

/** From the last time that the patch's clock began, the stream must be that of a new engine. */
function expectFreshStart(rig: Rig): void {
  const first = rig.packets.findLastIndex(({ position }) => position === BLOCK);
  const y = rig.stream('y').slice(first * BLOCK);
  const engine = new Engine({ sampleRate: RATE });
  engine.load(compilePatch(STATEFUL));
  expect(first).toBeGreaterThan(100);
  expect(y.length).toBeGreaterThan(50 * BLOCK);
  expect(y).toEqual([...engine.render(y.length).y]);
}

describe.each(['page', 'worklet'] as const)('with the engine in the %s', (holder) => {
  test('a pause holds the clock and all state', () => {
    const rig = started(STATEFUL, holder);
    act(rig, 'pause');
    const held = rig.clock.at(-1)!;
    rig.run(500);
    expect(rig.clock.at(-1)).toBe(held);
    act(rig, 'run');
    expect(rig.clock.at(-1)).toBeGreaterThan(held + 50 * BLOCK);
    expect(Math.max(...rig.steps())).toBeLessThan(2 * BLOCK);
    expectOneEngine(rig);
  });

  test('a stop is dark and silent, and what follows starts afresh', () => {
    const rig = started(`${STATEFUL}; screen(z: 0)`, holder);
    act(rig, 'stop');
    rig.load(STATEFUL, 'bar');
    act(rig, 'pause');
    const { samples, position, lanes, version } = rig.packets.at(-1)!;
    expect(new Set([...samples.x, ...samples.y, ...samples.brightness])).toEqual(new Set([0]));
    expect({ position, lanes: lanes.names, version }).toEqual({ position: 0, lanes: [], version: 2 });
    act(rig, 'run');
    expectFreshStart(rig);
  });

  test.each(['run', 'pause', 'stop'] as const)(
    'a restart after "%s" starts afresh, and the jump is not drawn',
    (before) => {
      const rig = started(STATEFUL, holder);
      act(rig, before);
      act(rig, 'restart');
      expectFreshStart(rig);
      expect(rig.packets.findLast(({ position }) => position === BLOCK)!.samples.brightness[0]).toBe(0);
    },
  );

  test('the packets tell when an edit that waits for the bar takes over', () => {
    const rig = started('(0.5, 0)', holder);
    rig.load('(0.25, 0)', 'bar');
    rig.run(800);
    const { position } = rig.packets.find(({ version }) => version === 2)!;
    expect(Math.abs(position - 2 * RATE)).toBeLessThanOrEqual(BLOCK);
  });
});

test('no order of pauses, stops and restarts clicks, however close together', () => {
  const actions = ['pause', 'stop', 'restart', 'run'] as const;
  const rig = started('circle(50) * 0.5 + (0.5, 0)', 'worklet');
  const from = rig.heard.length;
  for (const gap of [1, 3, 30])
    for (const first of actions)
      for (const second of actions) for (const action of [first, second]) act(rig, action, gap);

  // The wave's own steepest step, and that of a 20 ms smoothstep from 1 to 0.
  const allowed = (0.5 * 2 * Math.PI * 50) / RATE + 1.5 / (0.02 * RATE);
  const heard = rig.heard.slice(from);
  const steps = heard.slice(1).map((x, i) => Math.abs(x - heard[i]!));
  expect(steps.reduce((most, step) => Math.max(most, step))).toBeLessThan(allowed);
  expect(heard.filter((x) => x === 0).length).toBeGreaterThan(100 * BLOCK);
});

test.each([true, false])('a restart is kept when the sound is lost (worklet answers: %s)', (answering) => {
  const rig = started('(t / 10, 0)', 'worklet');
  act(rig, 'restart');
  Object.assign(rig, { running: false, answering });
  rig.player.takeBack(rig.now);
  rig.run(300);
  const x = rig.stream('x').slice(rig.packets.findLastIndex(({ position }) => position === BLOCK) * BLOCK);
  expect(x.length).toBeGreaterThan(200 * BLOCK);
  expect(x.at(-1)).toBeCloseTo((x.length - 1) / RATE / 10, 6);
});

test.each([true, false])('a stop given as the sound is lost holds (worklet answers: %s)', (answering) => {
  const rig = started('(0.5, 0)', 'worklet');
  Object.assign(rig, { running: false, answering });
  rig.player.takeBack(rig.now);
  act(rig, 'stop', 300);
  expect([rig.stream('x').at(-1), rig.packets.at(-1)!.position]).toEqual([0, 0]);
});
