import { Beats } from './beats';
import { type Figure, sweepAlong } from './figure';
import { type Recording, valueAt } from './recording';
import { Trigger } from './trigger';
import type { Controls, View } from './view';

/** The ring at rest, what a full-scale signal adds, and what a beat adds. */
const RADIUS = 0.55;
const SWING = 0.3;
const PULSE = 0.15;
/** Seconds in which a pulse falls by e. */
const DECAY = 0.12;
/** Seconds round the ring, as near as a whole number of periods allows. */
const ROUND = 0.04;
const FEWEST_PERIODS = 2;
const MOST_PERIODS = 12;

/** Each channel wound clockwise round a ring, from the top. The ring swells at each beat. */
export class RadialView implements View {
  private readonly trigger: Trigger;
  private readonly beats: Beats;

  constructor(private readonly recording: Recording) {
    this.trigger = new Trigger(recording);
    this.beats = new Beats(recording);
  }

  draw(figure: Figure, { upsample }: Controls): void {
    const { x, y, rate } = this.recording;
    const heard = this.trigger.listen();
    const period = typeof heard === 'number' ? heard : (ROUND * rate) / FEWEST_PERIODS;
    // The bias keeps round frequencies from sitting between two counts.
    const periods = Math.floor((ROUND * rate) / period + 0.43);
    const length = period * Math.min(Math.max(periods, FEWEST_PERIODS), MOST_PERIODS);
    const start = this.trigger.start(length);
    const rest = RADIUS + PULSE * Math.exp(-this.beats.listen() / DECAY);
    for (const lane of [x, y]) {
      // What keeps the ends from meeting is spread over the whole ring.
      const gap = valueAt(lane, start + length, upsample) - valueAt(lane, start, upsample);
      sweepAlong(lane, { start, length }, upsample, (along, value, source) => {
        const radius = Math.max(0, rest + SWING * (value - gap * (along - 0.5)));
        figure.add(radius * Math.sin(2 * Math.PI * along), radius * Math.cos(2 * Math.PI * along), source);
      });
      figure.flyBack();
    }
  }
}
