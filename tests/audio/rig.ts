import { expect } from 'vitest';
import type { Packet } from '../../src/audio/packet';
import { type Output, Player } from '../../src/audio/player';
import { CommandReceiver, CommandSender, type Posted } from '../../src/audio/posting';
import type { Command } from '../../src/audio/protocol';
import { Voice } from '../../src/audio/voice';
import { type Cue, Engine } from '../../src/engine/engine';
import { compilePatch } from '../../src/wasm/compile';
import { BLOCK } from '../../src/wasm/layout';

export const RATE = 48_000;
/** Milliseconds. */
const BLOCK_TIME = (1000 * BLOCK) / RATE;
export const LATENCY = 40 * BLOCK;
/** No formula in t gives these samples: they survive a change of engine only if all the state does. */
export const STATEFUL =
  'sine(300 + 80 * lfo(3)) * (0.4, 0) + (0, 0.1) * feedback(p => 0.7 * p + delay(noise(), 9ms))';

/** A player, and a worklet whose thread and device are simulated a block at a time. */
export class Rig implements Output {
  readonly packets: Packet[] = [];
  readonly played: number[] = [];
  /** As `played`, with the silence in which the worklet wrote nothing. */
  readonly heard: number[] = [];
  /** The arrays that the worklet has done with. */
  readonly givenBack: ArrayBufferLike[] = [];
  /** What `advance` returned after each block. */
  readonly clock: number[] = [];
  readonly player = new Player(
    RATE,
    (packet) => this.packets.push(packet),
    () => (this.work += this.tick),
  );
  /** Milliseconds that the page's stopwatch moves on whenever it is read. */
  tick = 0;
  work = 0;
  now = 0;
  running = true;
  answering = true;
  private frame = 10 * LATENCY;
  private readonly voice = new Voice(
    RATE,
    (report) => {
      if (report.kind === 'failed') throw new Error('The voice failed.');
      if (report.kind === 'packet') this.received++;
      this.player.receive(structuredClone(report));
    },
    () => 0,
  );
  private readonly messages: Posted[] = [];
  private readonly sender = new CommandSender({
    postMessage: (message, transfer) => this.messages.push(structuredClone(message, { transfer })),
  });
  private readonly receiver = new CommandReceiver(this.voice, {
    postMessage: (message, transfer) =>
      this.givenBack.push(...structuredClone(message, { transfer }).buffers),
  });
  private received = 0;
  private version = 0;

  constructor(text: string) {
    this.load(text);
    this.player.advance(0);
  }

  load(text: string, cue: Cue = 'now'): void {
    this.player.order({ kind: 'load', program: compilePatch(text), cue, version: ++this.version });
  }

  send = (command: Command) => this.sender.send(command);
  heardFrame = () => this.frame - LATENCY;
  reachableFrame = () => this.frame + 10 * BLOCK;

  run(blocks: number): void {
    for (let block = 0; block < blocks; block++) {
      if (this.answering) for (const message of this.messages.splice(0)) this.receiver.receive(message);
      if (this.running) {
        const left = new Float32Array(BLOCK).fill(NaN);
        this.voice.play(
          [],
          [left, new Float32Array(BLOCK), new Float32Array(BLOCK)],
          this.frame,
          this.received,
        );
        this.played.push(...left.filter(Number.isFinite));
        this.heard.push(...left.map((x) => x || 0));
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

export function expectOneEngine(rig: Rig): void {
  const engine = new Engine({ sampleRate: RATE });
  engine.load(compilePatch(STATEFUL));
  const { x, y } = engine.render(rig.packets.length * BLOCK);
  expect(rig.stream('x')).toEqual([...x]);
  expect(rig.stream('y')).toEqual([...y]);
}
