import { samplesUntil } from '../audio/jumps';
import { createPacket } from '../audio/packet';
import { Engine, type Samples, type Snapshot } from '../engine/engine';
import type { Loadable } from '../engine/loadable';
import { finish } from '../engine/steps';
import { BLOCK } from '../wasm/layout';

/** Controls that are not where their program has them, by index. */
export type Moves = ReadonlyMap<number, readonly number[]>;

interface Checkpoint {
  readonly position: number;
  readonly beat: number;
  readonly snapshot: Snapshot;
}

/** Snapshots that are kept, and the bytes that they may take. The one of the start is always kept. */
export const MOST_KEPT = 128;
const MOST_BYTES = 64 * 2 ** 20;
/** Seconds between snapshots. It doubles whenever there are too many. */
const FIRST_SPACING = 1;

/** Plays one program from 0 with no sound, and keeps snapshots on the way, so that any beat can soon be reached again. */
export class Checkpoints {
  private readonly engine: Engine;
  private readonly samples: Samples;
  private kept: Checkpoint[] = [];
  private room = 0;
  /** Samples. */
  private spacing = 0;

  constructor(readonly sampleRate: number) {
    this.engine = new Engine({ sampleRate });
    this.samples = createPacket(this.engine).samples;
  }

  get count(): number {
    return this.kept.length;
  }

  /** How far it has come. */
  get seconds(): number {
    return this.engine.position / this.sampleRate;
  }

  /** Forgets the program before. Its memory is used again, since browsers are slow to free one. */
  load(program: Loadable, moves: Moves): void {
    const { engine, sampleRate } = this;
    finish(engine.restore(new Engine({ sampleRate }).snapshot()));
    finish(engine.loadInSteps(program, 'now'));
    for (const move of moves) engine.move(...move);
    this.start();
    this.kept = [];
    this.keep();
    const size = this.kept[0]!.snapshot.mixer.playing!.bytes.length;
    this.room = Math.min(Math.max(Math.floor(MOST_BYTES / size), 2), MOST_KEPT);
    this.spacing = FIRST_SPACING * sampleRate;
  }

  /** Goes to the latest place that it knows at or before a beat. Returns the beats that are then left to play. */
  approach(beat: number): number {
    const { engine, kept } = this;
    const after = kept.findIndex((each) => each.beat > beat);
    const nearest = kept.at(after < 0 ? -1 : Math.max(after - 1, 0))!;
    if (engine.position < nearest.position || samplesUntil(engine, beat) < 0)
      finish(engine.restore(nearest.snapshot));
    return beat - engine.beat;
  }

  /** Plays on towards the first sample of a beat, for at most so many blocks. True once it is there. */
  advance(beat: number, blocks: number): boolean {
    const { engine } = this;
    for (let i = 0; i < blocks; i++) {
      const left = samplesUntil(engine, beat);
      if (left <= 0) return true;
      // The tempo of a block is known once its first sample has been made.
      const within = engine.position % BLOCK;
      const isNear = left < 2 * BLOCK || engine.position === 0;
      engine.render(isNear && within === 0 ? 1 : Math.min(left, BLOCK - within), this.samples);
      if (engine.position >= this.kept.at(-1)!.position + this.spacing) this.keep();
    }
    return false;
  }

  snapshot(): Snapshot {
    return this.engine.snapshot();
  }

  /** What `Engine.seek` gives, which takes no time: steady oscillators are right, and other state starts afresh. */
  rough(position: number): Snapshot {
    const { engine } = this;
    const here = engine.snapshot();
    engine.seek(position / this.sampleRate);
    this.start();
    const there = engine.snapshot();
    finish(engine.restore(here));
    return there;
  }

  /** Otherwise whoever restores the snapshot would have all of this to do in one block. */
  private start(): void {
    while (this.engine.starting) this.engine.stepStart();
  }

  private keep(): void {
    const { engine } = this;
    if (this.kept.length > 1 && this.kept.length >= this.room) {
      this.kept = this.kept.filter((_, i) => i % 2 === 0);
      this.spacing *= 2;
    }
    this.kept.push({ position: engine.position, beat: engine.beat, snapshot: engine.snapshot() });
  }
}
