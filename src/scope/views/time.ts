import {
  type DisplayList,
  FRAME_RATE,
  sweepAlong,
  TRACE,
  type View,
  type ViewControls,
} from './vector-display';
import { extremes, type SignalBuffer } from './signal-buffer';
import { type Period, Trigger } from './trigger';

/** Seconds a division. Beyond `TRIGGERED` a sweep would be too long to wait for, so the picture rolls. */
const SHORTEST_DIVISION = 1e-6;
const TRIGGERED = 0.0201;
const LONGEST_DIVISION = 10;
/** The channels differ if the power of their difference passes this share of their own. */
const DIFFERENT = 1e-4;
/** Channels that have differed must agree for this many frames before they are drawn as one trace again. */
const MERGE_FRAMES = 30;

/** The signal against time: one trace, or X above Y when they differ. */
export class TimeView implements View {
  timebase = 0;
  split = false;
  private readonly trigger: Trigger;
  private readonly automatic = new Timebase();
  private rolls: Roll[] | undefined;
  private agreed = Infinity;

  constructor(private readonly buffer: SignalBuffer) {
    this.trigger = new Trigger(buffer);
  }

  draw(list: DisplayList, { timebase, upsample }: ViewControls): void {
    const { buffer, trigger } = this;
    const { rate, x, y } = buffer;
    const chosen = this.automatic.choose(trigger.listen(), rate);
    this.timebase = timebase ? Math.min(Math.max(timebase, SHORTEST_DIVISION), LONGEST_DIVISION) : chosen;
    const length = 10 * this.timebase * rate;
    this.agreed = this.channelsDiffer() ? 0 : this.agreed + 1;
    if (this.timebase < TRIGGERED) this.rolls = undefined;
    else this.rolls ??= [x, y].map((channel) => new Roll(buffer, channel));
    this.split = this.agreed < MERGE_FRAMES + (this.rolls ? 10 * this.timebase * FRAME_RATE : 0);

    const { rolls, split } = this;
    const start = rolls ? 0 : trigger.start(length);
    for (const roll of rolls ?? []) roll.advance(length);
    (split ? [x, y] : [x]).forEach((channel, side) => {
      const height = (value: number): number => (split ? value / 2 + 0.5 - side : value);
      if (rolls) rolls[side]!.draw(list, length, height, buffer.brightest(rate / FRAME_RATE));
      else {
        sweepAlong(channel, { start, length }, upsample, (along, value, source) =>
          list.add(2 * along - 1, height(value), source),
        );
      }
      list.flyBack();
    });
  }

  private channelsDiffer(): boolean {
    const { x, y, end, rate } = this.buffer;
    let [difference, power] = [0, 0];
    for (let n = end - Math.ceil(rate / FRAME_RATE); n < end; n++) {
      difference += (x[n]! - y[n]!) ** 2;
      power += x[n]! ** 2 + y[n]! ** 2;
    }
    return difference > DIFFERENT * power;
  }
}

/** Seconds per division: at first, for a slow signal, and at most for noise. */
const INITIAL = 0.001;
const FOR_SLOW = 0.2;
const MOST_FOR_NOISE = 0.01;
/** The fewest periods across the screen. Just under 2 keeps round frequencies off the boundaries. */
const PERIODS = 1.9;
/** A setting must be wrong for this many frames before it changes, so that it does not jump with each note of a tune. */
const SETTLING_FRAMES = 20;

/** Chooses a time per division in steps of 1, 2 and 5 that shows two to five periods. */
export class Timebase {
  private seconds: number | undefined;
  /** The setting that each frame has asked for, since the last frame that agreed with the current one. */
  private requests: number[] = [];

  /** Returns the seconds per division. Call it once a frame. */
  choose(period: Period, sampleRate: number): number {
    const present = this.seconds ?? INITIAL;
    if (period === 'flat') return present;
    const heard = typeof period === 'number';
    const otherwise = period === 'slow' ? FOR_SLOW : Math.min(Math.max(present, INITIAL), MOST_FOR_NOISE);
    const wanted = heard ? stepAbove((PERIODS * period) / sampleRate / 10) : otherwise;
    if (heard) this.seconds ??= wanted;
    if (wanted === (this.seconds ?? INITIAL)) this.requests = [];
    else if (this.requests.push(wanted) > SETTLING_FRAMES) {
      this.seconds = this.requests.sort((first, second) => first - second)[SETTLING_FRAMES / 2];
      this.requests = [];
    }
    return this.seconds ?? INITIAL;
  }
}

function stepAbove(seconds: number): number {
  const power = Math.floor(Math.log10(seconds));
  return [1, 2, 5, 10].map((step) => Number(`${step}e${power}`)).find((step) => step >= seconds)!;
}

/** Each column holds two points. Room is left for a column that is leaving the screen, and for the flyback. */
const COLUMNS = TRACE / 2 - 2;

/** A chart recorder for one channel: the newest sample is at the right, and the paper moves left. */
export class Roll {
  /** `sample` counts from the first sample that the buffer was given. */
  private marks: { sample: number; value: number }[] = [];
  private done: number;

  constructor(
    private readonly buffer: SignalBuffer,
    private readonly channel: Float32Array,
  ) {
    this.done = buffer.total - buffer.kept;
  }

  /** Call this once a frame. `length` is the number of samples across the screen. */
  advance(length: number): void {
    const { total, end } = this.buffer;
    const column = Math.ceil(length / COLUMNS);
    for (; this.done + column <= total; this.done += column) {
      const from = this.done - total + end;
      for (const n of extremes(this.channel, from, from + column))
        this.marks.push({ sample: n - end + total, value: this.channel[n]! });
    }
    this.marks = this.marks.filter(({ sample }) => sample >= total - length).slice(1 - TRACE);
  }

  draw(list: DisplayList, length: number, height: (value: number) => number, source: number): void {
    for (const { sample, value } of this.marks)
      list.add(1 + (2 * (sample - this.buffer.total)) / length, height(value), source);
  }
}
