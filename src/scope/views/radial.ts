import { type DisplayList, FRAME_RATE, sweepAlong, type View, type ViewControls } from './vector-display';
import { type SignalBuffer, valueAt } from './signal-buffer';
import { Trigger } from './trigger';

/** The ring at rest, what a full-scale signal adds, and what a beat adds. */
const RADIUS = 0.55;
const SWING = 0.3;
const PULSE = 0.15;
/** The time constant of a beat's pulse, in seconds. */
const DECAY = 0.12;
/** The seconds of signal that go round the ring. It is rounded to a whole number of periods. */
const ROUND = 0.04;
const FEWEST_PERIODS = 2;
const MOST_PERIODS = 12;

/** Each channel wound clockwise round a ring, from the top. The ring swells at each beat. */
export class RadialView implements View {
  private readonly trigger: Trigger;
  private readonly beats: Beats;

  constructor(private readonly buffer: SignalBuffer) {
    this.trigger = new Trigger(buffer);
    this.beats = new Beats(buffer);
  }

  draw(list: DisplayList, { upsample }: ViewControls): void {
    const { x, y, rate } = this.buffer;
    const heard = this.trigger.listen();
    const period = typeof heard === 'number' ? heard : (ROUND * rate) / FEWEST_PERIODS;
    // The bias keeps round frequencies from sitting between two counts.
    const periods = Math.floor((ROUND * rate) / period + 0.43);
    const length = period * Math.min(Math.max(periods, FEWEST_PERIODS), MOST_PERIODS);
    const start = this.trigger.start(length);
    const rest = RADIUS + PULSE * Math.exp(-this.beats.listen() / DECAY);
    for (const channel of [x, y]) {
      // The gap between the sweep's two ends is spread over the whole ring, so that the ring closes.
      const gap = valueAt(channel, start + length, upsample) - valueAt(channel, start, upsample);
      sweepAlong(channel, { start, length }, upsample, (along, value, source) => {
        const radius = Math.max(0, rest + SWING * (value - gap * (along - 0.5)));
        list.add(radius * Math.sin(2 * Math.PI * along), radius * Math.cos(2 * Math.PI * along), source);
      });
      list.flyBack();
    }
  }
}

/** The bass filter's cutoff in hertz. Below it a kick drum stands out, even under a loud chord. */
const BASS = 150;
/** The bass counts only if it has this share of the power. The bass of a hiss fluctuates, but has a smaller share. */
const LEAST_BASS = 0.03;
/** How many earlier frames a beat is compared with. Together they last longer than the ripple in a low note's power. */
const MEMORY = 7;
/** A beat has RISE times the power of those frames, and SHARE of the power of the loudest recent frame. */
const RISE = 2;
const SHARE = 0.25;
/** The time constant with which the loudest frame is forgotten, in seconds. */
const FORGETTING = 2;
/** −60 dB. */
const SILENCE = 1e-6;
/** The fewest frames between beats, which allows 400 a minute. */
const REST = 9;

/** Detects sudden rises in the power of one band. */
class Onsets {
  private readonly powers = new Array<number>(MEMORY).fill(0);
  private loudest = 0;

  hear(power: number): boolean {
    // The frame just before may hold the start of this rise.
    const usual = Math.max(...this.powers.slice(0, -1));
    this.powers.push(power);
    this.powers.shift();
    this.loudest = Math.max(power, this.loudest * Math.exp(-1 / (FORGETTING * FRAME_RATE)));
    return power > Math.max(RISE * usual, SHARE * this.loudest, SILENCE);
  }
}

/** Finds beats in the bass, and in the whole signal for music that has none. */
export class Beats {
  private readonly bass = new Onsets();
  private readonly whole = new Onsets();
  /** Two one-pole low-pass filters in a row for each channel. */
  private readonly filters = new Float64Array(4);
  private heard = 0;
  private frames = Infinity;

  constructor(private readonly buffer: SignalBuffer) {}

  /** Returns the seconds since the last beat. Call it once a frame. */
  listen(): number {
    const { filters } = this;
    const { x, y, end, total, rate } = this.buffer;
    const count = Math.max(1, total - this.heard);
    const pull = 1 - Math.exp((-2 * Math.PI * BASS) / rate);
    let [bass, whole] = [0, 0];
    [x, y].forEach((channel, side) => {
      for (let n = end - count; n < end; n++) {
        const once = (filters[side]! += pull * (channel[n]! - filters[side]!));
        const twice = (filters[side + 2]! += pull * (once - filters[side + 2]!));
        bass += twice ** 2;
        whole += channel[n]! ** 2;
      }
    });
    this.heard = total;
    const rises = [this.bass.hear(bass / count) && bass > LEAST_BASS * whole, this.whole.hear(whole / count)];
    if (++this.frames >= REST && rises.includes(true)) this.frames = 0;
    return this.frames / FRAME_RATE;
  }
}
