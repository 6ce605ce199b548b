import { expect } from 'vitest';
import { AudioThread } from '../../src/audio/audio-thread';
import type { Packet } from '../../src/audio/packet';
import { type Output, Player } from '../../src/audio/player';
import { CommandReceiver, CommandSender, type Posted } from '../../src/audio/posting';
import { type Command, OUTPUT } from '../../src/audio/protocol';
import { type Cue, Engine } from '../../src/engine/engine';
import { type LiveEvent, LiveInputs } from '../../src/engine/live-inputs';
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
export class Simulation implements Output {
  readonly packets: Packet[] = [];
  readonly played: number[] = [];
  /** As `played`, with the silence in which the worklet wrote nothing. */
  readonly heard: number[] = [];
  /** The same for X, Y and brightness. */
  readonly channels: number[][] = [this.heard, [], []];
  /** The arrays that the worklet has done with. */
  readonly givenBack: ArrayBufferLike[] = [];
  /** What `advance` returned after each block. */
  readonly clock: number[] = [];
  readonly player = new Player(
    RATE,
    (packet) => {
      this.packets.push(packet);
      this.onPacket?.(packet);
    },
    () => (this.work += this.tick),
  );
  /** Milliseconds that the page's stopwatch moves on whenever it is read. */
  tick = 0;
  work = 0;
  now = 0;
  onPacket: ((packet: Packet) => void) | undefined;
  /** Blocks that the device asks for at once. */
  burst = 1;
  running = true;
  answering = true;
  private frame = 10 * LATENCY;
  private readonly thread = new AudioThread(
    RATE,
    (report) => {
      if (report.kind === 'failed') throw new Error('The thread failed.');
      if (report.kind === 'packet') this.received++;
      this.player.receive(structuredClone(report), this.now);
    },
    () => 0,
  );
  private readonly messages: Posted[] = [];
  private readonly sender = new CommandSender({
    postMessage: (message, transfer) => this.messages.push(structuredClone(message, { transfer })),
  });
  private readonly receiver = new CommandReceiver(this.thread, {
    postMessage: (message, transfer) =>
      this.givenBack.push(...structuredClone(message, { transfer }).buffers),
  });
  private received = 0;
  private version = 0;

  constructor(text?: string) {
    if (text !== undefined) this.load(text);
    this.player.advance(0);
  }

  load(text: string, cue: Cue = 'now'): void {
    this.player.send({ kind: 'load', program: compilePatch(text), cue, version: ++this.version });
  }

  input(event: LiveEvent, time = this.now): void {
    this.player.sendInput(event, time, LiveInputs);
  }

  send = (command: Command) => this.sender.send(command);
  heardFrame = () => this.frame - LATENCY;
  reachableFrame = () => this.frame + 10 * BLOCK;

  run(blocks: number): void {
    for (let block = 0; block < blocks; block++) {
      if (this.answering) for (const message of this.messages.splice(0)) this.receiver.receive(message);
      if (this.running && this.clock.length % this.burst === 0)
        for (let i = 0; i < this.burst; i++) this.play();
      this.now += BLOCK_TIME;
      this.clock.push(this.player.advance(this.now));
    }
  }

  private play(): void {
    const output = Array.from({ length: OUTPUT.count }, () => new Float32Array(BLOCK));
    const posted = this.received;
    this.thread.play([], output, this.frame, this.received);
    if (this.received > posted) this.played.push(...output[0]);
    this.channels.forEach((channel, i) => channel.push(...output[i]));
    this.frame += BLOCK;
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

export function expectOneEngine(simulation: Simulation): void {
  const engine = new Engine({ sampleRate: RATE });
  engine.load(compilePatch(STATEFUL));
  const { x, y } = engine.render(simulation.packets.length * BLOCK);
  expect(simulation.stream('x')).toEqual([...x]);
  expect(simulation.stream('y')).toEqual([...y]);
}
