import { Engine } from '../../engine/engine';
import { measure, type Measurement, WINDOW } from '../../measure';
import type { Program } from '../../wasm/program';
import { litIn, type Path } from './ink';

const RATE = 48_000;
/** Samples: a tenth of a second, which the eye takes for one picture. */
const GLANCE = RATE / 10;
/** Samples from the start. They are uneven, so that no round rate of movement looks the same at them all. */
const MOMENTS = [24_000, 54_300, 101_900];
/** Samples. A wave drawn against itself a little later is a figure that tells both its shape and its pitch. */
const LAGS = [13, 59, 331];
/** Samples of a wave that are printed: 20 ms. */
const SWEEP = RATE / 50;

/** The least and the greatest along each axis. */
export type Box = Readonly<Record<'x' | 'y', readonly [low: number, high: number]>>;

/** What a patch draws, from a fresh start. */
export class Sight {
  /** Whether it is shown against time. */
  readonly isWave: boolean;
  /** What is compared: the picture at a few moments. */
  readonly glances: readonly Path[];
  /** What is printed. */
  readonly picture: Path;
  readonly box: Box;
  private readonly stretch: Path;
  private measured: Measurement | undefined;

  constructor(program: Program) {
    const engine = new Engine({ sampleRate: RATE });
    engine.load(program);
    const all = engine.render(MOMENTS.at(-1)! + GLANCE + LAGS.at(-1)!);
    const cut = (start: number, length: number, lag = 0): Path => ({
      x: all.x.subarray(start, start + length),
      y: all.y.subarray(start + lag, start + lag + length),
      brightness: all.brightness.subarray(start, start + length),
    });
    this.isWave = program.view === 'time';
    this.glances = MOMENTS.map((moment, i) => cut(moment, GLANCE, this.isWave ? LAGS[i] : 0));
    this.stretch = cut(MOMENTS[0]!, WINDOW);
    const sweep = cut(MOMENTS[0]!, SWEEP);
    this.picture = this.isWave
      ? { ...sweep, x: sweep.x.map((_, i) => (2 * i) / SWEEP - 1) }
      : this.glances[0]!;
    this.box = boxOf(this.glances);
  }

  get measurement(): Measurement {
    return (this.measured ??= measure(this.stretch, RATE));
  }
}

/** A figure that is never lit has an empty box in the middle. */
export function boxOf(paths: readonly Path[]): Box {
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
