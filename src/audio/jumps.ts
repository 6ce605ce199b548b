import { CHANNELS } from '../engine/channels';
import { Engine, type Snapshot } from '../engine/engine';
import type { Loadable } from '../engine/loadable';
import type { Steps } from '../engine/steps';
import { blocksIn, FADE, smooth } from '../engine/timing';
import { BLOCK } from '../wasm/layout';
import { createPacket, fillPacket, type Packet } from './packet';

/** Goes on from a snapshot: once for a seek, and each time that its beat comes for a loop. */
export interface JumpCommand {
  readonly kind: 'jump';
  /** It replaces the last command of the same role. */
  readonly role: 'seek' | 'loop';
  /** With none, the command only takes the last one back. */
  readonly snapshot?: Snapshot;
  /** That of the snapshot's program. */
  readonly version: number;
  /** A seek's comes back in the packets from the block in which it lands. */
  readonly id: number;
  /** The beat on which to leave. With none, it leaves at once. */
  readonly at?: number;
  /** The snapshot is of that same beat, so the figure goes on and the beam stays lit. */
  readonly inPlace?: boolean;
}

/** What jumps need of their transport. */
interface Host {
  engine: Engine;
  readonly state: { readonly loadedVersion: number; jumpId: number };
}

/** Seconds of the blanked fade to another place, as at a cut of `arrange`. */
export const CUT = 0.005;
/** Seconds. A jump that is late makes up for it, and so stays in time, unless it is later than this. */
const LATEST = 0.5;
/** Seconds before its end in which a loop keeps the snapshot that is ready, since a newer might not be. */
const LAST_CALL = 0.1;
/** Seconds that are drawn, and not heard, after a seek in a pause. */
const PREVIEW = 0.15;

/** Samples: further off than any jump, and a small integer, which is never boxed. */
const NEVER = 2 ** 29;

/** How far off the first sample of a beat is, at the present tempo. It is negative once that has passed. */
export function samplesUntil(engine: Engine, beat: number): number {
  const { beatsPerSample } = engine;
  const left = beat - engine.beat;
  // The margins are for rounding, so that a beat which falls on a sample is not put on the next.
  if (beatsPerSample > 0) return Math.ceil(left / beatsPerSample - 1e-3);
  return left > 1e-9 ? Infinity : 0;
}

type Playing = NonNullable<Snapshot['mixer']['playing']>;

/** A jump's snapshot has only the one instance. This gives it another program, or other bytes. */
export function withPlaying(snapshot: Snapshot, change: (playing: Playing) => Partial<Playing>): Snapshot {
  const playing = snapshot.mixer.playing!;
  return { ...snapshot, mixer: { ...snapshot.mixer, playing: { ...playing, ...change(playing) } } };
}

/**
 * Seeks and loops with no gap. A spare engine takes a snapshot in steps while the other plays, and gets every
 * edit that the other does. On the sample of the jump the two change places, and the old one fades out.
 * Only the steps allocate.
 */
export class Jumps {
  private spare: Engine;
  private seek: JumpCommand | undefined;
  private loop: JumpCommand | undefined;
  /** A seek that has landed in a pause, and the blocks of it that have been drawn. */
  private previewed: JumpCommand | undefined;
  private previewedBlocks = 0;
  /** What the spare is ready for, and its position when it became so. */
  private ready: JumpCommand | undefined;
  private readyAt = 0;
  private preparing: { readonly jump: JumpCommand; readonly steps: Steps } | undefined;
  /** The controls that have been moved since the last load. */
  private readonly moves = new Map<number, readonly number[]>();
  /** Samples. While fewer have passed than the fade lasts, the spare is the engine that was left. */
  private faded = 0;
  private fadeLength = 0;
  private blanked = false;
  /** A jump has had no fade, so the stroke that leads to its first sample must be dark. */
  private isSudden = false;
  private readonly scratch: Packet;

  constructor(private readonly host: Host) {
    this.spare = new Engine({ sampleRate: host.engine.sampleRate });
    this.scratch = createPacket(this.spare);
  }

  /** The programs and the commands that it still needs. */
  get programs(): Loadable[] {
    return this.spare.programs;
  }

  get commands(): JumpCommand[] {
    return [this.seek, this.loop, this.previewed, this.ready, this.preparing?.jump].filter((each) => !!each);
  }

  /** Whether `step` has work. It must not be called in the middle of a load. */
  get busy(): boolean {
    return this.unprepared || this.offset < 0;
  }

  /** Whether a paused transport has a block to draw. */
  get previewing(): boolean {
    return this.ready !== undefined && this.ready === this.previewed;
  }

  *accept(command: JumpCommand): Steps {
    this[command.role] = command.snapshot && command;
    yield* this.prepare();
  }

  step(): void {
    if (!this.unprepared) {
      // Two blocks, since the engine that it is chasing makes one meanwhile.
      for (let i = 0; i < 2 && this.offset < 0; i++)
        this.spare.render(Math.min(-this.offset, BLOCK), this.scratch.samples);
      return;
    }
    this.preparing ??= { jump: this.wanted!, steps: this.restore(this.wanted!) };
    if (this.preparing.steps.next().done) this.preparing = undefined;
  }

  /** For a thread that can wait. */
  finish(): void {
    while (this.busy) this.step();
  }

  /** Call it before the playing engine gets the program, so that no jump goes back to the one before. */
  *load(program: Loadable, version: number): Steps {
    yield* this.prepare();
    this.moves.clear();
    if (this.ready && this.ready.version < version) yield* this.spare.loadInSteps(program, 'now');
  }

