import { describe, expect, test } from 'vitest';
import { INPUT_DELAY, Player } from '../../src/audio/player';
import { compilePatch } from '../../src/wasm/compile';
import { BLOCK } from '../../src/wasm/layout';
import { expectOneEngine, LATENCY, RATE, Simulation, STATEFUL } from './simulation';

describe('with no sound', () => {
  test('the wall clock runs the engine', () => {
    const simulation = new Simulation(STATEFUL);
    expect([100, 200, 210].map((now) => simulation.player.advance(now))).toEqual([4800, 9600, 10_080]);
    expectOneEngine(simulation);
  });

  test('an hour in a hidden tab is not rendered afterwards', () => {
    const simulation = new Simulation(STATEFUL);
    expect(simulation.player.advance(3_600_000)).toBeLessThan(RATE);
    expectOneEngine(simulation);
  });

  test.each([NaN, 1e12, -1e12])('the clock goes on after a frame whose time is %d', (wild) => {
    const { player } = new Simulation(STATEFUL);
    const [, , before, after] = [100, wild, 200, 300].map((now) => player.advance(now));
    expect(after - before).toBe(RATE / 10);
  });

  test('a patch that is too heavy slows the clock, and leaves the page its time', () => {
    const simulation = new Simulation(STATEFUL);
    simulation.tick = 2;
    const heard = simulation.player.advance(250);
    expect(simulation.work).toBeLessThan(40);
    expect(heard).toBe(simulation.packets.length * BLOCK);
    expect(heard).toBeGreaterThan(0);
    expectOneEngine(simulation);
  });

  test('the clock waits for the first program', () => {
    const player = new Player(RATE, () => expect.unreachable());
    expect([0, 100].map((now) => player.advance(now))).toEqual([0, 0]);
  });
});

describe('turning the sound on', () => {
  test('changes no sample, and the clock neither waits nor jumps', () => {
    const simulation = new Simulation(STATEFUL);
    simulation.run(50);
    expect(simulation.player.handOver(simulation, simulation.now)).toBe(true);
    simulation.run(200);
    expectOneEngine(simulation);
    expect(simulation.played.length).toBeGreaterThan(180 * BLOCK);
    expect(simulation.played).toEqual(simulation.stream('x').slice(-simulation.played.length));
    for (const step of simulation.steps()) expect(Math.abs(step - BLOCK)).toBeLessThanOrEqual(BLOCK / 2 + 1);
    expect(simulation.clock.at(-1)).toBe(simulation.packets.length * BLOCK - LATENCY);
  });

  test('a worklet that is late holds the picture, and loses nothing', () => {
    const simulation = new Simulation(STATEFUL);
    simulation.player.handOver(simulation, simulation.now);
    simulation.answering = false;
    simulation.run(100);
    simulation.answering = true;
    simulation.run(200);
    expectOneEngine(simulation);
    expect(Math.min(...simulation.steps())).toBe(0);
    expect(Math.max(...simulation.steps())).toBe(BLOCK);
    expect(simulation.clock.at(-1)).toBe(simulation.packets.length * BLOCK - LATENCY);
  });

  test('edits then go to the worklet', () => {
    const simulation = new Simulation(STATEFUL);
    simulation.player.handOver(simulation, simulation.now);
    simulation.load('(0.25, 0.5)');
    simulation.run(100);
    expect(simulation.played.at(-1)).toBe(0.25);
  });
});

describe('a program sent with a token', () => {
  /** The compile worker's message to the worklet, and the page's command when it hears of it. */
  function withToken() {
    const simulation = new Simulation('0.5');
    expect(simulation.player.token('now', 2)).toBeUndefined();
    simulation.player.handOver(simulation, simulation.now);
    simulation.run(20);
    const [token, program] = [simulation.player.token('now', 2)!, compilePatch('slider(0.25, 0, 1)')];
    const steps = {
      worker: () => simulation.send({ kind: 'direct', program, ...token }),
      page: () => simulation.player.send({ kind: 'load', program, cue: 'now', version: 2 }, token),
      release: () => simulation.player.takeBack(simulation.now),
      retake: () => expect(simulation.player.handOver(simulation, simulation.now)).toBe(true),
      'stale move': () => simulation.player.send({ kind: 'move', version: 1, index: 0, values: [1] }),
    };
    return { simulation, steps };
  }

  test.each(
    [
      ['worker'],
      ['worker', 'stale move', 'page'],
      ['worker', 'release', 'page'],
      ['release', 'worker', 'page'],
      ['page', 'release', 'worker'],
      ['release', 'retake', 'worker', 'page'],
    ].map((order) => [order]),
  )('plays after %j', (order) => {
    const { simulation, steps } = withToken();
    for (const step of order) {
      steps[step]();
      simulation.run(5);
    }
    simulation.run(100);
    expect(simulation.stream('x').at(-1)).toBe(0.25);
  });

  test('that comes too late does not displace the page’s copy, which is waiting to load', () => {
    const { simulation, steps } = withToken();
    steps.release();
    simulation.run(5);
    for (const step of ['retake', 'page', 'worker']) steps[step]();
    simulation.run(100);
    expect(simulation.played.at(-1)).toBe(0.25);
  });

  test('is not sent twice, and does not displace a newer one', () => {
    const { simulation, steps } = withToken();
    steps.page();
    simulation.run(50);
    expect(simulation.played.at(-1)).toBe(0.5);
    simulation.player.send({ kind: 'load', program: compilePatch('0.75'), cue: 'now', version: 3 });
    steps.worker();
    simulation.run(50);
    expect(simulation.played.at(-1)).toBe(0.75);
  });
});

