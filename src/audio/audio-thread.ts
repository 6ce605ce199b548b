import type { Microphone } from '../engine/inputs';
import { LiveInputs } from '../engine/live-inputs';
import type { Loadable } from '../engine/loadable';
import type { Steps } from '../engine/steps';
import { Streams } from '../engine/streams';
import { BLOCK } from '../wasm/layout';
import { Jumps } from './jumps';
import { createPacket, fade, type Packet } from './packet';
import type { Recipient } from './posting';
import { COUNT_MASK, OUTPUT, type Received, type Report, type Want } from './protocol';
import { SourceMixer } from './source-mixer';
import { Transport } from './transport';

/** Seconds of packets that may wait for a stalled page. Later ones are played but not posted. */
export const MAX_BACKLOG = 2;

/**
 * Steps of loading or starting that may be taken for each second of sound: 8 after a block at 48 kHz.
 * They also stop when the clock reaches the next millisecond, but some browsers make that clock coarser.
 */
const STEPS_PER_SECOND = 3000;

const FAILED: Report = { kind: 'failed' };

type Queued = Exclude<Received, { readonly kind: 'chunk' }>;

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
export class AudioThread implements Recipient {
  private readonly transport: Transport;
  private readonly jumps: Jumps;
  private readonly packet: Packet;
  private readonly source: SourceMixer;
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
    this.transport.engine.live = new LiveInputs();
    const want: Want = { kind: 'want', key: '', number: 0 };
    this.transport.engine.streams = new Streams((key, number) => {
      want.key = key;
      want.number = number;
      post(want);
    });
    this.jumps = this.transport.jumps = new Jumps(this.transport);
    this.packet = createPacket(this.transport.engine);
    this.source = new SourceMixer(sampleRate);
    this.maxUnread = Math.ceil((MAX_BACKLOG * sampleRate) / BLOCK);
    this.maxSteps = Math.ceil((STEPS_PER_SECOND * BLOCK) / sampleRate);
  }

  get programs(): readonly Loadable[] {
    return [...this.transport.engine.programs, ...this.jumps.programs];
  }

  get commands(): readonly Received[] {
    return [...this.tasks.map(({ command }) => command), ...this.jumps.commands];
  }

  /** Called between blocks. Commands take effect in order, except that live inputs, frames and a source do not wait for a load. */
  apply(command: Received): void {
    try {
      if (command.kind === 'chunk') this.source.add(command);
      else if (command.kind === 'input' || command.kind === 'frame' || command.kind === 'source')
        this.transport.apply(command);
      else this.enqueue(command);
    } catch {
      this.fail();
    }
  }

  /**
   * Called for each block. Nothing here may block or throw, and only the steps of a command may allocate.
   * `output` comes zeroed, and has the channels that `OUTPUT` lists.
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
      const isFilled = isDue && transport.fill(this.packet, this.start);
      if (isFilled) this.send(output, frame, received);
      this.source.mix(output, isFilled ? this.packet : undefined);
      for (let steps = 0; this.busy && steps < this.maxSteps; steps++) {
        if (steps > 0 && stopwatch() !== began) break;
        if (this.starting) transport.stepStart();
        else if (this.tasks.length > 0) this.stepTask();
        else this.jumps.step();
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
    return this.tasks.length > 0 || this.starting || this.jumps.busy;
  }

  /** Sends the block in the packet to the output and to the page. */
  private send(output: readonly Float32Array[], frame: number, received: number): void {
    const { packet, transport } = this;
    if (transport.motion !== 'stopped') this.monitor?.show(transport.engine.microphone, packet);
    packet.frame = frame;
    this.start += BLOCK;
    const { x, y, brightness, heardLeft, heardRight, left, right } = packet.samples;
    sendPair(x, y, output, OUTPUT.beam, packet);
    output[OUTPUT.brightness]!.set(brightness);
    if (packet.heard) {
      sendPair(heardLeft, heardRight, output, OUTPUT.heard, packet);
      sendPair(left, right, output, OUTPUT.added, packet);
      subtract(output[OUTPUT.added]!, output[OUTPUT.beam]!);
      subtract(output[OUTPUT.added + 1]!, output[OUTPUT.beam + 1]!);
    }
    if (((this.posted - received) & COUNT_MASK) < this.maxUnread) {
      this.post(packet);
      this.posted = (this.posted + 1) & COUNT_MASK;
    }
  }

  private enqueue(command: Queued): void {
    if (command.kind === 'load') this.dropLoadsBefore(command.version);
    // This sets the live inputs and the source now, ahead of any that follow.
    if (command.kind === 'take')
      this.tasks.push({ command, steps: this.transport.restore(command.snapshot) });
    this.tasks.push({ command, steps: this.carryOut(command) });
    // A release comes when the sound has stopped, so there may be no more blocks.
    if (command.kind === 'release') while (this.tasks.length > 0) this.stepTask();
    else if (this.tasks.length === 1 && command.kind !== 'load') this.stepTask();
  }

  /**
   * So edits cannot pile up. The load in progress is finished, or a stream of edits would let none play.
   * So is one that a restart waits for, or the program before it would start in its place.
   */
  private dropLoadsBefore(version: number): void {
    const kept = Math.max(
      0,
      this.tasks.findLastIndex(({ command }) => command.kind === 'restart'),
    );
    this.tasks = this.tasks.filter(
      ({ command }, place) => place <= kept || command.kind !== 'load' || command.version >= version,
    );
  }

  private stepTask(): void {
    if (this.tasks[0]!.steps.next().done) this.tasks.shift();
  }

  private *carryOut(command: Queued): Steps {
    const { transport, packet } = this;
    if (command.kind === 'take') {
      packet.transferId = command.transferId;
      this.start = command.start;
      this.firstFrame = command.frame;
    } else if (command.kind === 'release') {
      this.firstFrame = Infinity;
      transport.engine.streams!.clear();
      this.post({
        kind: 'released',
        transferId: packet.transferId,
        snapshot: transport.copy(),
        start: this.start,
      });
    } else if (command.kind === 'watch') {
      this.monitor = command.watching ? new InputMonitor() : undefined;
    } else if (command.kind === 'jump') {
      yield* this.jumps.accept(command);
    } else if (command.kind !== 'load') {
      transport.apply(command);
    } else if (
      command.transferId === undefined ||
      (command.transferId === packet.transferId && this.holdsEngine)
    ) {
      yield* transport.load(command.program, command);
    }
  }

  private fail(): void {
    this.firstFrame = Infinity;
    this.tasks = [];
    this.post(FAILED);
  }
}

