// Plans the beam's route through any drawing. It plans several levels of detail, half an octave apart, and the number of samples in a cycle chooses
// among them as the patch plays.
import { cutDown, type Draft, firstDraft, MERGING, nextDraft } from './drafts';
import { LruCache } from './cache';
import { type TableContents, type RouteTable, routeTableOf, RouteTables } from './route-tables';
import type { Wire } from './wire';

/** The samples of the most detailed level. A cycle has this many at 1.5 Hz and 192 kHz. */
export const MAX_DETAIL = 2 ** 17;
/** This many edges count as one step of the compiler's budget. */
export const EDGES_A_STEP = 50;
/** With fewer samples than this in a cycle, nothing is left to simplify. */
const MIN_DETAIL = 8;
/** Steps of a table for each sample, so that the table cuts corners less than the beam does. */
const STEPS_A_SAMPLE = 4;
/** The longest step in the table of the whole drawing, which may be played at any low speed. */
const STEP = 0.008;
/** Even a simple drawing is likely to get this many samples, so its dots are timed for that many. */
const USUAL_SAMPLES = 512;

/** The level for a cycle of that many samples, of a drawing that needs `detail`. Level 0 is the whole drawing. */
export function levelFor(detail: number, samples: number): number {
  const usable = Math.min(Math.max(samples, MIN_DETAIL), MAX_DETAIL);
  return Math.max(0, Math.ceil(2 * Math.log2(detail / usable)));
}

/** The samples that a level may need, those that it is likely to get, and the steps of its table for a route of some length. */
export function sizesOf(
  detail: number,
  level: number,
): { samples: number; expected: number; stepsFor: (length: number) => number } {
  const samples = detail / Math.SQRT2 ** level;
  const expected = level === 0 ? Math.max(samples, USUAL_SAMPLES) : samples;
  const stepsFor = (length: number): number =>
    Math.max(STEPS_A_SAMPLE * expected, level === 0 ? Math.min(length / STEP, MAX_DETAIL) : 0);
  return { samples, expected, stepsFor };
}

/** What it takes to play a route. */
export type Followed = Pick<Route, 'kind' | 'detail' | 'levelFor' | 'levels'>;

export interface Levels {
  readonly routeTables: RouteTables;
  /** For each level, how far the beam may be from the drawing. */
  readonly slack: readonly number[];
}

export class Route {
  readonly kind: TableContents;
  private readonly drafts: Draft[];
  private readonly ranges = new LruCache<Levels>(4);

  /** The wire must be fitted, and have edges. `tolerance` is the accuracy of its curves. */
  constructor(wire: Wire, solid: boolean, tolerance?: number) {
    this.kind = { solid, coloured: wire.colours !== undefined };
    this.drafts = [firstDraft(wire, tolerance)];
  }

  /** The samples that a cycle needs to show all of it. */
  get detail(): number {
    return this.drafts[0]!.detail;
  }

  levelFor(samples: number): number {
    return levelFor(this.detail, samples);
  }

  levels(first: number, last: number): Levels {
    return this.ranges.get(`${first} ${last}`, () => {
      const levels = Array.from({ length: last - first + 1 }, (_, i) => this.plan(first + i));
      const routeTables = levels.map(({ routeTable }) => routeTable);
      return {
        routeTables: new RouteTables(routeTables, this.kind),
        slack: levels.map(({ slack }) => slack),
      };
    });
  }

  private plan(level: number): { routeTable: RouteTable; slack: number } {
    const { samples, expected, stepsFor } = sizesOf(this.detail, level);
    const draft = this.draftFor(samples);
    const routeTable = routeTableOf(draft, stepsFor, expected);
    return {
      routeTable,
      slack: Math.max(MERGING * draft.tolerance, routeTable.length / routeTable.trails.length),
    };
  }

  /** The most detailed draft that fits. If many small strokes vanish at once, as on a page of text, part of the draft before is better. */
  private draftFor(samples: number): Draft {
    const { drafts } = this;
    while (drafts.at(-1)!.detail > samples) drafts.push(nextDraft(drafts.at(-1)!));
    const index = drafts.findIndex(({ detail }) => detail <= samples);
    const [fits, richer] = [drafts[index]!, drafts[index - 1]];
    if (!richer || fits.detail > samples / 2) return fits;
    const part = cutDown(richer, samples);
    const best = part.detail > fits.detail ? part : fits;
    return best.detail > 0 ? best : richer;
  }
}
