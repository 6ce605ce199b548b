import { Engine, type Samples } from '../../../engine/engine';
import type { Program } from '../../../wasm/program';
import { formatNumber } from '../wording';
import { Chart, rangeOf } from './chart';

/** Hertz, as the page plays. */
export const PROBE_RATE = 48_000;
/** Seconds of a signal that are looked over to choose its scale, if the time allows. */
const SURVEY = 10;
/** Milliseconds of work for that, and for each frame. A heavy signal runs slow; the sound must not. */
const SURVEY_BUDGET = 250;
const FRAME_BUDGET = 6;
const CHUNK = 512;
/** The length of the beam's trail, in half widths of the screen. */
const TRAIL = 6;

/** What the small scope shows next. */
export interface ProbeFrame {
  /** In XY the samples go on from the last frame. Against time they are a whole new picture. */
  readonly view: Program['view'];
  /** Scaled to the screen. */
  readonly samples: Omit<Samples, 'brightness'> & Partial<Samples>;
  readonly sampleRate: number;
  /** Seconds of afterglow, in XY. A slow figure needs a long one to be more than a dot. */
  readonly persistence?: number;
  /** Lines that say what the scale is. */
  readonly caption: readonly string[];
}

/** Runs one signal from t = 0 on an engine of its own, unheard. */
export class Probe {
  private readonly engine = new Engine({ sampleRate: PROBE_RATE, fit: false });
  private readonly chart: Chart | undefined;
  /** The distance from the middle of the screen to its edge, in XY. */
  private reach = 1;
  private readonly persistence: number | undefined;

  constructor(program: Program) {
    this.engine.load(program);
    const survey = this.render(SURVEY * PROBE_RATE, SURVEY_BUDGET);
    this.engine.seek(0);
    if (program.view === 'xy') {
      const peak = peakOf(survey);
      if (peak > 0 && (peak < 0.2 || peak > 1.01)) this.reach = roundUp(peak);
      this.persistence = Math.min(Math.max((TRAIL * this.reach) / speedOf(survey), 0.03), 3);
      return;
    }
    this.chart = new Chart(survey.x, PROBE_RATE);
    this.chart.push(this.engine.render(this.chart.history.length).x);
  }

  advance(seconds: number): ProbeFrame {
    const samples = this.render(Math.max(1, Math.round(seconds * PROBE_RATE)), FRAME_BUDGET);
    const faults = this.engine.nonFinite ? ['NaN or ∞ shows as 0'] : [];
    const { chart } = this;
    if (chart) {
      chart.push(samples.x);
      const [low, high] = chart.range;
      // Rounding to the size of the whole range keeps 0 from reading as 1.2e-7.
      const step = 10 ** Math.floor(Math.log10(high - low) - 2);
      const bounds = chart.range.map((bound) =>
        formatNumber(high > low ? Math.round(bound / step) * step : bound),
      );
      const across = chart.span < 1 ? `${formatNumber(chart.span * 1000)} ms` : `${chart.span} s`;
      const caption = [`${bounds.join(' to ')} · ${across}`, ...faults];
      return { view: 'time', samples: chart.trace(), sampleRate: PROBE_RATE, caption };
    }
    if (peakOf(samples) > 1.05 * this.reach) this.reach = roundUp(peakOf(samples));
    const [x, y] = [samples.x, samples.y].map((values) => values.map((value) => value / this.reach));
    const caption = [`X and Y within ±${formatNumber(this.reach)}`, ...faults];
    return {
      view: 'xy',
      samples: { ...samples, x: x!, y: y! },
      sampleRate: PROBE_RATE,
      persistence: this.persistence,
      caption,
    };
  }

  /** Up to `count` samples: as many as `budget` milliseconds allow. */
  private render(count: number, budget: number): Samples {
    const deadline = performance.now() + budget;
    const channels = Object.keys(this.engine.render(0)).map(
      (name) => [name, new Float32Array(count)] as const,
    );
    const part = (from: number, to: number): Samples =>
      Object.fromEntries(channels.map(([name, all]) => [name, all.subarray(from, to)])) as unknown as Samples;
    let done = 0;
    do {
      const length = Math.min(CHUNK, count - done);
      this.engine.render(length, part(done, done + length));
      done += length;
    } while (done < count && performance.now() < deadline);
    return part(0, done);
  }
}

function peakOf({ x, y }: Samples): number {
  const [low, high] = rangeOf(y, rangeOf(x));
  return Math.max(-low, high);
}

/** The beam's mean speed, in units a second. */
function speedOf({ x, y }: Samples): number {
  let distance = 0;
  for (let i = 1; i < x.length; i++) distance += Math.abs(x[i]! - x[i - 1]!) + Math.abs(y[i]! - y[i - 1]!);
  return (distance * PROBE_RATE) / x.length;
}

/** To 1, 2 or 5 times a power of ten, as a scope's knob goes. */
function roundUp(value: number): number {
  const decade = 10 ** Math.floor(Math.log10(value));
  return decade * ([1, 2, 5].find((step) => step * decade >= 0.99 * value) ?? 10);
}