  move(index: number, values: readonly number[]): void {
    this.moves.set(index, values);
    if (this.ready) this.spare.move(index, values);
  }

  cancelSeek(): void {
    this.seek = this.previewed = undefined;
  }

  /** For when the transport takes over another's engine. Whoever sent the jumps sends them again. */
  clear(): void {
    this.seek = this.previewed = this.loop = this.ready = this.preparing = undefined;
    this.fadeLength = 0;
  }

  /** Call it before each block that nothing was heard before. A jump that is due then needs no fade. */
  landInSilence(paused: boolean): void {
    this.fadeLength = 0;
    if (!paused) this.previewed = undefined;
    if (this.offset !== 0) return;
    const jump = this.land();
    this.isSudden = true;
    if (!paused) return;
    this.previewed = jump;
    this.previewedBlocks = 0;
  }

  /** A block of what follows the place of the pause. The engine that will play it stays where it is. */
  preview(packet: Packet, start: number): void {
    fillPacket(packet, this.spare, start);
    if (this.previewedBlocks++ === 0) packet.samples.brightness[0] = 0;
    if (this.previewedBlocks === blocksIn(PREVIEW, packet.sampleRate))
      this.previewed = this.ready = undefined;
  }

  /** Renders the next block, with any jump that falls in it, unless the clock is about to go back to 0. */
  fill(packet: Packet, start: number, rewinding: boolean): void {
    const { host, offset, scratch } = this;
    fillPacket(packet, host.engine, start);
    if (this.isSudden) packet.samples.brightness[0] = 0;
    this.isSudden = false;
    if (this.faded < this.fadeLength) {
      packet.heard ||= this.spare.heard;
      this.spare.render(BLOCK, scratch.samples);
      this.mix(scratch, packet, packet, 0);
    } else if (!rewinding && offset >= 0 && offset < BLOCK) {
      const { inPlace = false } = this.land();
      const { engine } = host;
      this.faded = 0;
      this.fadeLength = Math.round((inPlace ? FADE : CUT) * engine.sampleRate);
      this.blanked = !inPlace;
      if (engine.live) engine.live.now = start;
      packet.heard ||= engine.heard;
      engine.render(BLOCK - offset, scratch.samples);
      this.mix(packet, scratch, packet, offset);
    }
  }

  /** What the spare should be ready for. */
  private get wanted(): JumpCommand | undefined {
    const { seek, previewed, loop, ready } = this;
    const { engine } = this.host;
    const isClose =
      ready?.role === 'loop' &&
      ready.at === loop?.at &&
      Math.abs(samplesUntil(engine, ready.at!)) < LAST_CALL * engine.sampleRate;
    return seek ?? previewed ?? (isClose ? ready : loop);
  }

  private get unprepared(): boolean {
    if (this.faded < this.fadeLength) return false;
    const { wanted } = this;
    return this.preparing !== undefined || (wanted !== undefined && wanted !== this.ready);
  }

  /** The sample of the coming block on which the spare should take over. It is negative if the spare is behind. */
  private get offset(): number {
    const { ready, spare } = this;
    const { engine } = this.host;
    if (!ready || ready !== this.wanted || this.previewing) return NEVER;
    if (ready.at === undefined) return 0;
    // Until it has started, an engine has the beat of where it was.
    const left = engine.starting ? NEVER : Math.min(samplesUntil(engine, ready.at), NEVER);
    return left < -LATEST * engine.sampleRate ? 0 : (left + spare.position - this.readyAt) | 0;
  }

  private *prepare(): Steps {
    while (this.unprepared) {
      this.step();
      yield;
    }
  }

  private *restore(jump: JumpCommand): Steps {
    const { spare, host } = this;
    this.ready = undefined;
    spare.defersEdits = false;
    yield* spare.restore(jump.snapshot!);
    const { engine, state } = host;
    if (jump.version < state.loadedVersion)
      yield* spare.loadInSteps(engine.waiting ? engine.programs.at(-1)! : engine.program!, 'now');
    if (jump.version <= state.loadedVersion) for (const move of this.moves) spare.move(...move);
    this.ready = jump;
    this.readyAt = spare.position;
  }

  private land(): JumpCommand {
    const { host, spare } = this;
    const jump = this.ready!;
    const left = (this.spare = host.engine);
    host.engine = spare;
    spare.live = left.live;
    spare.streams = left.streams;
    left.live = left.streams = this.ready = undefined;
    for (let side = 0; side < 2; side++) spare.microphone[side]!.set(left.microphone[side]!);
    if (jump === this.seek) {
      this.seek = undefined;
      host.state.jumpId = jump.id;
    }
    return jump;
  }

  /** Fades from one block to another, which begins `offset` samples into it. */
  private mix(from: Packet, to: Packet, into: Packet, offset: number): void {
    const { faded, fadeLength } = this;
    for (let channel = 0; channel < CHANNELS.length; channel++) {
      const name = CHANNELS[channel]!;
      const before = from.samples[name];
      const after = to.samples[name];
      const mixed = into.samples[name];
      const isDark = this.blanked && name === 'brightness';
      for (let i = 0; i < BLOCK - offset; i++) {
        const old = before[offset + i]!;
        if (faded + i >= fadeLength) mixed[offset + i] = after[i]!;
        else mixed[offset + i] = isDark ? 0 : old + (after[i]! - old) * smooth((faded + i + 1) / fadeLength);
      }
    }
    this.faded += BLOCK - offset;
  }
}
