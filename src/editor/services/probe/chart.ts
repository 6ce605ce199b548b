/** Points across the screen. Each holds the least and the greatest of its samples, so no peak is missed. */
const COLUMNS = 240;
/** The spans on offer, in seconds. */
const SPANS = [0.0005, 0.001, 0.002, 0.005, 0.01, 0.02, 0.05, 0.1, 0.2, 0.5, 1, 2, 5, 10];
/** Up to this span a picture would scroll too fast to read, so it is held still by a trigger. */
const TRIGGERED = 0.5;
/** The share of the screen's height that the signal fills: eight divisions of ten. */
const HEIGHT = 0.8;

export type ChartRange = readonly [low: number, high: number];

export function rangeOf(values: Float32Array, [low, high]: ChartRange = [Infinity, -Infinity]): ChartRange {
  for (const value of values) {
    if (value < low) low = value;
    if (value > high) high = value;
  }
  return [low, high];
}

/** Where the signal swings from the bottom third of a range to the top third. Ripples on the way do not count. */
function* rises(values: Float32Array, [low, high]: ChartRange): Generator<number> {
  const [below, above] = [(2 * low + high) / 3, (low + 2 * high) / 3];
  let armed = false;
  for (let i = 0; i < values.length; i++) {
    if (values[i]! < below) armed = true;
    else if (armed && values[i]! >= above) {
      armed = false;
      yield i;
    }
  }
}

/** A number against time, with a time base and a scale that suit it: an lfo reads as well as a tone. */
export class Chart {
  /** Seconds across the screen: two cycles or more. */
  readonly span: number;
  range: ChartRange;
  private readonly length: number;
  /** The latest samples, oldest first. A triggered chart needs room to look for its edge. */
  readonly history: Float32Array;

  constructor(survey: Float32Array, sampleRate: number) {
    this.range = rangeOf(survey);
    const edges = Int32Array.from(rises(survey, this.range));
    const periods = edges.subarray(1).map((edge, i) => edge - edges[i]!);
    // A rich wave rises several times in a cycle, so go by the long gaps, though not by a rare rest.
    const period = periods.sort()[Math.floor(0.9 * periods.length)] ?? Infinity;
    const enough = Math.min(1.9 * period, survey.length) / sampleRate;
    this.span = SPANS.find((span) => span >= enough) ?? SPANS.at(-1)!;
    this.length = Math.round(this.span * sampleRate);
    this.history = new Float32Array(this.length * (this.span <= TRIGGERED ? 2 : 1));
  }

  push(values: Float32Array): void {
    const fresh = values.subarray(-this.history.length);
    this.history.copyWithin(0, fresh.length).set(fresh, this.history.length - fresh.length);
    this.range = rangeOf(values, this.range);
  }

  /** One stroke of the beam, from left to right. */
  trace(): { x: Float32Array; y: Float32Array } {
    const { history, length } = this;
    const room = history.subarray(0, history.length - length);
    const from = [...rises(room, rangeOf(room))].at(-1) ?? room.length;
    const [low, high] = this.range;
    const scale = high > low ? (2 * HEIGHT) / (high - low) : 0;

    const columns = Math.min(COLUMNS, length);
    const [x, y] = [new Float32Array(2 * columns), new Float32Array(2 * columns)];
    for (let column = 0; column < columns; column++) {
      const edge = (n: number): number => from + Math.floor((n * length) / columns);
      const part = history.subarray(edge(column), edge(column + 1));
      const [least, most] = rangeOf(part);
      (part[0]! <= part.at(-1)! ? [least, most] : [most, least]).forEach((value, half) => {
        x[2 * column + half] = (2 * column + (part.length > 1 ? half : 0)) / (columns - 0.5) - 1;
        y[2 * column + half] = (value - (low + high) / 2) * scale;
      });
    }
    return { x, y };
  }
}
