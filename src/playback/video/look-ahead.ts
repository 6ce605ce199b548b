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

  /** The frame that is needed soonest, which then counts as sent. Nothing, if the engine has all that it needs. */
  next(): number | undefined {
    const live = this.playheads.filter(({ since }) => since > this.playheads[0]!.since - STALE);
    /** Two frames may need the same place, and the sooner keeps it. */
    const claimed = new Set<number>();
    for (let ahead = 0; ahead <= AHEAD; ahead++) {
      for (const { frame, direction } of live) {
        const needed = (frame + direction * ahead + this.count) % this.count;
        const place = needed % KEPT_FRAMES;
        if (claimed.has(place)) continue;
        claimed.add(place);
        if (this.sent[place] !== needed) return (this.sent[place] = needed);
      }
    }
    return undefined;
  }
}
