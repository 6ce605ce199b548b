import { signal } from '@preact/signals';
import type { Measurement } from '../../measure';
import type { Pair } from '../../ui/screen-geometry';
import { SampleHistory, type ScreenAxis } from './history';
import type { BenchLayout, BenchPart } from './layout';
import { Strobe } from './strobe';

/** The time between measurements, and the longest frame that the dot keeps up with, in milliseconds. */
const MEASURE_EVERY = 300;
const LONGEST_FRAME = 100;
/** The most cycles per second, after slowing down, that the eye can follow. A faster wave would be a blur, so it is held still. */
const FOLLOWABLE = 5;
/** Steps in one cycle of the faster channel: 15° each. */
const STEPS = 24;
/** The frequency that is assumed until one is measured, in hertz. It is the language's default cycle. */
const ASSUMED_HERTZ = 55;

/** Slows down and measures a signal that is too fast for the eye. It knows only the samples, not their source. */
export class Bench {
  readonly history = new SampleHistory();
  readonly layout;
  /** Whether the dot is stopped, so that it can be stepped. */
  readonly held = signal(matchMedia('(prefers-reduced-motion: reduce)').matches);
  readonly cursors = signal<readonly Pair[]>([
    [-0.6, 0.6],
    [0.6, -0.6],
  ]);
  readonly measurement = signal<Measurement | undefined>(undefined);
  /** Each channel's frequency in hertz, from when the signal was last steady. This keeps the scales still while a slider moves. */
  tones: Partial<Record<ScreenAxis, number>> = {};
  /** Samples that the dot moved by in the last frame. */
  stride = 0;
  readonly dot = new Strobe(this.history);

  private readonly still = new Strobe(this.history);
  private repeats = ASSUMED_HERTZ;
  private lastTime: number | undefined;
  private lastRequest = { end: 0, time: -Infinity, done: true };

  constructor(layout: BenchLayout) {
    this.layout = signal(layout);
  }

  shows(part: BenchPart): boolean {
    return this.layout.value.parts.includes(part);
  }

  /** Whether the dot is slow enough to be followed. */
  get followable(): boolean {
    return this.held.value || this.fastest / this.layout.value.slowdown <= FOLLOWABLE;
  }

  /** The position at which waves and phasors are shown. It is the dot's, if the dot can be followed. */
  get position(): number {
    return (this.followable ? this.dot : this.still).position;
  }

  /** How many samples of each wave are shown: once round the figure, and at least two cycles of the slower channel. */
  get span(): number {
    const slowest = Math.min(...Object.values(this.tones), this.fastest);
    return this.history.rate * Math.max(2 / slowest, 1 / this.repeats);
  }

  private get fastest(): number {
    return Math.max(...Object.values(this.tones), this.repeats);
  }

  /** Holds the dot, and moves it by some steps. */
  step(steps: number): void {
    this.held.value = true;
    this.dot.advance((steps * this.history.rate) / this.fastest / STEPS);
  }

  /** Call this in each animation frame. */
  frame(time: number, moving: boolean): void {
    const elapsed = Math.min(time - (this.lastTime ?? time), LONGEST_FRAME) / 1000;
    this.lastTime = time;
    this.stride = moving && !this.held.value ? (elapsed * this.history.rate) / this.layout.value.slowdown : 0;
    this.dot.advance(this.stride);
    if (this.followable) this.still.moveTo(this.dot.position);
    else this.still.advance(0);
    this.keepMeasuring(time);
  }

  private keepMeasuring(time: number): void {
    const { history, lastRequest } = this;
    if (!lastRequest.done || lastRequest.end === history.end || time - lastRequest.time < MEASURE_EVERY)
      return;
    this.lastRequest = { end: history.end, time, done: false };
    void measureInWorker(history).then((measurement) => {
      this.lastRequest.done = true;
      this.note(measurement);
    });
  }

  private note(measurement: Measurement): void {
    const { x, y, ratio, figure, repeats } = measurement;
    const tones = Object.entries({ x, y }).flatMap(([axis, tone]) =>
      typeof tone === 'string' ? [] : [[axis, tone.frequency] as const],
    );
    if (ratio ?? repeats) {
      this.tones = Object.fromEntries(tones);
      const slowest = Math.min(...Object.values(this.tones));
      this.repeats = repeats ?? (figure && ratio ? slowest / Math.min(ratio.p, ratio.q) : slowest);
    }
    this.measurement.value = measurement;
  }
}

export interface MeasureRequest {
  readonly samples: Record<ScreenAxis, Float32Array>;
  readonly rate: number;
}

/** All the benches on a page share one worker. */
let worker: Worker | undefined;

/** Measures the samples so far in a worker, because measuring takes longer than a frame. */
export function measureInWorker(history: SampleHistory): Promise<Measurement> {
  worker ??= new Worker(new URL('./measure.worker.ts', import.meta.url), { type: 'module' });
  const { x, y } = history.latest(history.length);
  const samples = { x: x.slice(), y: y.slice() };
  const { port1, port2 } = new MessageChannel();
  const request: MeasureRequest = { samples, rate: history.rate };
  worker.postMessage(request, [port2, samples.x.buffer, samples.y.buffer]);
  return new Promise((resolve) => {
    port1.onmessage = ({ data }: MessageEvent<Measurement>) => {
      port1.close();
      resolve(data);
    };
  });
}
