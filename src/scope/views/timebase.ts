import type { Period } from './period';

/** Seconds a division. */
const OPENING = 0.001;
const FOR_SLOW = 0.2;
const MOST_FOR_NOISE = 0.01;
/** The fewest periods across the screen. Just under 2 keeps round frequencies off the boundaries. */
const PERIODS = 1.9;
/** Frames for which a setting must be wrong before it changes, so that a tune does not flick it about. */
const PATIENCE = 20;

/** Chooses a time per division in steps of 1, 2 and 5 that shows two to five periods. */
export class Timebase {
  private seconds: number | undefined;
  /** What each frame has asked for since the last that was content. */
  private wishes: number[] = [];

  /** Call it once a frame. */
  suit(period: Period, sampleRate: number): number {
    const present = this.seconds ?? OPENING;
    if (period === 'flat') return present;
    const heard = typeof period === 'number';
    const otherwise = period === 'slow' ? FOR_SLOW : Math.min(Math.max(present, OPENING), MOST_FOR_NOISE);
    const wanted = heard ? stepAbove((PERIODS * period) / sampleRate / 10) : otherwise;
    if (heard) this.seconds ??= wanted;
    if (wanted === (this.seconds ?? OPENING)) this.wishes = [];
    else if (this.wishes.push(wanted) > PATIENCE) {
      this.seconds = this.wishes.sort((first, second) => first - second)[PATIENCE / 2];
      this.wishes = [];
    }
    return this.seconds ?? OPENING;
  }
}

function stepAbove(seconds: number): number {
  const power = Math.floor(Math.log10(seconds));
  return [1, 2, 5, 10].map((step) => Number(`${step}e${power}`)).find((step) => step >= seconds)!;
}
