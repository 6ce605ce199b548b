import type { Samples } from '../samples';
import { Figure, FRAME, FRAME_RATE } from './figure';
import { Recording } from './recording';
import type { Controls, View } from './view';

/** Points a second. */
export const PATH_RATE = FRAME * FRAME_RATE;
/** Of one very long feed only the last points are kept: 8.5 s of them. */
const MOST_POINTS = 2 ** 20;

export type Points = Samples & { x: Float64Array; y: Float64Array };

/**
 * Runs the beam as a vector display does: it records the signal, asks a view for a figure in each frame
 * and goes over that figure until the next. Samples are its only clock.
 */
export class Refresh {
  readonly view: View;
  private readonly recording: Recording;
  private readonly figure: Figure;
  private lanes: Float64Array[] = [];
  /** Time that the beam has yet to spend, in points times the sample rate, which keeps it exact. */
  private credit = 0;
  private cursor = 0;

  constructor(
    Kind: new (recording: Recording) => View,
    readonly sampleRate: number,
  ) {
    this.recording = new Recording(sampleRate);
    this.figure = new Figure(this.recording);
    this.view = new Kind(this.recording);
  }

  /** The arrays are good until the next call. */
  follow(samples: Samples, controls: Controls): Points {
    const { figure, sampleRate } = this;
    const due = Math.floor((this.credit + samples.x.length * PATH_RATE) / sampleRate);
    const kept = Math.min(due, MOST_POINTS);
    if (kept > (this.lanes[0]?.length ?? -1)) this.lanes = figure.lanes.map(() => new Float64Array(kept));
    const { lanes } = this;
    const used = samples.r ? 6 : 3;
    let at = kept - due;
    for (let n = 0; n < samples.x.length; n++) {
      this.recording.push(samples, n);
      for (
        this.credit += PATH_RATE;
        this.credit >= sampleRate && at < kept;
        this.credit -= sampleRate, at++
      ) {
        if (this.cursor === 0) {
          figure.length = 0;
          this.view.draw(figure, controls);
        }
        const point = this.cursor % figure.length;
        this.cursor = (this.cursor + 1) % FRAME;
        if (at >= 0) for (let lane = 0; lane < used; lane++) lanes[lane]![at] = figure.lanes[lane]![point]!;
      }
    }
    const lane = (index: number): Float64Array => lanes[index]!.subarray(0, Math.max(at, 0));
    return {
      x: lane(0),
      y: lane(1),
      brightness: lane(2),
      ...(samples.r && { r: lane(3), g: lane(4), b: lane(5) }),
    };
  }
}
