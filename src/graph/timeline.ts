// What a patch says about its own course in time, for the timeline and for exports. Plain data.
import type { Span } from '../syntax/diagnostic';

/** One call of `arrange`, as it first plays. A call that is played in several sections has one for each. */
export interface Arrangement {
  readonly span: Span;
  /** Its arguments, as they are written. */
  readonly sectionsSpan: Span;
  readonly barsSpan: Span;
  /** The bar of the patch at which each section starts, and last the one at which they end. */
  readonly starts: readonly number[];
  readonly loops: boolean;
  /** How many other calls it is inside. */
  readonly depth: number;
  /** The bar at which the section that holds it ends, or Infinity. */
  readonly until: number;
}

/** One call of `keys` whose position rises evenly with the bars. A key comes at the bar `offset + scale * at`. */
export interface KeyTrack {
  readonly span: Span;
  readonly atSpan: Span;
  readonly at: readonly number[];
  readonly offset: number;
  readonly scale: number;
}

/** Each control counts as where the text has it. */
export interface Timeline {
  /** Outer ones first. */
  readonly arrangements: readonly Arrangement[];
  readonly keys: readonly KeyTrack[];
  /** Missing if the tempo moves. */
  readonly bpm: number | undefined;
  /** When the last `arrange` ends, of those that do not loop and are inside no other. Missing if the tempo moves. */
  readonly seconds: number | undefined;
}
