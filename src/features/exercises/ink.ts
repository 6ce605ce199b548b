import type { Samples } from '../../engine/engine';

/** The samples of a figure. `brightness` is of the stroke that arrives at each. */
export type Path = Pick<Samples, 'x' | 'y' | 'brightness'>;

/** The share of the brightest stroke's light under which a stroke is not seen. */
const FAINT = 0.1;
/** Cells from the middle to the edge, and cells within which two strokes are one. */
const CELLS = 100;
const NEAR = 2;
const ROW = 2 * (CELLS + NEAR) + 1;
const AROUND = Array.from({ length: (2 * NEAR + 1) ** 2 }, (_, i) => [
  (i % (2 * NEAR + 1)) - NEAR,
  Math.floor(i / (2 * NEAR + 1)) - NEAR,
]).flatMap(([right, up]) => (Math.hypot(right!, up!) < NEAR + 0.5 ? up! * ROW + right! : []));
/** A cell has a bit for each of the eight points of the compass that the beam has crossed it toward. */
const EVERY_WAY = 0xff;

/** The indexes of the samples that a stroke which can be seen arrives at. */
export function litIn({ brightness }: Path): number[] {
  const least = FAINT * brightness.reduce((most, each) => Math.max(most, each), 0);
  return [...brightness.keys()].filter((i) => i > 0 && brightness[i]! > least);
}

/** Where the beam has been and which way it went, whatever its speed and wherever it began. */
export class Ink {
  private readonly cells = new Uint8Array(ROW * ROW);

  /** `reach` is the furthest that either figure of a pair goes along an axis. */
  constructor(path: Path, reach: number) {
    const [x, y] = [path.x, path.y].map((lane) => lane.map((value) => (value * CELLS) / reach)) as [
      Float32Array,
      Float32Array,
    ];
    for (const i of litIn(path)) {
      const [dx, dy] = [x[i]! - x[i - 1]!, y[i]! - y[i - 1]!];
      const way =
        dx === 0 && dy === 0 ? EVERY_WAY : 1 << (Math.round((4 * Math.atan2(dy, dx)) / Math.PI) & 7);
      const steps = Math.max(1, Math.ceil(Math.hypot(dx, dy)));
      for (let back = 0; back <= steps; back++) {
        const [column, row] = [
          Math.round(x[i]! - (dx * back) / steps),
          Math.round(y[i]! - (dy * back) / steps),
        ];
        this.cells[(row + CELLS + NEAR) * ROW + column + CELLS + NEAR]! |= way;
      }
    }
  }

  /** Whether each has ink within about 2% of the reach of all the other's and, if `directed`, going its way. */
  isLike(other: Ink, directed: boolean): boolean {
    return this.covers(other, directed) && other.covers(this, directed);
  }

  private covers(other: Ink, directed: boolean): boolean {
    return other.cells.every((ways, cell) => {
      if (ways === 0) return true;
      const near = AROUND.reduce((all, offset) => all | this.cells[cell + offset]!, 0);
      return directed ? (ways & ~widen(widen(near))) === 0 : near !== 0;
    });
  }
}

/** Adds the point of the compass on either side of each. */
const widen = (ways: number): number =>
  (ways | (ways << 1) | (ways >> 1) | (ways << 7) | (ways >> 7)) & EVERY_WAY;
