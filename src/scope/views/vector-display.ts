import type { Samples } from '../samples';
import { extremes, SignalBuffer, valueAt } from './signal-buffer';

/** Display lists per second. */
export const FRAME_RATE = 60;
/** Points in a trace, with its flyback. */
export const TRACE = 512;
/** Points in a frame. Going over a figure two or four times lights it evenly. */
export const FRAME = 4 * TRACE;

/** The points that the beam goes through, again and again, for one frame. It spends as long on each. */
export class DisplayList {
  /** The same six channels as in a `SignalBuffer`. */
  readonly channels = Array.from({ length: 6 }, () => new Float64Array(FRAME));
  length = 0;

  constructor(private readonly buffer: SignalBuffer) {}

  /** Adds a point. The stroke to it has the brightness and colour of the buffer's sample `source`. */
  add(x: number, y: number, source: number): void {
    const { channels } = this;
    const at = this.length++;
    channels[0]![at] = x;
    channels[1]![at] = y;
    for (let channel = 2; channel < 6; channel++)
      channels[channel]![at] = this.buffer.channels[channel]![source]!;
  }

  /** Ends a trace. The beam is dark for what is left of its time. */
  flyBack(): void {
    do this.add(NaN, NaN, 0);
    while (this.length % TRACE > 0);
  }
}

/** A range of the buffer, in samples. The start and length may be fractions. */
export interface Sweep {
  readonly start: number;
  readonly length: number;
}

/** Visits enough points of a sweep for one trace. `along` goes from 0 at the sweep's start to 1 at its end. */
export function sweepAlong(
  channel: Float32Array,
  { start, length }: Sweep,
  upsample: boolean,
  visit: (along: number, value: number, source: number) => void,
): void {
  const strokes = TRACE - 2;
  const step = length / strokes;
  const between = (place: number): void =>
    visit((place - start) / length, valueAt(channel, place, upsample), Math.ceil(place));
  if (step < 2) {
    for (let n = 0; n <= strokes; n++) between(start + n * step);
    return;
  }
  between(start);
  for (let n = 1; n < strokes - 1; n += 2) {
    const [from, to] = [Math.ceil(start + n * step), Math.ceil(start + (n + 2) * step)];
    for (const source of extremes(channel, from, to))
      visit((source - start) / length, channel[source]!, source);
  }
  between(start + length);
}

export interface ViewControls {
  readonly timebase: number;
  readonly upsample: boolean;
}

/** A view that is computed from buffered samples, one frame at a time. */
export interface View {
  /** Seconds a division, where time is an axis. */
  readonly timebase?: number;
  /** Whether X and Y each have a trace, at half size, in the top and bottom halves. */
  readonly split?: boolean;
  /** Adds one or two traces to the list. */
  draw(list: DisplayList, controls: ViewControls): void;
}

/** Points a second. */
export const PATH_RATE = FRAME * FRAME_RATE;
/** Of one very long feed only the last points are kept: 8.5 s of them. */
const MOST_POINTS = 2 ** 20;

export type Points = Samples & { x: Float64Array; y: Float64Array };

/**
 * Runs the beam as a vector display does: it buffers the signal, asks a view for a display list in each frame, and retraces that list until the next
 * frame. Samples are its only clock.
 */
export class VectorDisplay {
  readonly view: View;
  private readonly buffer: SignalBuffer;
  private readonly list: DisplayList;
  private channels: Float64Array[] = [];
  /** Time that the beam has yet to spend, in points times the sample rate, which keeps it exact. */
  private credit = 0;
  private cursor = 0;

  constructor(
    Kind: new (buffer: SignalBuffer) => View,
    readonly sampleRate: number,
  ) {
    this.buffer = new SignalBuffer(sampleRate);
    this.list = new DisplayList(this.buffer);
    this.view = new Kind(this.buffer);
  }

  /** The arrays are valid until the next call. */
  follow(samples: Samples, controls: ViewControls): Points {
    const { list, sampleRate } = this;
    const due = Math.floor((this.credit + samples.x.length * PATH_RATE) / sampleRate);
    const kept = Math.min(due, MOST_POINTS);
    if (kept > (this.channels[0]?.length ?? -1))
      this.channels = list.channels.map(() => new Float64Array(kept));
    const { channels } = this;
    const used = samples.r ? 6 : 3;
    let at = kept - due;
    for (let n = 0; n < samples.x.length; n++) {
      this.buffer.push(samples, n);
      for (
        this.credit += PATH_RATE;
        this.credit >= sampleRate && at < kept;
        this.credit -= sampleRate, at++
      ) {
        if (this.cursor === 0) {
          list.length = 0;
          this.view.draw(list, controls);
        }
        const point = this.cursor % list.length;
        this.cursor = (this.cursor + 1) % FRAME;
        if (at >= 0)
          for (let channel = 0; channel < used; channel++)
            channels[channel]![at] = list.channels[channel]![point]!;
      }
    }
    const channel = (index: number): Float64Array => channels[index]!.subarray(0, Math.max(at, 0));
    return {
      x: channel(0),
      y: channel(1),
      brightness: channel(2),
      ...(samples.r && { r: channel(3), g: channel(4), b: channel(5) }),
    };
  }
}
