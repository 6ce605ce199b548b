// Chooses which frame of a long video to make next, from those that the engine has come to.
import { KEPT_FRAMES } from '../../engine/streams';

/** Frames that are made ahead of a playhead. */
const AHEAD = 32;
/** A frame this near to a playhead is that playhead moving, and one further off is another. */
const NEAR = 24;
const MAX_PLAYHEADS = 8;
/** Milliseconds. A playhead that has been still this long while another moves was left behind by a jump. */
const STALE = 250;

interface Playhead {
  readonly frame: number;
  readonly direction: number;
  /** Milliseconds: when it came there. */
  readonly since: number;
}

export class LookAhead {
  /** The latest to move is first. */
  private playheads: Playhead[] = [];
  /** The frames that the engine has, in its places. */
  private readonly sent = new Int32Array(KEPT_FRAMES).fill(-1);
  /** The place that was filled last. They are filled in turn, but for those that are needed. */
  private place = -1;

  constructor(private readonly count: number) {}

  want(frame: number, now: number): void {
    const { count } = this;
    const stepFrom = (from: Playhead): number => ((frame - from.frame + 1.5 * count) % count) - count / 2;
    const [moved] = this.playheads
      .filter((each) => Math.abs(stepFrom(each)) <= NEAR)
      .sort((first, second) => Math.abs(stepFrom(first)) - Math.abs(stepFrom(second)));
    const direction = moved ? Math.sign(stepFrom(moved)) || moved.direction : 1;
    const others = this.playheads.filter((each) => each !== moved);
    this.playheads = [{ frame, direction, since: now }, ...others].slice(0, MAX_PLAYHEADS);
  }

  /** The frame that is needed soonest and its place in the engine, where it then counts as sent. Nothing, if the engine has all that it needs. */
  next(): { number: number; place: number } | undefined {
    const { playheads, sent, count } = this;
    const live = playheads.filter(({ since }) => since > playheads[0]!.since - STALE);
    const needed = new Set<number>();
    for (let ahead = 0; ahead <= AHEAD && needed.size < KEPT_FRAMES - 2 * MAX_PLAYHEADS; ahead++)
      for (const { frame, direction } of live) needed.add((frame + direction * ahead + count) % count);
    const number = [...needed].find((each) => !sent.includes(each));
    if (number === undefined) return undefined;
    // A playhead that is still may yet be on the screen.
    for (const { frame } of playheads) needed.add(frame);
    do this.place = (this.place + 1) % KEPT_FRAMES;
    while (needed.has(sent[this.place]!));
    sent[this.place] = number;
    return { number, place: this.place };
  }
}
