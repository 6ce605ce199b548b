import { type Figure, FRAME_RATE, sweepAlong } from './figure';
import type { Recording } from './recording';
import { Roll } from './roll';
import { Timebase } from './timebase';
import { Trigger } from './trigger';
import type { Controls, View } from './view';

/** Seconds a division. Beyond `TRIGGERED` a sweep would be too long to wait for, so the picture rolls. */
const FASTEST = 1e-6;
const TRIGGERED = 0.0201;
const SLOWEST = 10;
/** The channels differ if the power of their difference passes this share of their own. */
const DIFFERENT = 1e-4;
/** Frames for which they must then agree to be drawn as one again. */
const REUNION = 30;

/** The signal against time: one trace, or X above Y when they differ. */
export class TimeView implements View {
  timebase = 0;
  split = false;
  private readonly trigger: Trigger;
  private readonly automatic = new Timebase();
  private rolls: Roll[] | undefined;
  private agreed = Infinity;

  constructor(private readonly recording: Recording) {
    this.trigger = new Trigger(recording);
  }

  draw(figure: Figure, { timebase, upsample }: Controls): void {
    const { recording, trigger } = this;
    const { rate, x, y } = recording;
    const suited = this.automatic.suit(trigger.listen(), rate);
    this.timebase = timebase ? Math.min(Math.max(timebase, FASTEST), SLOWEST) : suited;
    const length = 10 * this.timebase * rate;
    this.agreed = this.channelsDiffer() ? 0 : this.agreed + 1;
    if (this.timebase < TRIGGERED) this.rolls = undefined;
    else this.rolls ??= [x, y].map((lane) => new Roll(recording, lane));
    this.split = this.agreed < REUNION + (this.rolls ? 10 * this.timebase * FRAME_RATE : 0);

    const { rolls, split } = this;
    const start = rolls ? 0 : trigger.start(length);
    for (const roll of rolls ?? []) roll.advance(length);
    (split ? [x, y] : [x]).forEach((lane, channel) => {
      const height = (value: number): number => (split ? value / 2 + 0.5 - channel : value);
      if (rolls) rolls[channel]!.draw(figure, length, height, recording.brightest(rate / FRAME_RATE));
      else {
        sweepAlong(lane, { start, length }, upsample, (along, value, source) =>
          figure.add(2 * along - 1, height(value), source),
        );
      }
      figure.flyBack();
    });
  }

  private channelsDiffer(): boolean {
    const { x, y, end, rate } = this.recording;
    let [difference, power] = [0, 0];
    for (let n = end - Math.ceil(rate / FRAME_RATE); n < end; n++) {
      difference += (x[n]! - y[n]!) ** 2;
      power += x[n]! ** 2 + y[n]! ** 2;
    }
    return difference > DIFFERENT * power;
  }
}
