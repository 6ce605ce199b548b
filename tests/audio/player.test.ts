import { describe, expect, test } from 'vitest';
import type { Packet } from '../../src/audio/packet';
import { type Output, Player } from '../../src/audio/player';
import type { Command } from '../../src/audio/protocol';
import { Voice } from '../../src/audio/voice';
import { Engine } from '../../src/engine/engine';
import { compilePatch } from '../../src/wasm/compile';
import { BLOCK } from '../../src/wasm/layout';

const RATE = 48_000;
/** Milliseconds. */
const BLOCK_TIME = (1000 * BLOCK) / RATE;
const LATENCY = 40 * BLOCK;
/** No formula in t gives these samples: they survive a change of engine only if all the state does. */
const STATEFUL =
  'sine(300 + 80 * lfo(3)) * (0.4, 0) + (0, 0.1) * feedback(p => 0.7 * p + delay(noise(), 9ms))';

/** A player, and a worklet whose thread and device are simulated a block at a time. */
class Rig implements Output {
  readonly packets: Packet[] = [];
  readonly played: number[] = [];
  /** What `advance` returned after each block. */
  readonly clock: number[] = [];
  readonly player = new Player(RATE, (packet) => this.packets.push(packet));
  now = 0;
  running = true;
  answering = true;
  private frame = 10 * LATENCY;
  private readonly commands: Command[] = [];
  private readonly voice = new Voice(RATE, (report) => {
    if (report.kind === 'failed') throw new Error('The voice failed.');
    if (report.kind === 'packet') this.received++;
    this.player.receive(structuredClone(report));
  });
  private received = 0;

  constructor(text: string) {
    this.player.load(compilePatch(text));
    this.player.advance(0);
  }

  send = (command: Command) => void this.commands.push(structuredClone(command));
  heardFrame = () => this.frame - LATENCY;
  reachableFrame = () => this.frame + 10 * BLOCK;

  run(blocks: number): void {
    for (let block = 0; block < blocks; block++) {
      if (this.answering) for (const command of this.commands.splice(0)) this.voice.obey(command);
      if (this.running) {
        const left = new Float32Array(BLOCK).fill(NaN);
        this.voice.play(left, new Float32Array(BLOCK), this.frame, this.received);
        this.played.push(...left.filter(Number.isFinite));
        this.frame += BLOCK;
      }
      this.now += BLOCK_TIME;
      this.clock.push(this.player.advance(this.now));
    }
  }

  /** One channel of all that was delivered, having checked that the packets join. */
  stream(channel: 'x' | 'y'): number[] {
    expect(this.packets.map(({ start }) => start)).toEqual(this.packets.map((_, i) => i * BLOCK));
    return this.packets.flatMap(({ samples }) => [...samples[channel]]);
  }

  steps(): number[] {
    return this.clock.slice(1).map((heard, i) => heard - this.clock[i]!);
  }
}

function expectOneEngine(rig: Rig): void {
  const engine = new Engine({ sampleRate: RATE });
  engine.load(compilePatch(STATEFUL));
  const { x, y } = engine.render(rig.packets.length * BLOCK);
  expect(rig.stream('x')).toEqual([...x]);
  expect(rig.stream('y')).toEqual([...y]);
}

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
    rig.player.load(compilePatch('(0.25, 0.5)'));
    rig.run(100);
    expect(rig.played.at(-1)).toBe(0.25);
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
    rig.player.load(compilePatch('(0.25, 0.5)'));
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
