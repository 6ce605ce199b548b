import type { Loadable } from '../engine/loadable';
import type { Steps } from '../engine/steps';
import { BLOCK } from '../wasm/layout';
import { InputMonitor, takeInput } from './input';
import { createPacket, fade, type Packet } from './packet';
import type { Recipient } from './posting';
import { COUNT_MASK, type Received, type Report } from './protocol';
import { Transport } from './transport';

/** Seconds of packets that may wait for a stalled page. Later ones are played but not posted. */
export const MAX_BACKLOG = 2;

/**
 * Steps of loading or starting that may be taken for each second of sound: 8 after a block at 48 kHz.
 * They also stop when the clock reaches the next millisecond, but some browsers make that clock coarser.
 */
const STEPS_PER_SECOND = 3000;

const FAILED: Report = { kind: 'failed' };

/** A command that is waiting its turn, or being carried out. */
interface Task {
  readonly command: Received;
  readonly steps: Steps;
}

/**
 * The engine on the audio thread. Loading a program, taking over an engine and starting can each take longer
 * than a block lasts, so they are done a few steps after each block. `post` must copy what it is given, as a
 * MessagePort does.
 */
export class Voice implements Recipient {
  private readonly transport: Transport;
  private readonly packet: Packet;
  private readonly maxUnread: number;
  private readonly maxSteps: number;
  private tasks: Task[] = [];
  private monitor: InputMonitor | undefined;
  private firstFrame = Infinity;
  private nextFrame = 0;
  private start = 0;
  private posted = 0;

  constructor(
    sampleRate: number,
    private readonly post: (report: Report) => void,
    // A worklet has no `performance`. Whole milliseconds, summed over many blocks, still give the right mean.
    private readonly stopwatch = Date.now,
  ) {
    this.transport = new Transport(sampleRate, stopwatch);
    this.packet = createPacket(this.transport.engine);
    this.maxUnread = Math.ceil((MAX_BACKLOG * sampleRate) / BLOCK);
    this.maxSteps = Math.ceil((STEPS_PER_SECOND * BLOCK) / sampleRate);
  }

  get programs(): readonly Loadable[] {
    return this.transport.engine.programs;
  }

  get commands(): readonly Received[] {
    return this.tasks.map(({ command }) => command);
  }

  /** Called between blocks. Commands take effect in order, except that notes and knobs do not wait for a load. */
  obey(command: Received): void {
    try {
      if (command.kind === 'levels') {
        this.transport.obey(command);
        return;
      }
      if (command.kind === 'load') this.dropLoadsBefore(command.version);
      // This sets the levels now, ahead of any that follow.
      if (command.kind === 'take')
        this.tasks.push({ command, steps: this.transport.restore(command.snapshot) });
      this.tasks.push({ command, steps: this.carryOut(command) });
      // A release comes when the sound has stopped, so there may be no more blocks.
      if (command.kind === 'release') while (this.tasks.length > 0) this.stepTask();
      else if (this.tasks.length === 1 && command.kind !== 'load') this.stepTask();
    } catch {
      this.fail();
    }
  }

  /**
   * Called for each block. Nothing here may block or throw, and only the steps of a command may allocate.
   * X, Y and brightness go to `output`, which comes zeroed.
   */
  play(
    input: readonly Float32Array[],
    output: readonly Float32Array[],
    currentFrame: number,
    received: number,
  ): void {
    // Chromium leaves the worklet's clock behind while the page is changing the graph.
    const frame = Math.max(currentFrame, this.nextFrame);
    this.nextFrame = frame + BLOCK;
    const { transport, stopwatch } = this;
    try {
      const began = this.busy ? stopwatch() : 0;
      takeInput(input, transport.engine.microphone);
      const isDue = frame >= this.firstFrame && !transport.starting;
      if (isDue && transport.fill(this.packet, this.start)) this.send(output, frame, received);
      for (let steps = 0; this.busy && steps < this.maxSteps; steps++) {
        if (steps > 0 && stopwatch() !== began) break;
        if (this.starting) transport.stepStart();
        else this.stepTask();
      }
    } catch {
      this.fail();
    }
  }

  private get holdsEngine(): boolean {
    return this.firstFrame < Infinity;
  }

  private get starting(): boolean {
    return this.holdsEngine && this.transport.starting;
  }

  private get busy(): boolean {
    return this.tasks.length > 0 || this.starting;
  }

  /** Sends the block in the packet to the output and to the page. */
  private send(output: readonly Float32Array[], frame: number, received: number): void {
    const { packet, transport } = this;
    if (transport.motion !== 'stopped') this.monitor?.show(transport.engine.microphone, packet);
    packet.frame = frame;
    this.start += BLOCK;
    output[0]!.set(packet.samples.x);
    output[1]!.set(packet.samples.y);
    output[2]!.set(packet.samples.brightness);
    if (packet.levelBefore < 1 || packet.levelAfter < 1) fade(output[0]!, output[1]!, packet);
    if (((this.posted - received) & COUNT_MASK) < this.maxUnread) {
      this.post(packet);
      this.posted = (this.posted + 1) & COUNT_MASK;
    }
  }

  /** So edits cannot pile up. The load in progress is finished, or a stream of edits would let none play. */
  private dropLoadsBefore(version: number): void {
    this.tasks = this.tasks.filter(
      ({ command }, place) => place === 0 || command.kind !== 'load' || command.version >= version,
    );
  }

  private stepTask(): void {
    if (this.tasks[0]!.steps.next().done) this.tasks.shift();
  }

  private *carryOut(command: Received): Steps {
    const { transport, packet } = this;
    if (command.kind === 'take') {
      packet.turn = command.turn;
      this.start = command.start;
      this.firstFrame = command.frame;
    } else if (command.kind === 'release') {
      this.firstFrame = Infinity;
      this.post({ kind: 'released', turn: packet.turn, snapshot: transport.copy(), start: this.start });
    } else if (command.kind === 'watch') {
      this.monitor = command.watching ? new InputMonitor() : undefined;
    } else if (command.kind !== 'load') {
      transport.obey(command);
    } else if (command.turn === undefined || (command.turn === packet.turn && this.holdsEngine)) {
      yield* transport.load(command.program, command);
    }
  }

  private fail(): void {
    this.firstFrame = Infinity;
    this.tasks = [];
    this.post(FAILED);
  }
}
