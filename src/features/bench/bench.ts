import { signal } from '@preact/signals';
import type { Measurement } from '../../measure';
import type { Pair } from '../../ui/screen-geometry';
import { type Axis, History } from './history';
import { survey } from './measure-in-worker';
import type { Layout, Part } from './parts';
import { Strobe } from './strobe';

/** Milliseconds between measurements, and the longest frame that the dot keeps up with. */
const SURVEY_EVERY = 300;
const LONGEST_FRAME = 100;
/** Cycles a second, as shown. A wave that passes faster than this is a blur, and is held still instead. */
const FOLLOWABLE = 5;
/** Steps to a cycle of the faster channel: 15° each. */
const STEPS = 24;
/** Hertz to go by until something is measured: the language's own cycle. */
const GUESS = 55;

/** What the eye can be shown of a signal that is too fast for it. It knows samples, and nothing of their source. */
export class Bench {
  readonly history = new History();
  readonly layout;
  /** Whether the dot stands, to be stepped. */
  readonly held = signal(matchMedia('(prefers-reduced-motion: reduce)').matches);
  readonly cursors = signal<readonly Pair[]>([
    [-0.6, 0.6],
    [0.6, -0.6],
  ]);
  readonly measurement = signal<Measurement | undefined>(undefined);
  /** Hertz of each channel when the signal was last steady. They keep the scales still while a slider moves. */
  tones: Partial<Record<Axis, number>> = {};
  /** Samples that the dot moved by in the last frame. */
  stride = 0;
  readonly dot = new Strobe(this.history);

  private readonly still = new Strobe(this.history);
  private repeats = GUESS;
  private lastTime: number | undefined;
  private surveyed = { end: 0, time: -Infinity, done: true };

  constructor(layout: Layout) {
    this.layout = signal(layout);
  }

  shows(part: Part): boolean {
    return this.layout.value.parts.includes(part);
  }

  /** Whether the dot is slow enough to be followed. */
  get followable(): boolean {
    return this.held.value || this.fastest / this.layout.value.slowdown <= FOLLOWABLE;
  }

  /** The place that waves and phasors are shown at: the dot's, if it can be followed. */
  get place(): number {
    return (this.followable ? this.dot : this.still).place;
  }

  /** Samples of each wave that are shown: once round the figure, and two cycles of the slower at least. */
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

  /** Call it in each animation frame. */
  frame(time: number, moving: boolean): void {
    const elapsed = Math.min(time - (this.lastTime ?? time), LONGEST_FRAME) / 1000;
    this.lastTime = time;
    this.stride = moving && !this.held.value ? (elapsed * this.history.rate) / this.layout.value.slowdown : 0;
    this.dot.advance(this.stride);
    if (this.followable) this.still.moveTo(this.dot.place);
    else this.still.advance(0);
    this.keepMeasuring(time);
  }

  private keepMeasuring(time: number): void {
    const { history, surveyed } = this;
    if (!surveyed.done || surveyed.end === history.end || time - surveyed.time < SURVEY_EVERY) return;
    this.surveyed = { end: history.end, time, done: false };
    void survey(history).then((measurement) => {
      this.surveyed.done = true;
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
