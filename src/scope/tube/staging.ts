import sum from '../../../shaders/sum.frag?raw';
import { type Batch, FLOATS_PER_SEGMENT } from '../batch';
import type { Gpu, Target } from './gpu';
import type { Quads, Tiling } from './quads';

/** The most deposits on one half float. A device that rounds down loses about 0.018% of the total with each. */
const MOST_DEPOSITS = 24;
/** The stored value of the brightest possible pixel, which is near the top of a half float's range. */
const PEAK = 2 ** 15;
/** Its multiples, less their whole parts, spread evenly between 0 and 1. */
const GOLDEN_RATIO = (1 + Math.sqrt(5)) / 2;

/**
 * Adds light on devices that can only blend half floats. These round each deposit to 11 bits of the total, up or down as the device likes, so no half
 * float may take many deposits. New light is therefore drawn on black, and shared among several half floats for each pixel: the four channels, unless it
 * is coloured, and side-by-side copies of a small figure. A pass then adds them all to the old light. Segments that do not fit take further passes.
 */
export class Staging {
  private readonly fresh: Target;
  private readonly overlap: Overlap;
  private spare: Target;
  private dither = 0;

  constructor(
    private readonly gpu: Gpu,
    private readonly quads: Quads,
    { width, height, coloured }: Target,
  ) {
    // It has four channels even when they do not hold a colour.
    this.fresh = { ...gpu.target(width, height, true, 'blend'), coloured };
    this.spare = gpu.target(width, height, coloured, 'keep');
    this.overlap = new Overlap(width, height);
  }

  /**
   * Returns a target that holds `old` times `factor`, plus the batch times `gain`, and keeps `old` as its spare.
   * The quads must have the batch loaded. If the batch needs more than `mostPasses`, the result is less exact.
   */
  add(
    old: Target,
    factor: number,
    batch: Batch,
    gain: number,
    mostPasses: number,
  ): { target: Target; passes: number } {
    const { gpu, fresh, overlap } = this;
    const tiling = overlap.tiling(batch);
    const floatsForPixel = tiling.tiles[0] * tiling.tiles[1] * (fresh.coloured ? 1 : 4);
    let ends = overlap.runs(batch, MOST_DEPOSITS * floatsForPixel);
    if (ends.length > mostPasses)
      ends = Array.from({ length: mostPasses }, (_, i) => Math.ceil(((i + 1) * batch.count) / mostPasses));
    const scale = PEAK / brightestPossible(batch);
    let first = 0;
    for (const end of ends) {
      gpu.gl.bindFramebuffer(gpu.gl.FRAMEBUFFER, fresh.framebuffer);
      gpu.gl.clear(gpu.gl.COLOR_BUFFER_BIT);
      this.quads.draw(fresh, scale, first, end - first, tiling);
      this.dither = (this.dither + GOLDEN_RATIO) % 1;
      gpu.cover(this.spare, {
        fragment: sum,
        defines: { COLOUR: fresh.coloured, HALF: !gpu.floats.keep },
        uniforms: { old, fresh, oldGain: factor, freshGain: gain / scale, dither: this.dither, ...tiling },
      });
      [old, this.spare, factor, first] = [this.spare, old, 1, end];
    }
    return { target: old, passes: ends.length };
  }

  dispose(): void {
    this.gpu.release(this.fresh);
    this.gpu.release(this.spare);
  }
}

/** The light on a pixel if every segment were a dot on it. It is never 0, so it is safe to divide by. */
function brightestPossible({ data, count }: Batch): number {
  let total = 1e-20;
  for (let at = 0; at < count * FLOATS_PER_SEGMENT; at += FLOATS_PER_SEGMENT)
    total += data[at + 6]! / (2 * Math.PI * data[at + 4]! ** 2);
  return total;
}

/** The most tiles along a side. Each pixel of the pass that adds them up reads every tile. */
const MOST_TILES = 16;
/** The grid on which quads are counted has at most this many cells along a side. */
const MOST_CELLS = 256;

/** How the quads of a batch lie on a screen: the box round them, and how many cover each place. */
export class Overlap {
  private readonly counts = new Uint32Array(MOST_CELLS ** 2);

  constructor(
    private readonly width: number,
    private readonly height: number,
  ) {}

  /** As many tiles as fit, each large enough for all the quads. */
  tiling({ data, count }: Batch): Tiling {
    const [x, y] = [this.width, this.height].map((side, axis) => {
      let [low, high] = [Infinity, -Infinity];
      for (let at = 0; at < count * FLOATS_PER_SEGMENT; at += FLOATS_PER_SEGMENT) {
        const toCorner = Math.SQRT2 * data[at + 7]!;
        low = Math.min(low, data[at + axis]! - toCorner, data[at + axis + 2]! - toCorner);
        high = Math.max(high, data[at + axis]! + toCorner, data[at + axis + 2]! + toCorner);
      }
      const origin = Math.floor(low + side / 2);
      const size = Math.ceil(high + side / 2) - origin;
      const tiles = Math.min(Math.floor(side / size), MOST_TILES);
      return tiles > 1 ? { origin, size, tiles } : { origin: 0, size: side, tiles: 1 };
    });
    return { origin: [x!.origin, y!.origin], tileSize: [x!.size, y!.size], tiles: [x!.tiles, y!.tiles] };
  }

  /**
   * Cuts the batch into runs in which at most `limit` segments come within their reach of any pixel.
   * Returns where each run ends. There is always one.
   */
  runs({ data, count }: Batch, limit: number): number[] {
    if (count <= limit) return [count];
    const { counts, width, height } = this;
    const cell = Math.max(data[7]!, width / MOST_CELLS, height / MOST_CELLS);
    const [columns, rows] = [Math.ceil(width / cell), Math.ceil(height / cell)];
    const ends: number[] = [];
    counts.fill(0, 0, columns * rows);
    for (let index = 0; index < count - 1; index++) {
      const at = index * FLOATS_PER_SEGMENT;
      const x = (data[at]! + width / 2) / cell;
      const y = (data[at + 1]! + height / 2) / cell;
      const dx = (data[at + 2]! - data[at]!) / cell;
      const dy = (data[at + 3]! - data[at + 1]!) / cell;
      const reach = data[at + 7]! / cell;
      // Each run counts on from where the one before had to stop, so the grid need not be cleared for it.
      const base = ends.length * limit;
      let most = 0;
      const top = Math.min(y + Math.max(dy, 0) + reach, rows);
      for (let row = Math.max(Math.floor(y + Math.min(dy, 0) - reach), 0); row < top; row++) {
        // Where the segment comes within reach of this row, and where it leaves.
        const enter = x + dx * (dy ? withinSegment((row - reach - y) / dy) : 0);
        const leave = x + dx * (dy ? withinSegment((row + 1 + reach - y) / dy) : 1);
        const right = Math.min(Math.max(enter, leave) + reach, columns);
        for (let column = Math.max(Math.floor(Math.min(enter, leave) - reach), 0); column < right; column++) {
          const place = row * columns + column;
          counts[place] = Math.max(counts[place]!, base) + 1;
          most = Math.max(most, counts[place]);
        }
      }
      if (most >= base + limit) ends.push(index + 1);
    }
    return [...ends, count];
  }
}

const withinSegment = (share: number): number => Math.min(Math.max(share, 0), 1);
