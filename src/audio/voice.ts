import { Engine } from '../engine/engine';
import { BLOCK } from '../wasm/layout';
import { createPacket, fillPacket, type Packet } from './packet';
import { type Command, COUNT_MASK, type Report } from './protocol';

/** Seconds of packets that may wait for a stalled page. Later ones are played but not posted. */
export const MAX_BACKLOG = 2;

const FAILED: Report = { kind: 'failed' };

/** The engine on the audio thread. `post` must copy what it is given, as a MessagePort does. */
export class Voice {
  private readonly engine: Engine;
  private readonly packet: Packet;
  private readonly maxUnread: number;
  private firstFrame = Infinity;
  private start = 0;
  private posted = 0;

  constructor(
    sampleRate: number,
    private readonly post: (report: Report) => void,
  ) {
    this.engine = new Engine({ sampleRate });
    this.packet = createPacket(this.engine);
    this.maxUnread = Math.ceil((MAX_BACKLOG * sampleRate) / BLOCK);
  }

  /** Called between blocks. */
  obey(command: Command): void {
    try {
      if (command.kind === 'load') {
        this.engine.load(command.program);
      } else if (command.kind === 'move') {
        this.engine.move(command.index, command.values);
      } else if (command.kind === 'take') {
        this.engine.restore(command.snapshot);
        this.packet.turn = command.turn;
        this.start = command.start;
        this.firstFrame = command.frame;
      } else {
        this.firstFrame = Infinity;
        const snapshot = this.engine.snapshot();
        this.post({ kind: 'released', turn: this.packet.turn, snapshot, start: this.start });
      }
    } catch {
      this.fail();
    }
  }

  /** Called for each block: nothing here may allocate, block or throw. The outputs come zeroed. */
  play(left: Float32Array, right: Float32Array, frame: number, received: number): void {
    if (frame < this.firstFrame) return;
    try {
      const packet = fillPacket(this.packet, this.engine, this.start);
      packet.frame = frame;
      this.start += BLOCK;
      left.set(packet.samples.x);
      right.set(packet.samples.y);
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
