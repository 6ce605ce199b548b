import { type Batch, FLOATS_PER_SEGMENT } from '../batch';

/** Copies of the part of the screen that a batch lights, side by side on a target of the screen's size. */
export type Tiling = Readonly<Record<'origin' | 'tileSize' | 'tiles', readonly [x: number, y: number]>>;

/** Along a side. One pixel of the pass that adds them up reads them all. */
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
