import { Engine } from '../engine/engine';
import { BLOCK } from '../wasm/layout';
import type { Program } from '../wasm/program';
import { createPacket, fillPacket, type Packet } from './packet';
import type { Command, Report } from './protocol';

/** The worklet, as the player needs it. Frames are the audio context's. */
export interface Output {
  send(command: Command): void;
  /** The frame that is leaving the speakers at a time of `performance.now()`. */
  heardFrame(now: number): number;
  /** The earliest frame that a command sent now can count on being in time for. */
  reachableFrame(): number;
}

/** Who has the engine. The worklet plays sample `frame + offset` of the stream in each frame. */
type Holder =
  | { readonly kind: 'page' }
  | { readonly kind: 'worklet'; readonly output: Output; offset: number }
  | { readonly kind: 'returning'; readonly program: Program | undefined; readonly deadline: number };

/** Milliseconds. After a longer wait the silent clock slips, sooner than render what nobody saw. */
const LONGEST_STEP = 250;
/** Milliseconds that the worklet has to give the engine back. */
const PATIENCE = 300;

/**
 * One unbroken stream of samples, and the clock that says which of them is being heard. They come from
 * the worklet while there is sound, and otherwise from an engine in the page, run by the wall clock.
 * Every `now` is a time of `performance.now()`.
 */
export class Player {
  private readonly engine: Engine;
  private holder: Holder = { kind: 'page' };
  private program: Program | undefined;
  private turn = 0;
  /** The place in the stream after the last sample delivered, and after the last that the page made. */
  private end = 0;
  private ownEnd = 0;
  private clock = 0;
  private clockTime: number | undefined;

  constructor(
    readonly sampleRate: number,
    private readonly deliver: (packet: Packet) => void,
  ) {
    this.engine = new Engine({ sampleRate });
  }

  load(program: Program): void {
    if (this.holder.kind === 'page') this.engine.load(program);
    if (this.holder.kind === 'worklet') this.holder.output.send({ kind: 'load', program });
    this.program = program;
  }

  /** Moves a control of the program that was loaded last. */
  move(index: number, values: readonly number[]): void {
    if (this.holder.kind === 'page') this.engine.move(index, values);
    if (this.holder.kind === 'worklet') this.holder.output.send({ kind: 'move', index, values });
  }

  /** How many samples of the stream have been heard by `now`. All of them have been delivered. */
  advance(now: number): number {
    const elapsed = Math.min(Math.max(0, now - (this.clockTime ?? now)), LONGEST_STEP);
    this.clockTime = Math.max(now, this.clockTime ?? now);
    if (this.holder.kind === 'returning' && now > this.holder.deadline) this.carryOnAlone();

    const { holder } = this;
    const due =
      holder.kind === 'worklet'
        ? holder.output.heardFrame(now) + holder.offset
        : this.clock + (elapsed / 1000) * this.sampleRate;
    if (holder.kind === 'page' && this.program) this.renderUntil(due);
    this.clock = Math.max(this.clock, Math.min(due, this.end));
    return Math.floor(this.clock);
  }

  /**
   * Gives the engine to the worklet. The page first renders what falls due before the worklet can be
   * heard, so that the picture neither waits nor jumps. False if it is too soon: the engine is not yet
   * back to give, or nothing has reached the speakers to tell the latency by.
   */
  handOver(output: Output, now: number): boolean {
    this.advance(now);
    const heard = output.heardFrame(now);
    if (this.holder.kind !== 'page' || heard <= 0) return false;
    const offset = Math.round(this.clock - heard);
    if (this.program) this.renderUntil(output.reachableFrame() + offset);
    const frame = Math.round((this.end - offset) / BLOCK) * BLOCK;
    output.send({
      kind: 'take',
      turn: ++this.turn,
      snapshot: this.engine.snapshot(),
      start: this.end,
      frame,
    });
    this.holder = { kind: 'worklet', output, offset: this.end - frame };
    return true;
  }

  /** Asks for the engine back, when the sound has stopped. */
  takeBack(now: number): void {
    if (this.holder.kind !== 'worklet') return;
    this.holder.output.send({ kind: 'release' });
    this.holder = { kind: 'returning', program: this.program, deadline: now + PATIENCE };
  }

  receive(report: Exclude<Report, { kind: 'failed' }>): void {
    const { holder } = this;
    if (holder.kind === 'page' || report.turn !== this.turn) return;
    if (report.kind === 'packet') {
      if (holder.kind === 'worklet') holder.offset = report.start - report.frame;
      this.end = report.start + BLOCK;
      this.deliver(report);
    } else if (holder.kind === 'returning') {
      this.engine.restore(report.snapshot);
      if (this.program && this.program !== holder.program) this.engine.load(this.program);
      // Packets that a stalled page was spared leave a gap, which the clock need not sit through.
      if (report.start > this.end) this.clock = report.start;
      this.end = this.ownEnd = report.start;
      this.holder = { kind: 'page' };
    }
  }

  /** The worklet has not answered. Steady oscillators go on exactly, and other state starts afresh. */
  private carryOnAlone(): void {
    const position = this.engine.position + this.end - this.ownEnd;
    if (this.program) this.engine.load(this.program);
    this.engine.seek(position / this.sampleRate);
    this.ownEnd = this.end;
    this.holder = { kind: 'page' };
  }

  private renderUntil(due: number): void {
    while (this.end < due) {
      const packet = fillPacket(createPacket(this.engine), this.engine, this.end);
      this.end = this.ownEnd = this.end + BLOCK;
      this.deliver(packet);
    }
  }
}
