import { FADED, MOST_SEGMENTS, type Segment, type SegmentList } from './beam/segments';
import { FINEST_SPOT, type Raster } from './raster';

/** Three RGBA texels: both ends; σ, k, light and reach; hue. */
export const FLOATS_PER_SEGMENT = 12;
/** How far a quad reaches from its segment, in σ. The tails beyond hold 0.05% of the light. */
const REACH = 3.5;
/** A segment with this much light in each σ of its length would show its quad's corners, and reaches further. */
const BRIGHT = { light: 0.002, reach: 5.5 };
/** What setting up one quad costs a software renderer, in pixels filled. */
const QUAD_OVERHEAD = 60;
/** Limits `boost`. The segments that are kept may be almost dark, and an infinite gain would stay on the phosphor for ever. */
const MOST_BOOST = 1000;

/** Segments as the GPU takes them: in pixels from the middle, cut to the screen, decayed, newest first. */
export class Batch {
  readonly data = new Float32Array(MOST_SEGMENTS * FLOATS_PER_SEGMENT);
  count = 0;
  /** `demand` is the pixels that the whole list would have filled. `boost` multiplies the light of the segments that were kept. */
  demand = 0;
  boost = 1;
  /** How far back the part kept goes, in time constants. Infinity if nothing was left out. */
  depth = Infinity;
  /** How far its quads reach from the middle, across and up, in pixels. */
  across = 0;
  up = 0;

  /** The part of a segment that `clip` found on the screen, as fractions of its length. */
  private enter = 0;
  private leave = 1;

  /**
   * Takes the newest segments that fit in `budget` pixels, with their light as of `now`, and empties the
   * list. The light of those left out goes to the rest, so that a repeating figure keeps its brightness.
   */
  fill(segments: SegmentList, now: number, raster: Raster, budget: number): void {
    let [kept, total, count] = [0, 0, 0];
    this.count = this.demand = this.across = this.up = 0;
    this.depth = Infinity;
    for (let index = segments.count - 1; index >= 0; index--) {
      const segment = segments.items[index]!;
      if (now - segment.end > FADED) break;
      const affordable = this.demand < budget;
      total += this.write(segment, now, raster);
      if (affordable) {
        kept = total;
        count = this.count;
      } else this.depth = Math.min(this.depth, now - segment.end);
    }
    this.count = count;
    this.boost = kept > 0 ? Math.min(total / kept, MOST_BOOST) : 1;
    segments.count = 0;
  }

  /** Returns the light written. */
  private write(segment: Segment, now: number, { width, height, pixelsPerUnit }: Raster): number {
    const sigma = Math.max(segment.sigma * pixelsPerUnit, FINEST_SPOT);
    const x = segment.x0 * pixelsPerUnit;
    const y = segment.y0 * pixelsPerUnit;
    const dx = segment.x1 * pixelsPerUnit - x;
    const dy = segment.y1 * pixelsPerUnit - y;
    const length = Math.sqrt(dx * dx + dy * dy);
    const reach = sigma * (segment.light > BRIGHT.light * (1 + length / sigma) ? BRIGHT.reach : REACH);
    this.enter = 0;
    this.leave = 1;
    this.clip(x, dx, width / 2 + reach);
    this.clip(y, dy, height / 2 + reach);
    const { enter, leave, data } = this;
    if (!(leave > enter)) return 0;

    const share = leave - enter;
    const light = segment.light * share * Math.exp(segment.end - now - segment.span * (1 - leave));
    const at = this.count++ * FLOATS_PER_SEGMENT;
    data[at] = x + enter * dx;
    data[at + 1] = y + enter * dy;
    data[at + 2] = x + leave * dx;
    data[at + 3] = y + leave * dy;
    data[at + 4] = sigma;
    data[at + 5] = segment.span * share;
    data[at + 6] = light;
    data[at + 7] = reach;
    data[at + 8] = segment.r;
    data[at + 9] = segment.g;
    data[at + 10] = segment.b;
    this.across = Math.max(this.across, Math.max(Math.abs(data[at]), Math.abs(data[at + 2]!)) + reach);
    this.up = Math.max(this.up, Math.max(Math.abs(data[at + 1]!), Math.abs(data[at + 3]!)) + reach);
    const area = (share * length + 2 * reach) * 2 * reach;
    this.demand += Math.min(area, width * height) + QUAD_OVERHEAD;
    return light;
  }

  /** Narrows the visible part to where |start + t·step| ≤ limit. A step of 0 gives the right infinities. */
  private clip(start: number, step: number, limit: number): void {
    const low = (-limit - start) / step;
    const high = (limit - start) / step;
    this.enter = Math.max(this.enter, Math.min(low, high));
    this.leave = Math.min(this.leave, Math.max(low, high));
  }
}
