// What the seek worker does, and the messages that it takes and gives.
import { ClipReceiver, type PackedProgram } from '../audio/clip-transfer';
import { type JumpCommand, withPlaying } from '../audio/jumps';
import type { Snapshot } from '../engine/engine';
import type { Loadable } from '../engine/loadable';
import { Checkpoints, type Moves } from './checkpoints';

/** `ahead` only leaves checkpoints on its way, and has no answer. */
export type Purpose = JumpCommand['role'] | 'ahead';

/** It replaces the last search for the same purpose. */
export interface Search {
  readonly kind: 'search';
  readonly purpose: Purpose;
  readonly id: number;
  readonly beat: number;
  /** If the tempo is given and the beat is far, a rough answer comes first. */
  readonly bpm: number | undefined;
}

export type SeekRequest =
  | Search
  /** It ends the search for one purpose, or all. */
  | { readonly kind: 'cancel'; readonly purpose?: Purpose }
  | {
      readonly kind: 'program';
      readonly program: PackedProgram<Loadable>;
      readonly moves: Moves;
      readonly sampleRate: number;
    };

export interface SeekAnswer {
  readonly id: number;
  /** Without its program, which the page has. There is none if the beat is too far to reach. */
  readonly snapshot: Snapshot | undefined;
  readonly exact: boolean;
}

/** The most urgent first. */
const PURPOSES: readonly Purpose[] = ['seek', 'loop', 'ahead'];
/** Seconds of sound. What is nearer than this is reached too soon for a rough answer to be of use. */
const NEAR = 3;
/** Seconds of sound after which a search is given up. A tempo may fall to 0, and its beat never come. */
export const FURTHEST = { seek: 3600, loop: 3600, ahead: 600 } as const;
/** Blocks between looks at the clock. */
const STRIDE = 16;

export class SeekSearch {
  private checkpoints: Checkpoints | undefined;
  private readonly clips = new ClipReceiver();
  private readonly searches = new Map<Purpose, Search>();
  /** The search that the engine is on its way for. */
  private current: Search | undefined;

  constructor(private readonly post: (answer: SeekAnswer) => void) {}

  get busy(): boolean {
    return this.searches.size > 0;
  }

  receive(request: SeekRequest): void {
    const { searches } = this;
    if (request.kind === 'search') {
      const { id, beat, bpm, purpose } = request;
      const checkpoints = this.checkpoints!;
      searches.set(purpose, request);
      if (bpm === undefined) return;
      this.current = undefined;
      if ((checkpoints.approach(beat) * 60) / bpm < NEAR) return;
      const position = Math.ceil(((beat * 60) / bpm) * checkpoints.sampleRate - 1e-3);
      this.answer(id, checkpoints.rough(position), false);
    } else if (request.kind === 'cancel') {
      if (request.purpose) searches.delete(request.purpose);
      else searches.clear();
    } else {
      const { program, moves, sampleRate } = request;
      searches.clear();
      if (this.checkpoints?.sampleRate !== sampleRate) this.checkpoints = new Checkpoints(sampleRate);
      this.checkpoints.load(this.clips.unpack<Loadable>(program), moves);
    }
  }

  /** A little of the most urgent search. */
  step(): void {
    const checkpoints = this.checkpoints!;
    const search = this.searches.get(PURPOSES.find((each) => this.searches.has(each))!)!;
    const { purpose, id, beat } = search;
    if (search !== this.current) checkpoints.approach(beat);
    this.current = search;
    const isThere = checkpoints.advance(beat, STRIDE);
    if (!isThere && checkpoints.seconds < FURTHEST[purpose]) return;
    this.searches.delete(purpose);
    if (purpose !== 'ahead') this.answer(id, isThere ? checkpoints.snapshot() : undefined, true);
  }

  private answer(id: number, snapshot: Snapshot | undefined, exact: boolean): void {
    this.post({ id, snapshot: snapshot && withPlaying(snapshot, () => ({ program: undefined })), exact });
  }
}
