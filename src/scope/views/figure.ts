import { extremes, type Recording, valueAt } from './recording';

/** Figures a second. */
export const FRAME_RATE = 60;
/** Points in a trace, with its flyback. */
export const TRACE = 512;
/** Points in a frame. Going over a figure two or four times lights it evenly. */
export const FRAME = 4 * TRACE;

/** The points that the beam goes through, again and again, for one frame. It spends as long on each. */
export class Figure {
  /** As those of a recording. */
  readonly lanes = Array.from({ length: 6 }, () => new Float64Array(FRAME));
  length = 0;

  constructor(private readonly recording: Recording) {}

  /** The stroke that arrives has the brightness and colour of the recording's sample `source`. */
  add(x: number, y: number, source: number): void {
    const { lanes } = this;
    const at = this.length++;
    lanes[0]![at] = x;
    lanes[1]![at] = y;
    for (let lane = 2; lane < 6; lane++) lanes[lane]![at] = this.recording.lanes[lane]![source]!;
  }

  /** Ends a trace. The beam is dark for what is left of its time. */
  flyBack(): void {
    do this.add(NaN, NaN, 0);
    while (this.length % TRACE > 0);
  }
}

/** A stretch of a recording, in samples. Neither need be whole. */
export interface Sweep {
  readonly start: number;
  readonly length: number;
}

/** Gives a trace's worth of points along a sweep, from 0 at its start to 1 at its end. */
export function sweepAlong(
  lane: Float32Array,
  { start, length }: Sweep,
  upsample: boolean,
  visit: (along: number, value: number, source: number) => void,
): void {
  const strokes = TRACE - 2;
  const step = length / strokes;
  const between = (place: number): void =>
    visit((place - start) / length, valueAt(lane, place, upsample), Math.ceil(place));
  if (step < 2) {
    for (let n = 0; n <= strokes; n++) between(start + n * step);
    return;
  }
  between(start);
  for (let n = 1; n < strokes - 1; n += 2) {
    const [from, to] = [Math.ceil(start + n * step), Math.ceil(start + (n + 2) * step)];
    for (const source of extremes(lane, from, to)) visit((source - start) / length, lane[source]!, source);
  }
  between(start + length);
}
