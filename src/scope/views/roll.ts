import { type Figure, TRACE } from './figure';
import { extremes, type Recording } from './recording';

/** Each holds two points. One more is leaving the screen, and one point is the flyback. */
const COLUMNS = TRACE / 2 - 2;

/** A chart recorder for one channel: the newest sample is at the right, and the paper moves left. */
export class Roll {
  /** Samples are counted from the start of the recording. */
  private marks: { sample: number; value: number }[] = [];
  private done: number;

  constructor(
    private readonly recording: Recording,
    private readonly lane: Float32Array,
  ) {
    this.done = recording.total - recording.kept;
  }

  /** Call it once a frame, with the samples across the screen. */
  advance(length: number): void {
    const { total, end } = this.recording;
    const column = Math.ceil(length / COLUMNS);
    for (; this.done + column <= total; this.done += column) {
      const from = this.done - total + end;
      for (const n of extremes(this.lane, from, from + column))
        this.marks.push({ sample: n - end + total, value: this.lane[n]! });
    }
    this.marks = this.marks.filter(({ sample }) => sample >= total - length).slice(1 - TRACE);
  }

  draw(figure: Figure, length: number, height: (value: number) => number, source: number): void {
    for (const { sample, value } of this.marks)
      figure.add(1 + (2 * (sample - this.recording.total)) / length, height(value), source);
  }
}