/** Copies two channels of a packet to the output, from its channel `first` on, with the packet's fade. */
function sendPair(
  left: Float32Array,
  right: Float32Array,
  output: readonly Float32Array[],
  first: number,
  packet: Packet,
): void {
  output[first]!.set(left);
  output[first + 1]!.set(right);
  if (packet.levelBefore < 1 || packet.levelAfter < 1) fade(output[first]!, output[first + 1]!, packet);
}

function subtract(from: Float32Array, samples: Float32Array): void {
  for (let i = 0; i < BLOCK; i++) from[i]! -= samples[i]!;
}

/** Copies the first two channels of a worklet's input. One channel goes to both sides, and none is silence. */
export function takeInput(input: readonly Float32Array[], microphone: Microphone): void {
  for (let side = 0; side < microphone.length; side++) {
    if (input.length === 0) microphone[side]!.fill(0);
    else microphone[side]!.set(input[Math.min(side, input.length - 1)]!);
  }
}

/** Puts the input in place of the patch's figure. The patch's `screen(...)` settings stay. */
export class InputMonitor {
  /** Many microphones claim two channels and send one twice, which X against Y would show as a mere diagonal. */
  private stereo = false;

  show(microphone: Microphone, packet: Packet): void {
    const left = microphone[0];
    const right = microphone[1];
    for (let i = 0; i < BLOCK && !this.stereo; i++) this.stereo = left[i] !== right[i];
    packet.samples.x.set(left);
    packet.samples.y.set(right);
    packet.samples.brightness.fill(1);
    packet.view = this.stereo ? 'xy' : 'time';
    packet.coloured = packet.heard = packet.nonFinite = false;
    packet.gain = 1;
  }
}