describe('losing the sound', () => {
  function interrupted(text: string, answering: boolean): Simulation {
    const simulation = new Simulation(text);
    simulation.run(20);
    simulation.player.handOver(simulation, simulation.now);
    simulation.run(100);
    Object.assign(simulation, { running: false, answering });
    simulation.player.takeBack(simulation.now);
    return simulation;
  }

  test('the page goes on from the very state of the worklet, and can hand it over again', () => {
    const simulation = interrupted(STATEFUL, true);
    expect(simulation.player.handOver(simulation, simulation.now)).toBe(false);
    simulation.run(100);
    simulation.running = true;
    expect(simulation.player.handOver(simulation, simulation.now)).toBe(true);
    simulation.run(100);
    expectOneEngine(simulation);
    for (const step of simulation.steps()) expect(Math.abs(step - BLOCK)).toBeLessThanOrEqual(BLOCK / 2 + 1);
  });

  test.each([true, false])('an edit made meanwhile is kept (worklet answers: %s)', (answering) => {
    const simulation = interrupted(STATEFUL, answering);
    simulation.load('(0.25, 0.5)');
    simulation.run(300);
    expect(simulation.stream('x').at(-1)).toBe(0.25);
  });

  test('if the worklet never answers, a steady figure still goes on exactly', () => {
    const simulation = interrupted('circle(440)', false);
    simulation.run(300);
    // Its answer, when it does come, is too late to be of use.
    simulation.answering = true;
    simulation.run(10);
    const errors = simulation
      .stream('x')
      .map((x, n) => Math.abs(x - Math.cos((2 * Math.PI * 440 * n) / RATE)));
    expect(errors.length).toBeGreaterThan(300 * BLOCK);
    expect(errors.reduce((worst, error) => Math.max(worst, error))).toBeLessThan(1e-5);
  });
});

describe('live input', () => {
  const GATES = 'midi((f, g) => g)';
  const press = (note: number, velocity: number) => ({ kind: 'press', note, velocity }) as const;

  function started(sound: boolean, burst = 1): Simulation {
    const simulation = new Simulation(GATES);
    simulation.burst = burst;
    simulation.run(20);
    if (sound) simulation.player.handOver(simulation, simulation.now);
    simulation.run(100);
    return simulation;
  }

  test.each([
    ['no sound', false, 1],
    ['a device that takes one block at a time', true, 1],
    ['one that takes eight', true, 8],
  ])('keeps its rhythm to the sample, with %s', (_, sound, burst) => {
    const simulation = started(sound, burst);
    const times = Array.from({ length: 24 }, (_, i) => {
      simulation.run(31 + i);
      // Each is handled up to 5 ms after it happened.
      const time = simulation.now - ((i * 1.37) % 5);
      simulation.input(i % 2 ? { kind: 'release', note: 60 } : press(60, 1), time);
      return time;
    });
    simulation.run(30);
    const edges = simulation.stream('x').flatMap((gate, n, all) => (n > 0 && gate !== all[n - 1] ? n : []));
    const delays = edges.map((edge, i) => edge - (times[i] * RATE) / 1000);
    expect(edges).toHaveLength(24);
    expect(Math.max(...delays) - Math.min(...delays)).toBeLessThanOrEqual(1);
    if (!sound) expect(Math.abs(delays[0] - (INPUT_DELAY * RATE) / 1000)).toBeLessThanOrEqual(0.5);
  });

  test('notes that are held, or still on their way, outlast each move of the engine and a change of rate', () => {
    const simulation = started(false);
    const { player } = simulation;
    const moves = [
      () => expect(player.handOver(simulation, simulation.now)).toBe(true),
      () => player.takeBack(simulation.now),
      () => expect(player.handOver(simulation, simulation.now)).toBe(true),
      () => (player.takeBack(simulation.now), player.retune(96_000)),
    ];
    const sums = moves.map((move, i) => {
      simulation.input(press(60 + i, 0.125));
      move();
      simulation.run(100);
      return simulation.packets.at(-1).samples.x.at(-1);
    });
    expect(sums).toEqual([0.125, 0.25, 0.375, 0.5]);
  });

  test.each([
    ['pause', false],
    ['pause', true],
    ['stop', true],
  ] as const)(
    'after a %s (sound: %s), just the keys that are down sound, from the first sample',
    (kind, sound) => {
      const simulation = started(sound);
      const { player, packets } = simulation;
      simulation.input(press(60, 0.5));
      simulation.run(20);
      player.send({ kind });
      for (const event of [
        { kind: 'release', note: 60 },
        press(61, 1),
        { kind: 'release', note: 61 },
        press(62, 0.25),
      ] as const) {
        simulation.run(30);
        simulation.input(event);
      }
      simulation.run(1);
      const before = packets.length;
      player.send({ kind: 'run' });
      simulation.run(50);
      expect(new Set(packets.slice(before).flatMap(({ samples }) => [...samples.x]))).toEqual(
        new Set([0.25]),
      );
    },
  );

  test.each([NaN, 1e12])('an event whose time is %d lands at once, and holds up no other', (time) => {
    const simulation = started(true);
    simulation.input(press(60, 0.5), time);
    simulation.input(press(61, 0.25));
    simulation.run(10);
    expect(simulation.played.at(-1)).toBe(0.75);
  });
});
