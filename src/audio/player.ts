import type { Cue } from '../engine/engine';
import { copyLanes } from '../engine/lanes';
import type { LiveEvent, LiveInputs } from '../engine/live-inputs';
import { finish } from '../engine/steps';
import type { ArrivingFrame, Streams } from '../engine/streams';
import { BLOCK } from '../wasm/layout';
import type { JumpCommand, Jumps } from './jumps';
import { createPacket, type Packet } from './packet';
import type { Command, DirectLoadToken, Report } from './protocol';
import { type EngineCommand, type LoadCommand, type Motion, motionAfter, Transport } from './transport';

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
  | { readonly kind: 'worklet'; readonly output: Output; offset: number; readonly lead: Lead }
  | { readonly kind: 'returning'; readonly commands: EngineCommand[]; readonly deadline: number };

/**
 * How far the worklet's frames are ahead of the page's clock, at most. It renders in bursts, so the latest packet
 * alone would not tell. The clocks drift, so only this second and the last are counted.
 */
interface Lead {
  earlier: number;
  latest: number;
  /** The frame at which this second ends. */
  until: number;
}

/** Milliseconds that a key or a knob has to reach the engine. Each waits as long, and so their rhythm is kept. */
export const INPUT_DELAY = 10;
/** Milliseconds. After a longer wait the silent clock skips the rest, which nobody saw. */
const LONGEST_STEP = 250;
/** Milliseconds that the worklet has to give the engine back. */
const RELEASE_TIMEOUT = 300;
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
  private transferId = 0;
  /** The place in the stream after the last sample delivered. */
  private end = 0;
  private clock = 0;
  private clockTime = NaN;
  /** Enough to go on from, should the worklet never give the engine back. */
  private lastLoad: LoadCommand | undefined;
  private motion: Motion = 'running';
  private position = 0;
  private lastPacket: Packet | undefined;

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

  /** Goes on from the same time with a new engine, in the page. The stream's numbers count on. A source must be given a new run. */
  retune(sampleRate: number): void {
    this.position = Math.round((this.position * sampleRate) / this.sampleRate);
    const { live, streams } = this.transport.engine;
    this.transport = new Transport(sampleRate, this.stopwatch);
    Object.assign(this.transport.engine, { live, streams });
    this.clock = this.end;
    this.resumeInPage();
  }

  /** There is one only while the worklet has the engine. */
  token(cue: Cue, version: number): DirectLoadToken | undefined {
    return this.holder.kind === 'worklet' ? { transferId: this.transferId, cue, version } : undefined;
  }

  /** Passes a command to the engine, wherever it is, unless it has already gone there with the token `used`. */
  send(command: EngineCommand, used?: DirectLoadToken): void {
    const { holder } = this;
    if (holder.kind === 'returning') holder.commands.push(command);
    else if (holder.kind === 'worklet' && used?.transferId !== this.transferId) holder.output.send(command);
    // The page's engine may have to go on without the worklet's, so it always has the inputs, the frames and the source.
    const isShared = command.kind === 'input' || command.kind === 'frame' || command.kind === 'source';
    if (isShared || holder.kind === 'page') this.transport.apply(command);
    if (command.kind === 'load') this.lastLoad = command;
    else if (!isShared && command.kind !== 'move' && command.kind !== 'jump')
      this.motion = motionAfter(this.motion, command.kind);
  }

  /** `time` is when the performer did it. The caller brings `Live`, so that the page can draw before that has loaded. */
  sendInput(event: LiveEvent, time: number, Live: typeof LiveInputs): void {
    this.transport.engine.live ??= Object.assign(new Live(), { now: this.end });
    const { holder } = this;
    const sampleAtZero =
      holder.kind === 'worklet'
        ? Math.max(holder.lead.earlier, holder.lead.latest) + holder.offset
        : this.clock - this.samplesIn(this.clockTime);
    this.send({ kind: 'input', event, at: Math.round(sampleAtZero + this.samplesIn(time + INPUT_DELAY)) });
  }

  /** The caller brings the page's `streams`, for the same reason. */
  sendFrame(frame: ArrivingFrame, streams: Streams): void {
    this.transport.engine.streams = streams;
    this.send({ ...frame, kind: 'frame' });
  }

  /** The caller brings `Kind`, for the same reason. */
  sendJump(command: JumpCommand, Kind: typeof Jumps): void {
    this.transport.jumps ??= new Kind(this.transport);
    this.send(command);
  }

  /** How many samples of the stream have been heard by `now`. All of them have been delivered. */
  advance(now: number): number {
    const step = now - this.clockTime;
    const elapsed = step > 0 ? Math.min(step, LONGEST_STEP) : 0;
    // A frame's time may be a little before that of the last call. After a wild one, the clock must not wait for it.
    if (!(step < 0 && step > -LONGEST_STEP)) this.clockTime = now;
    if (this.holder.kind === 'returning' && now > this.holder.deadline) this.resumeInPage();

    const { holder } = this;
    const due =
      holder.kind === 'worklet'
        ? holder.output.heardFrame(now) + holder.offset
        : this.clock + this.samplesIn(elapsed);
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
    for (const kept of this.transport.engine.streams?.list() ?? []) output.send({ ...kept, kind: 'frame' });
    output.send({
      kind: 'take',
      transferId: ++this.transferId,
      snapshot: this.transport.copy(),
      start: this.end,
      frame,
    });
    const lead = { earlier: -Infinity, latest: -Infinity, until: 0 };
    this.holder = { kind: 'worklet', output, offset: this.end - frame, lead };
    return true;
  }

  /** Asks for the engine back, when the sound has stopped. */
  takeBack(now: number): void {
    if (this.holder.kind !== 'worklet') return;
    this.holder.output.send({ kind: 'release' });
    this.holder = { kind: 'returning', commands: [], deadline: now + RELEASE_TIMEOUT };
  }

  receive(report: Exclude<Report, { kind: 'failed' }>, now: number): void {
    const { holder } = this;
    if (report.kind === 'want') return this.transport.engine.streams?.onWant(report.key, report.number);
    if (holder.kind === 'page' || report.transferId !== this.transferId) return;
    if (report.kind === 'packet') {
      if (holder.kind === 'worklet') {
        const { lead } = holder;
        holder.offset = report.start - report.frame;
        if (report.frame >= lead.until)
          Object.assign(lead, {
            earlier: lead.latest,
            latest: -Infinity,
            until: report.frame + this.sampleRate,
          });
        lead.latest = Math.max(lead.latest, report.frame + BLOCK - this.samplesIn(now));
      }
      this.deliver(report);
    } else if (holder.kind === 'returning') {
      finish(this.transport.restore(report.snapshot));
      // A program with a token may have reached the worklet only after it let go.
      if (this.lastLoad && this.lastLoad.version > report.snapshot.state.loadedVersion)
        this.transport.apply(this.lastLoad);
      for (const command of holder.commands) this.transport.apply(command);
      // Packets that a stalled page was spared leave a gap, which the clock need not sit through.
      if (report.start > this.end) this.clock = report.start;
      this.end = report.start;
      this.holder = { kind: 'page' };
    }
  }

  private samplesIn(milliseconds: number): number {
    return (milliseconds / 1000) * this.sampleRate;
  }

  private resumeInPage(): void {
    if (this.lastLoad) this.transport.apply(this.lastLoad);
    this.transport.resumeAt(this.position, this.motion, this.lastPacket);
    this.transport.engine.live?.flush();
    this.holder = { kind: 'page' };
  }

  private renderUntil(due: number): void {
    const deadline = this.stopwatch() + LONGEST_WORK;
    const hasWork = this.lastLoad ?? this.transport.hasSource;
    while (hasWork && this.end < due && this.stopwatch() < deadline) {
      this.transport.jumps?.finish();
      const packet = createPacket(this.transport.engine);
      if (!this.transport.fill(packet, this.end)) return;
      packet.lanes = copyLanes(packet.lanes);
      this.deliver(packet);
    }
  }

  private deliver(packet: Packet): void {
    this.end = packet.start + BLOCK;
    this.position = packet.position;
    this.lastPacket = packet;
    this.onPacket(packet);
  }
}
