import { Engine, type Samples } from '../../engine/engine';
import { measure, type Measurement, WINDOW } from '../../measure';
import type { Program } from '../../wasm/program';

const RATE = 48_000;
/** The length of a snapshot in samples: a tenth of a second, which the eye sees as one picture. */
const SNAPSHOT = RATE / 10;
/** The samples at which snapshots begin. They are unevenly spaced, so that no movement at a round rate looks the same in all of them. */
const MOMENTS = [24_000, 54_300, 101_900];
/** In samples. A wave is compared by plotting it against itself this much later, which shows both its shape and its pitch. */
const LAGS = [13, 59, 331];
/** Samples of a wave that are printed: 20 ms. */
const SWEEP = RATE / 50;

/** The least and the greatest along each axis. */
export type Bounds = Readonly<Record<'x' | 'y', readonly [low: number, high: number]>>;

/** The samples that a patch draws from a fresh start, for comparing, describing and printing. */
export class SampledFigure {
  /** Whether it is shown against time. */
  readonly isWave: boolean;
  /** The picture at a few moments, which is what comparisons use. */
  readonly snapshots: readonly FigurePath[];
  /** The path that the worksheet prints. */
  readonly picture: FigurePath;
  readonly bounds: Bounds;
  private readonly measuredPath: FigurePath;
  private measured: Measurement | undefined;

  constructor(program: Program) {
    const engine = new Engine({ sampleRate: RATE });
    engine.load(program);
    const all = engine.render(MOMENTS.at(-1)! + SNAPSHOT + LAGS.at(-1)!);
    const cut = (start: number, length: number, lag = 0): FigurePath => ({
      x: all.x.subarray(start, start + length),
      y: all.y.subarray(start + lag, start + lag + length),
      brightness: all.brightness.subarray(start, start + length),
    });
    this.isWave = program.view === 'time';
    this.snapshots = MOMENTS.map((moment, i) => cut(moment, SNAPSHOT, this.isWave ? LAGS[i] : 0));
    this.measuredPath = cut(MOMENTS[0]!, WINDOW);
    const sweep = cut(MOMENTS[0]!, SWEEP);
    this.picture = this.isWave
      ? { ...sweep, x: sweep.x.map((_, i) => (2 * i) / SWEEP - 1) }
      : this.snapshots[0]!;
    this.bounds = boundsOf(this.snapshots);
  }

  get measurement(): Measurement {
    return (this.measured ??= measure(this.measuredPath, RATE));
  }
}

/** A figure that is never lit has an empty box in the middle. */
export function boundsOf(paths: readonly FigurePath[]): Bounds {
  const span = (axis: 'x' | 'y'): [number, number] => {
    let [low, high] = [Infinity, -Infinity];
    for (const path of paths) {
      const values = path[axis];
      for (const i of litIn(path)) {
        low = Math.min(low, values[i - 1]!, values[i]!);
        high = Math.max(high, values[i - 1]!, values[i]!);
      }
    }
    return low <= high ? [low, high] : [0, 0];
  };
  return { x: span('x'), y: span('y') };
}

/** The samples of a figure. `brightness` is of the stroke that arrives at each. */
export type FigurePath = Pick<Samples, 'x' | 'y' | 'brightness'>;

/** A stroke with less than this share of the brightest stroke's light counts as invisible. */
const FAINT = 0.1;
/** The cells from the grid's middle to its edge, and the distance in cells within which two strokes count as one. */
const CELLS = 100;
const NEAR = 2;
const ROW = 2 * (CELLS + NEAR) + 1;
const AROUND = Array.from({ length: (2 * NEAR + 1) ** 2 }, (_, i) => [
  (i % (2 * NEAR + 1)) - NEAR,
  Math.floor(i / (2 * NEAR + 1)) - NEAR,
]).flatMap(([right, up]) => (Math.hypot(right!, up!) < NEAR + 0.5 ? up! * ROW + right! : []));
/** A cell has one bit for each of the eight compass directions in which the beam has crossed it. */
const ALL_DIRECTIONS = 0xff;

/** The indices of the samples at which a visible stroke ends. */
export function litIn({ brightness }: FigurePath): number[] {
  const least = FAINT * brightness.reduce((most, each) => Math.max(most, each), 0);
  return [...brightness.keys()].filter((i) => i > 0 && brightness[i]! > least);
}

/** A grid of where the beam has been and which way it went. It ignores the beam's speed and where it began. */
export class CoverageGrid {
  private readonly cells = new Uint8Array(ROW * ROW);

  /** `reach` is the furthest that either figure of a pair goes along an axis. */
  constructor(path: FigurePath, reach: number) {
    const [x, y] = [path.x, path.y].map((channel) => channel.map((value) => (value * CELLS) / reach)) as [
      Float32Array,
      Float32Array,
    ];
    for (const i of litIn(path)) {
      const [dx, dy] = [x[i]! - x[i - 1]!, y[i]! - y[i - 1]!];
      const way =
        dx === 0 && dy === 0 ? ALL_DIRECTIONS : 1 << (Math.round((4 * Math.atan2(dy, dx)) / Math.PI) & 7);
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

  /** Whether each figure passes within about 2% of the reach of every point of the other and, if `directed`, in the same direction. */
  isLike(other: CoverageGrid, directed: boolean): boolean {
    return this.covers(other, directed) && other.covers(this, directed);
  }

  private covers(other: CoverageGrid, directed: boolean): boolean {
    return other.cells.every((ways, cell) => {
      if (ways === 0) return true;
      const near = AROUND.reduce((all, offset) => all | this.cells[cell + offset]!, 0);
      return directed ? (ways & ~widen(widen(near))) === 0 : near !== 0;
    });
  }
}

/** Adds the two neighbours of each compass direction. */
const widen = (ways: number): number =>
  (ways | (ways << 1) | (ways >> 1) | (ways << 7) | (ways >> 7)) & ALL_DIRECTIONS;

/** Where a figure touches its left or right edge, and whether the dot is then going up. */
export interface Arrow {
  readonly x: number;
  readonly y: number;
  readonly rising: boolean;
}

/** If Y moves at less than this share of its top speed when X turns, the dot is in a corner, and goes back the way it came. */
const TURNING = 0.05;

/** The arrows for two sines that make a still figure. A figure whose dot retraces its path has none, since it goes both ways. */
export function arrowsOf({ x, y, ratio, figure }: Measurement): Arrow[] {
  if (typeof x === 'string' || typeof y === 'string' || !ratio || figure?.beatPeriod !== Infinity) return [];
  const turns = Array.from({ length: 2 * ratio.p }, (_, half) => ({
    side: half % 2 === 0 ? 1 : -1,
    phase: y.phase + ((Math.PI * (half + 0.5) - x.phase) * ratio.q) / ratio.p,
  }));
  if (turns.some(({ phase }) => Math.abs(Math.cos(phase)) < TURNING)) return [];
  return turns.map(({ side, phase }) => ({
    x: x.offset + side * x.amplitude,
    y: y.offset + y.amplitude * Math.sin(phase),
    rising: Math.cos(phase) > 0,
  }));
}
