import { type Cue, Engine, type Snapshot } from '../engine/engine';
import type { TimedEvent } from '../engine/live-inputs';
import { type Loadable, toLoadable } from '../engine/loadable';
import { finish, type Steps } from '../engine/steps';
import type { ArrivingFrame } from '../engine/streams';
import { blocksIn, FADE } from '../engine/timing';
import { BLOCK } from '../wasm/layout';
import type { Program } from '../wasm/program';
import type { JumpCommand, Jumps } from './jumps';
import { darken, fillPacket, type Packet } from './packet';

/** `paused` holds the clock and all state. `stopped` has given them up. */
export type Motion = 'running' | 'paused' | 'stopped';

export type Action = 'run' | 'pause' | 'stop' | 'restart';

export interface LoadCommand {
  readonly kind: 'load';
  readonly program: Program;
  readonly cue: Cue;
  /** It rises with each text, and comes back in the packets from the block in which the program takes over. */
  readonly version: number;
}

/**
 * Plays a source, such as a sound file, in place of the patch. Its samples are numbered at the engine's rate.
 * A new `run` begins at `from`, the same one only moves `until`, and run 0 goes back to the patch.
 */
export interface SourceCommand {
  readonly kind: 'source';
  readonly run: number;
  readonly from: number;
  /** Where it waits: the end of the source, or of as much as has been read. */
  readonly until: number;
}

/** What can be asked of the engine, on whichever thread it is. */
export type EngineCommand =
  | LoadCommand
  /** `index` is among the controls of that version, so no other version is moved. */
  | {
      readonly kind: 'move';
      readonly version: number;
      readonly index: number;
      readonly values: readonly number[];
    }
  /** Its `at` is a place in the stream. */
  | ({ readonly kind: 'input' } & TimedEvent)
  | ({ readonly kind: 'frame' } & ArrivingFrame)
  | SourceCommand
  | JumpCommand
  | { readonly kind: Action };

interface State {
  motion: Motion;
  /** The clock goes back to 0 as soon as the sound has faded. */
  rewinding: boolean;
  /** How far the sound has faded in, in blocks. */
  level: number;
  loadedVersion: number;
  playingVersion: number;
  jumpId: number;
  sourceRun: number;
  /** The source's next sample, and the one at which it waits. */
  sourcePosition: number;
  sourceUntil: number;
  /** Blocks until a new run begins, in which what played before fades out. */
  sourceDelay: number;
}

/** Seconds. An input that is timed further ahead was timed by a clock that has since stopped, and lands at once. */
const LONGEST_WAIT = 0.25;

export interface TransportCopy {
  readonly engine: Snapshot;
  readonly state: Readonly<State>;
}

export function motionAfter(motion: Motion, action: Action): Motion {
  if (action === 'pause') return motion === 'stopped' ? motion : 'paused';
  return action === 'stop' ? 'stopped' : 'running';
}

/** An engine that can pause, stop and restart. It plays on until the sound has faded, so none of them clicks. */
export class Transport {
  /** A jump puts another in its place. */
  engine: Engine;
  /** Whoever seeks or loops sets it. */
  jumps: Jumps | undefined;
  private readonly fadeBlocks: number;
  state: State = {
    motion: 'running',
    rewinding: false,
    level: 0,
    loadedVersion: 0,
    playingVersion: 0,
    jumpId: 0,
    sourceRun: 0,
    sourcePosition: 0,
    sourceUntil: 0,
    sourceDelay: 0,
  };

  /** `stopwatch` reads in milliseconds. */
  constructor(
    sampleRate: number,
    private readonly stopwatch: () => number,
  ) {
    this.engine = new Engine({ sampleRate });
    this.fadeBlocks = blocksIn(FADE, sampleRate);
  }

  get motion(): Motion {
    return this.state.motion;
  }

  get hasSource(): boolean {
    return this.state.sourceRun > 0;
  }

  apply(command: EngineCommand): void {
    const { engine, state, jumps } = this;
    if (command.kind === 'load') {
      finish(this.load(toLoadable(command.program), command));
    } else if (command.kind === 'move') {
      if (command.version !== state.loadedVersion) return;
      engine.move(command.index, command.values);
      jumps?.move(command.index, command.values);
    } else if (command.kind === 'jump') {
      finish(jumps!.accept(command));
    } else if (command.kind === 'input') {
      engine.live?.schedule(command, LONGEST_WAIT * engine.sampleRate);
    } else if (command.kind === 'frame') {
      engine.streams?.put(command);
    } else if (command.kind === 'source') {
      state.sourceUntil = command.until;
      if (command.run === state.sourceRun) return;
      state.sourceRun = command.run;
      state.sourcePosition = command.from;
      state.sourceDelay = this.fadeBlocks;
    } else {
      state.motion = motionAfter(state.motion, command.kind);
      if (command.kind === 'run' || command.kind === 'pause') return;
      state.rewinding = true;
      jumps?.cancelSeek();
    }
  }

