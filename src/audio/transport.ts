import { type Cue, Engine, type Snapshot } from '../engine/engine';
import { type Loadable, toLoadable } from '../engine/loadable';
import { finish, type Steps } from '../engine/steps';
import { blocksIn, FADE } from '../engine/timing';
import { BLOCK } from '../wasm/layout';
import type { Program } from '../wasm/program';
import { darken, fillPacket, type Packet } from './packet';

/** `paused` holds the clock and all state. `stopped` has given them up. */
export type Motion = 'running' | 'paused' | 'stopped';

export type Action = 'run' | 'pause' | 'stop' | 'restart';

export interface Delivery {
  readonly kind: 'load';
  readonly program: Program;
  readonly cue: Cue;
  /** It rises with each text, and comes back in the packets from the block in which the program takes over. */
  readonly version: number;
}

/** What can be asked of the engine, on whichever thread it is. */
export type Order =
  | Delivery
  /** `index` is among the controls of that version, so no other obeys it. */
  | {
      readonly kind: 'move';
      readonly version: number;
      readonly index: number;
      readonly values: readonly number[];
    }
  /** Sets the engine's levels from `first` on. */
  | { readonly kind: 'levels'; readonly first: number; readonly values: readonly number[] }
  | { readonly kind: Action };

interface State {
  motion: Motion;
  /** The clock goes back to 0 as soon as the sound has faded. */
  rewinding: boolean;
  /** How far the sound has faded in, in blocks. */
  level: number;
  loadedVersion: number;
  playingVersion: number;
}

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
  readonly engine: Engine;
  private readonly fadeBlocks: number;
  private state: State;

  /** `stopwatch` reads in milliseconds. */
  constructor(
    sampleRate: number,
    private readonly stopwatch: () => number,
  ) {
    this.engine = new Engine({ sampleRate });
    this.fadeBlocks = blocksIn(FADE, sampleRate);
    this.state = { motion: 'running', rewinding: false, level: 0, loadedVersion: 0, playingVersion: 0 };
  }

  get motion(): Motion {
    return this.state.motion;
  }

  obey(order: Order): void {
    const { engine, state } = this;
    if (order.kind === 'load') {
      finish(this.load(toLoadable(order.program), order));
    } else if (order.kind === 'move') {
      if (order.version === state.loadedVersion) engine.move(order.index, order.values);
    } else if (order.kind === 'levels') {
      engine.levels.set(order.values, order.first);
    } else {
      state.motion = motionAfter(state.motion, order.kind);
      state.rewinding ||= order.kind === 'stop' || order.kind === 'restart';
    }
  }

  *load(program: Loadable, { cue, version }: Pick<Delivery, 'cue' | 'version'>): Steps {
    if (version < this.state.loadedVersion) return;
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
    const { engine, state } = this;
    const wasSilent = state.level === 0;
    if (wasSilent && state.motion === 'paused') return false;
    this.rewindIfDue();

    const audible = state.motion === 'running' && !state.rewinding && engine.program !== undefined;
    packet.levelBefore = state.level / this.fadeBlocks;
    state.level = Math.min(Math.max(state.level + (audible ? 1 : -1), 0), this.fadeBlocks);
    packet.levelAfter = state.level / this.fadeBlocks;

    const idle = wasSilent && !audible;
    const began = this.stopwatch();
    if (idle) darken(packet, start);
    else fillPacket(packet, engine, start);
    packet.cost = this.stopwatch() - began;
    // The beam jumps to its first sample from wherever it was.
    if (engine.position === BLOCK) packet.samples.brightness[0] = 0;

    if (idle || !engine.waiting) state.playingVersion = state.loadedVersion;
    packet.version = state.playingVersion;
    packet.position = engine.position;
    return true;
  }

  copy(): TransportCopy {
    return { engine: this.engine.snapshot(), state: { ...this.state } };
  }

  restore({ engine, state }: TransportCopy): Steps {
    this.state = { ...state };
    return this.engine.restore(engine);
  }

  /** For when there is no copy to restore. Steady oscillators go on exactly, and other state starts afresh. */
  resumeAt(position: number, motion: Motion): void {
    this.engine.seek(position / this.engine.sampleRate);
    Object.assign(this.state, { motion, rewinding: motion === 'stopped', level: 0 });
  }

  private rewindIfDue(): void {
    if (this.state.level > 0 || !this.state.rewinding) return;
    this.engine.seek(0);
    this.state.rewinding = false;
  }
}
