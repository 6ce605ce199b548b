import { describe, expect, test } from 'vitest';
import type { Action } from '../../src/audio/transport';
import { Engine } from '../../src/engine/engine';
import { compilePatch } from '../../src/wasm/compile';
import { BLOCK } from '../../src/wasm/layout';
import { expectOneEngine, RATE, Simulation, STATEFUL } from './simulation';

function started(text: string, holder: 'page' | 'worklet'): Simulation {
  const simulation = new Simulation(text);
  simulation.run(20);
  if (holder === 'worklet') simulation.player.handOver(simulation, simulation.now);
  simulation.run(100);
  return simulation;
}

function act(simulation: Simulation, kind: Action, blocks = 100): void {
  simulation.player.send({ kind });
  simulation.run(blocks);
}

/** From the last time that the patch's clock began, the stream must be that of a new engine. */
function expectFreshStart(simulation: Simulation): void {
  const first = simulation.packets.findLastIndex(({ position }) => position === BLOCK);
  const y = simulation.stream('y').slice(first * BLOCK);
  const engine = new Engine({ sampleRate: RATE });
  engine.load(compilePatch(STATEFUL));
  expect(first).toBeGreaterThan(100);
  expect(y.length).toBeGreaterThan(50 * BLOCK);
  expect(y).toEqual([...engine.render(y.length).y]);
}

describe.each(['page', 'worklet'] as const)('with the engine in the %s', (holder) => {
  test('a pause holds the clock and all state', () => {
    const simulation = started(STATEFUL, holder);
    act(simulation, 'pause');
    const held = simulation.clock.at(-1)!;
    simulation.run(500);
    expect(simulation.clock.at(-1)).toBe(held);
    act(simulation, 'run');
    expect(simulation.clock.at(-1)).toBeGreaterThan(held + 50 * BLOCK);
    expect(Math.max(...simulation.steps())).toBeLessThan(2 * BLOCK);
    expectOneEngine(simulation);
  });

  test('a stop is dark and silent, and what follows starts afresh', () => {
    const simulation = started(`${STATEFUL}; screen(z: 0)`, holder);
    act(simulation, 'stop');
    simulation.load(STATEFUL, 'bar');
    act(simulation, 'pause');
    const { samples, position, lanes, version } = simulation.packets.at(-1)!;
    expect(new Set([...samples.x, ...samples.y, ...samples.brightness])).toEqual(new Set([0]));
    expect({ position, lanes: lanes.names, version }).toEqual({ position: 0, lanes: [], version: 2 });
    act(simulation, 'run');
    expectFreshStart(simulation);
  });

  test.each(['run', 'pause', 'stop'] as const)(
    'a restart after "%s" starts afresh, and the jump is not drawn',
    (before) => {
      const simulation = started(STATEFUL, holder);
      act(simulation, before);
      act(simulation, 'restart');
      expectFreshStart(simulation);
      expect(simulation.packets.findLast(({ position }) => position === BLOCK)!.samples.brightness[0]).toBe(
        0,
      );
    },
  );

  test('the packets tell when an edit that waits for the bar takes over', () => {
    const simulation = started('(0.5, 0)', holder);
    simulation.load('(0.25, 0)', 'bar');
    simulation.run(800);
    const { position } = simulation.packets.find(({ version }) => version === 2)!;
    expect(Math.abs(position - 2 * RATE)).toBeLessThanOrEqual(BLOCK);
  });
});

test('no order of pauses, stops and restarts clicks, however close together', () => {
  const actions = ['pause', 'stop', 'restart', 'run'] as const;
  const simulation = started('circle(50) * 0.5 + (0.5, 0)', 'worklet');
  const from = simulation.heard.length;
  for (const gap of [1, 3, 30])
    for (const first of actions)
      for (const second of actions) for (const action of [first, second]) act(simulation, action, gap);

  // The wave's own steepest step, and that of a 20 ms smoothstep from 1 to 0.
  const allowed = (0.5 * 2 * Math.PI * 50) / RATE + 1.5 / (0.02 * RATE);
  const heard = simulation.heard.slice(from);
  const steps = heard.slice(1).map((x, i) => Math.abs(x - heard[i]!));
  expect(steps.reduce((most, step) => Math.max(most, step))).toBeLessThan(allowed);
  expect(heard.filter((x) => x === 0).length).toBeGreaterThan(100 * BLOCK);
});

test.each([true, false])('a restart is kept when the sound is lost (worklet answers: %s)', (answering) => {
  const simulation = started('(t / 10, 0)', 'worklet');
  act(simulation, 'restart');
  Object.assign(simulation, { running: false, answering });
  simulation.player.takeBack(simulation.now);
  simulation.run(300);
  const x = simulation
    .stream('x')
    .slice(simulation.packets.findLastIndex(({ position }) => position === BLOCK) * BLOCK);
  expect(x.length).toBeGreaterThan(200 * BLOCK);
  expect(x.at(-1)).toBeCloseTo((x.length - 1) / RATE / 10, 6);
});

test.each([true, false])('a stop given as the sound is lost holds (worklet answers: %s)', (answering) => {
  const simulation = started('(0.5, 0)', 'worklet');
  Object.assign(simulation, { running: false, answering });
  simulation.player.takeBack(simulation.now);
  act(simulation, 'stop', 300);
  expect([simulation.stream('x').at(-1), simulation.packets.at(-1)!.position]).toEqual([0, 0]);
});