  *load(program: Loadable, { cue, version }: Pick<LoadCommand, 'cue' | 'version'>): Steps {
    if (version < this.state.loadedVersion) return;
    if (this.jumps) yield* this.jumps.load(program, version);
    yield* this.engine.loadInSteps(program, cue);
    this.state.loadedVersion = version;
  }

  /** Whether the next block is the first of a start, with work to do before it. `fill` does what `stepStart` has not. */
  get starting(): boolean {
    const { engine, state } = this;
    const isDue = state.level === 0 && state.motion === 'running' && engine.program !== undefined;
    return isDue && (state.rewinding || engine.starting);
  }

  stepStart(): void {
    this.rewindIfDue();
    this.engine.stepStart();
  }

  /** Makes the next block, unless paused. It allocates nothing, so the audio thread may call it. */
  fill(packet: Packet, start: number): boolean {
    const { state, jumps } = this;
    const wasSilent = state.level === 0;
    const isHeld = wasSilent && state.motion === 'paused';
    this.rewindIfDue();
    if (wasSilent) jumps?.landInSilence(isHeld);
    const { engine } = this;
    if (engine.live) engine.live.now = start;
    if (wasSilent && (state.motion !== 'running' || !engine.program)) engine.live?.flush();
    if (isHeld && !jumps?.previewing) return false;

    const audible = state.motion === 'running' && !state.rewinding && engine.program !== undefined;
    packet.levelBefore = state.level / this.fadeBlocks;
    state.level = Math.min(Math.max(state.level + (audible ? 1 : -1), 0), this.fadeBlocks);
    packet.levelAfter = state.level / this.fadeBlocks;

    // A program that is to start from 0 must not be heard in the fade before that.
    engine.defersEdits = state.rewinding;
    const idle = wasSilent && !audible;
    const began = this.stopwatch();
    if (isHeld) jumps!.preview(packet, start);
    else if (idle) darken(packet, start);
    else if (jumps) jumps.fill(packet, start, state.rewinding);
    else fillPacket(packet, engine, start);
    packet.cost = this.stopwatch() - began;
    // The beam jumps to its first sample from wherever it was.
    if (!idle && engine.position === BLOCK) packet.samples.brightness[0] = 0;

    if (idle || !engine.waiting) state.playingVersion = state.loadedVersion;
    packet.version = state.playingVersion;
    packet.position = this.engine.position;
    packet.beat = engine.starting ? 0 : this.engine.beat;
    packet.jumpId = state.jumpId;
    this.advanceSource(packet);
    return true;
  }

  copy(): TransportCopy {
    return { engine: this.engine.snapshot(), state: { ...this.state } };
  }

  restore({ engine, state }: TransportCopy): Steps {
    this.state = { ...state };
    this.jumps?.clear();
    return this.engine.restore(engine);
  }

  /** For when there is no copy to restore. Steady oscillators go on exactly, and other state starts afresh. */
  resumeAt(position: number, motion: Motion, last: Packet | undefined): void {
    const { engine, state } = this;
    this.jumps?.clear();
    engine.seek(position / engine.sampleRate);
    Object.assign(state, { motion, rewinding: motion === 'stopped', level: 0 });
    if (last?.sourceRun === state.sourceRun) state.sourcePosition = last.sourceStart + last.sourceCount;
  }

  private advanceSource(packet: Packet): void {
    const { state } = this;
    const moves = state.motion === 'running' && !state.rewinding && state.sourceDelay === 0;
    if (state.sourceDelay > 0) state.sourceDelay--;
    packet.sourceRun = state.sourceRun;
    packet.sourceStart = state.sourcePosition;
    packet.sourceCount = moves ? Math.min(Math.max(state.sourceUntil - state.sourcePosition, 0), BLOCK) : 0;
    state.sourcePosition += packet.sourceCount;
  }

  private rewindIfDue(): void {
    if (this.state.level > 0 || !this.state.rewinding) return;
    this.engine.seek(0);
    this.state.rewinding = false;
  }
}
