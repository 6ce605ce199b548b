import type { Cue } from '../engine/engine';
import { copyLanes } from '../engine/lanes';
import { finish } from '../engine/steps';
import { BLOCK } from '../wasm/layout';
import { createPacket, type Packet } from './packet';
import type { Command, DirectLoadToken, Report } from './protocol';
import { type Delivery, type Motion, motionAfter, type Order, Transport } from './transport';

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
  | { readonly kind: 'returning'; readonly orders: Order[]; readonly deadline: number };

/** Milliseconds. After a longer wait the silent clock slips, sooner than render what nobody saw. */
const LONGEST_STEP = 250;
/** Milliseconds that the worklet has to give the engine back. */
const PATIENCE = 300;
/** Milliseconds that the page may render for at a stretch. A heavy patch slows the picture, and not the typing. */
const LONGEST_WORK = 25;

/**
 * One unbroken stream of samples, and the clock that says which of them is being heard. They come from
 * the worklet while there is sound, and otherwise from an engine in the page, run by the wall clock.
 * Every `now` is a time of `performance.now()`.
 */
export class Player {
  private transport: Transport;
  private holder: Holder = { kind: 'page' };
  private turn = 0;
  /** The place in the stream after the last sample delivered. */
  private end = 0;
  private clock = 0;
  private clockTime = NaN;
  /** Enough to go on from, should the worklet never give the engine back. */
  private lastLoad: Delivery | undefined;
  private motion: Motion = 'running';
  private position = 0;

  constructor(
    sampleRate: number,
    private readonly onPacket: (packet: Packet) => void,
    private readonly stopwatch = () => performance.now(),
  ) {
    this.transport = new Transport(sampleRate, stopwatch);
  }

  get sampleRate(): number {
    return this.transport.engine.sampleRate;
  }

  /** Goes on from the same time with a new engine, in the page. The stream's numbers count on. */
  retune(sampleRate: number): void {
    this.position = Math.round((this.position * sampleRate) / this.sampleRate);
    const { levels } = this.transport.engine;
    this.transport = new Transport(sampleRate, this.stopwatch);
    this.transport.engine.levels.set(levels);
    this.clock = this.end;
    this.carryOnAlone();
  }

  /** There is one only while the worklet has the engine. */
  token(cue: Cue, version: number): DirectLoadToken | undefined {
    return this.holder.kind === 'worklet' ? { turn: this.turn, cue, version } : undefined;
  }

  /** Passes an order to the engine, wherever it is, unless it has already gone there on the ticket `used`. */
  order(order: Order, used?: DirectLoadToken): void {
    const { holder } = this;
    if (holder.kind === 'page') this.transport.obey(order);
    else if (holder.kind === 'returning') holder.orders.push(order);
    else if (used?.turn !== this.turn) holder.output.send(order);
    if (order.kind === 'load') this.lastLoad = order;
    // The page's engine may have to go on without the worklet's.
    else if (order.kind === 'levels') this.transport.obey(order);
    else if (order.kind !== 'move') this.motion = motionAfter(this.motion, order.kind);
  }

  /** How many samples of the stream have been heard by `now`. All of them have been delivered. */
  advance(now: number): number {
    const step = now - this.clockTime;
    const elapsed = step > 0 ? Math.min(step, LONGEST_STEP) : 0;
    // A frame's time may be a little before that of the last call. After a wild one, the clock must not wait for it.
    if (!(step < 0 && step > -LONGEST_STEP)) this.clockTime = now;
    if (this.holder.kind === 'returning' && now > this.holder.deadline) this.carryOnAlone();

    const { holder } = this;
    const due =
      holder.kind === 'worklet'
        ? holder.output.heardFrame(now) + holder.offset
        : this.clock + (elapsed / 1000) * this.sampleRate;
    if (holder.kind === 'page') this.renderUntil(due);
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
    this.renderUntil(output.reachableFrame() + offset);
    const frame = Math.round((this.end - offset) / BLOCK) * BLOCK;
    output.send({
      kind: 'take',
      turn: ++this.turn,
      snapshot: this.transport.copy(),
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
    this.holder = { kind: 'returning', orders: [], deadline: now + PATIENCE };
  }

  receive(report: Exclude<Report, { kind: 'failed' }>): void {
    const { holder } = this;
    if (holder.kind === 'page' || report.turn !== this.turn) return;
    if (report.kind === 'packet') {
      if (holder.kind === 'worklet') holder.offset = report.start - report.frame;
      this.deliver(report);
    } else if (holder.kind === 'returning') {
      finish(this.transport.restore(report.snapshot));
      // A program on a ticket may have reached the worklet only after it let go.
      if (this.lastLoad && this.lastLoad.version > report.snapshot.state.loadedVersion)
        this.transport.obey(this.lastLoad);
      for (const order of holder.orders) this.transport.obey(order);
      // Packets that a stalled page was spared leave a gap, which the clock need not sit through.
      if (report.start > this.end) this.clock = report.start;
      this.end = report.start;
      this.holder = { kind: 'page' };
    }
  }

  private carryOnAlone(): void {
    if (this.lastLoad) this.transport.obey(this.lastLoad);
    this.transport.resumeAt(this.position, this.motion);
    this.holder = { kind: 'page' };
  }

  private renderUntil(due: number): void {
    const deadline = this.stopwatch() + LONGEST_WORK;
    while (this.lastLoad && this.end < due && this.stopwatch() < deadline) {
      const packet = createPacket(this.transport.engine);
      if (!this.transport.fill(packet, this.end)) return;
      packet.lanes = copyLanes(packet.lanes);
      this.deliver(packet);
    }
  }

  private deliver(packet: Packet): void {
    this.end = packet.start + BLOCK;
    this.position = packet.position;
    this.onPacket(packet);
  }
}
