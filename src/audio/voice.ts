import { BLOCK } from '../wasm/layout';
import { InputMonitor, takeInput } from './input';
import { createPacket, fade, type Packet } from './packet';
import { type Command, COUNT_MASK, type Report } from './protocol';
import { Transport } from './transport';

/** Seconds of packets that may wait for a stalled page. Later ones are played but not posted. */
export const MAX_BACKLOG = 2;

const FAILED: Report = { kind: 'failed' };

/** The engine on the audio thread. `post` must copy what it is given, as a MessagePort does. */
export class Voice {
  private readonly transport: Transport;
  private readonly packet: Packet;
  private readonly maxUnread: number;
  private monitor: InputMonitor | undefined;
  private firstFrame = Infinity;
  private nextFrame = 0;
  private start = 0;
  private posted = 0;

  constructor(
    sampleRate: number,
    private readonly post: (report: Report) => void,
  ) {
    // A worklet has no `performance`. Whole milliseconds, summed over many blocks, still give the right mean.
    this.transport = new Transport(sampleRate, Date.now);
    this.packet = createPacket(this.transport.engine);
    this.maxUnread = Math.ceil((MAX_BACKLOG * sampleRate) / BLOCK);
  }

  /** Called between blocks. */
  obey(command: Command): void {
    try {
      if (command.kind === 'take') {
        this.transport.restore(command.snapshot);
        this.packet.turn = command.turn;
        this.start = command.start;
        this.firstFrame = command.frame;
      } else if (command.kind === 'release') {
        this.firstFrame = Infinity;
        const snapshot = this.transport.copy();
        this.post({ kind: 'released', turn: this.packet.turn, snapshot, start: this.start });
      } else if (command.kind === 'watch') {
        this.monitor = command.watching ? new InputMonitor() : undefined;
      } else if (command.kind === 'direct') {
        const holds = command.turn === this.packet.turn && this.firstFrame < Infinity;
        if (holds) this.transport.obey({ ...command, kind: 'load' });
      } else {
        this.transport.obey(command);
      }
    } catch {
      this.fail();
    }
  }

  /** Called for each block: nothing here may allocate, block or throw. X, Y and brightness go to `output`, which comes zeroed. */
  play(
    input: readonly Float32Array[],
    output: readonly Float32Array[],
    currentFrame: number,
    received: number,
  ): void {
    // Chromium leaves the worklet's clock behind while the page is changing the graph.
    const frame = Math.max(currentFrame, this.nextFrame);
    this.nextFrame = frame + BLOCK;
    if (frame < this.firstFrame) return;
    try {
      const { packet, transport } = this;
      takeInput(input, transport.engine.microphone);
      if (!transport.fill(packet, this.start)) return;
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
    } catch {
      this.fail();
    }
  }

  private fail(): void {
    this.firstFrame = Infinity;
    this.post(FAILED);
  }
}
