import { describe, expect, test } from 'vitest';
import { Player } from '../../src/audio/player';
import { compilePatch } from '../../src/wasm/compile';
import { BLOCK } from '../../src/wasm/layout';
import { expectOneEngine, LATENCY, RATE, Rig, STATEFUL } from './rig';

describe('with no sound', () => {
  test('the wall clock runs the engine', () => {
    const rig = new Rig(STATEFUL);
    expect([100, 200, 210].map((now) => rig.player.advance(now))).toEqual([4800, 9600, 10_080]);
    expectOneEngine(rig);
  });

  test('an hour in a hidden tab is not rendered afterwards', () => {
    const rig = new Rig(STATEFUL);
    expect(rig.player.advance(3_600_000)).toBeLessThan(RATE);
    expectOneEngine(rig);
  });

  test.each([NaN, 1e12, -1e12])('the clock goes on after a frame whose time is %d', (wild) => {
    const { player } = new Rig(STATEFUL);
    const [, , before, after] = [100, wild, 200, 300].map((now) => player.advance(now));
    expect(after - before).toBe(RATE / 10);
  });

  test('a patch that is too heavy slows the clock, and leaves the page its time', () => {
    const rig = new Rig(STATEFUL);
    rig.tick = 2;
    const heard = rig.player.advance(250);
    expect(rig.work).toBeLessThan(40);
    expect(heard).toBe(rig.packets.length * BLOCK);
    expect(heard).toBeGreaterThan(0);
    expectOneEngine(rig);
  });

  test('the clock waits for the first program', () => {
    const player = new Player(RATE, () => expect.unreachable());
    expect([0, 100].map((now) => player.advance(now))).toEqual([0, 0]);
  });
});

describe('turning the sound on', () => {
  test('changes no sample, and the clock neither waits nor jumps', () => {
    const rig = new Rig(STATEFUL);
    rig.run(50);
    expect(rig.player.handOver(rig, rig.now)).toBe(true);
    rig.run(200);
    expectOneEngine(rig);
    expect(rig.played.length).toBeGreaterThan(180 * BLOCK);
    expect(rig.played).toEqual(rig.stream('x').slice(-rig.played.length));
    for (const step of rig.steps()) expect(Math.abs(step - BLOCK)).toBeLessThanOrEqual(BLOCK / 2 + 1);
    expect(rig.clock.at(-1)).toBe(rig.packets.length * BLOCK - LATENCY);
  });

  test('a worklet that is late holds the picture, and loses nothing', () => {
    const rig = new Rig(STATEFUL);
    rig.player.handOver(rig, rig.now);
    rig.answering = false;
    rig.run(100);
    rig.answering = true;
    rig.run(200);
    expectOneEngine(rig);
    expect(Math.min(...rig.steps())).toBe(0);
    expect(Math.max(...rig.steps())).toBe(BLOCK);
    expect(rig.clock.at(-1)).toBe(rig.packets.length * BLOCK - LATENCY);
  });

  test('edits then go to the worklet', () => {
    const rig = new Rig(STATEFUL);
    rig.player.handOver(rig, rig.now);
    rig.load('(0.25, 0.5)');
    rig.run(100);
    expect(rig.played.at(-1)).toBe(0.25);
  });
});

describe('a program on a ticket', () => {
  /** The compile worker's message to the worklet, and the page's order when it hears of it. */
  function ticketed() {
    const rig = new Rig('0.5');
    expect(rig.player.token('now', 2)).toBeUndefined();
    rig.player.handOver(rig, rig.now);
    rig.run(20);
    const [token, program] = [rig.player.token('now', 2)!, compilePatch('slider(0.25, 0, 1)')];
    const steps = {
      worker: () => rig.send({ kind: 'direct', program, ...token }),
      page: () => rig.player.order({ kind: 'load', program, cue: 'now', version: 2 }, token),
      release: () => rig.player.takeBack(rig.now),
      retake: () => expect(rig.player.handOver(rig, rig.now)).toBe(true),
      'stale move': () => rig.player.order({ kind: 'move', version: 1, index: 0, values: [1] }),
    };
    return { rig, steps };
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
    const { rig, steps } = ticketed();
    for (const step of order) {
      steps[step]();
      rig.run(5);
    }
    rig.run(100);
    expect(rig.stream('x').at(-1)).toBe(0.25);
  });

  test('that comes too late does not displace the page’s copy, which is waiting to load', () => {
    const { rig, steps } = ticketed();
    steps.release();
    rig.run(5);
    for (const step of ['retake', 'page', 'worker']) steps[step]();
    rig.run(100);
    expect(rig.played.at(-1)).toBe(0.25);
  });

  test('is not sent twice, and does not displace a newer one', () => {
    const { rig, steps } = ticketed();
    steps.page();
    rig.run(50);
    expect(rig.played.at(-1)).toBe(0.5);
    rig.player.order({ kind: 'load', program: compilePatch('0.75'), cue: 'now', version: 3 });
    steps.worker();
    rig.run(50);
    expect(rig.played.at(-1)).toBe(0.75);
  });
});

describe('losing the sound', () => {
  function interrupted(text: string, answering: boolean): Rig {
    const rig = new Rig(text);
    rig.run(20);
    rig.player.handOver(rig, rig.now);
    rig.run(100);
    Object.assign(rig, { running: false, answering });
    rig.player.takeBack(rig.now);
    return rig;
  }

  test('the page goes on from the very state of the worklet, and can hand it over again', () => {
    const rig = interrupted(STATEFUL, true);
    expect(rig.player.handOver(rig, rig.now)).toBe(false);
    rig.run(100);
    rig.running = true;
    expect(rig.player.handOver(rig, rig.now)).toBe(true);
    rig.run(100);
    expectOneEngine(rig);
    for (const step of rig.steps()) expect(Math.abs(step - BLOCK)).toBeLessThanOrEqual(BLOCK / 2 + 1);
  });

  test.each([true, false])('an edit made meanwhile is kept (worklet answers: %s)', (answering) => {
    const rig = interrupted(STATEFUL, answering);
    rig.load('(0.25, 0.5)');
    rig.run(300);
    expect(rig.stream('x').at(-1)).toBe(0.25);
  });

  test('if the worklet never answers, a steady figure still goes on exactly', () => {
    const rig = interrupted('circle(440)', false);
    rig.run(300);
    // Its answer, when it does come, is too late to be of use.
    rig.answering = true;
    rig.run(10);
    const errors = rig.stream('x').map((x, n) => Math.abs(x - Math.cos((2 * Math.PI * 440 * n) / RATE)));
    expect(errors.length).toBeGreaterThan(300 * BLOCK);
    expect(errors.reduce((worst, error) => Math.max(worst, error))).toBeLessThan(1e-5);
  });
});
