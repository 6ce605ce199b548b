import { FRAME_RATE } from './figure';
import type { Recording } from './recording';

/** Hertz. Below this a kick drum stands out, even under a loud chord. */
const BASS = 150;
/** The share of the power that the bass must have to count. That of a hiss flutters, but has less. */
const LEAST_BASS = 0.03;
/** Frames that a beat is measured against. They outlast the ripple in the power of a low note. */
const MEMORY = 7;
/** A beat has this many times their power, and this share of that of the loudest lately. */
const RISE = 2;
const SHARE = 0.25;
/** Seconds in which the loudest is forgotten by e. */
const FORGETTING = 2;
/** −60 dB. */
const SILENCE = 1e-6;
/** Frames. Beats come no faster than 400 a minute. */
const REST = 9;

/** Sudden rises in the power of one band. */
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

  constructor(private readonly recording: Recording) {}

  /** Seconds since the last beat. Call it once a frame. */
  listen(): number {
    const { filters } = this;
    const { x, y, end, total, rate } = this.recording;
    const count = Math.max(1, total - this.heard);
    const pull = 1 - Math.exp((-2 * Math.PI * BASS) / rate);
    let [bass, whole] = [0, 0];
    [x, y].forEach((lane, channel) => {
      for (let n = end - count; n < end; n++) {
        const once = (filters[channel]! += pull * (lane[n]! - filters[channel]!));
        const twice = (filters[channel + 2]! += pull * (once - filters[channel + 2]!));
        bass += twice ** 2;
        whole += lane[n]! ** 2;
      }
    });
    this.heard = total;
    const rises = [this.bass.hear(bass / count) && bass > LEAST_BASS * whole, this.whole.hear(whole / count)];
    if (++this.frames >= REST && rises.includes(true)) this.frames = 0;
    return this.frames / FRAME_RATE;
  }
}
