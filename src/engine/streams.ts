import { type FrameData, WHICH_FRAME } from '../graph/signal';

/** The frames of each stream that are kept. One takes the place of the frame that is a multiple of this from it. */
export const KEPT_FRAMES = 128;

/** A frame of a stream. Without `data`, the stream is forgotten. */
export interface ArrivingFrame {
  readonly key: string;
  readonly number: number;
  readonly data: FrameData | undefined;
}

const NONE = -1;

class Arrived {
  readonly frames = Array<ArrivingFrame | undefined>(KEPT_FRAMES).fill(undefined);
  /** In the same places, the numbers that the source has been told are wanted. */
  readonly asked = new Int32Array(KEPT_FRAMES).fill(NONE);
  newest: ArrivingFrame | undefined;
  /** The frame that was chosen last. It plays on for as long as the one that is wanted is missing. */
  shown: ArrivingFrame | undefined;

  find(number: number): ArrivingFrame | undefined {
    const frame = number < 0 ? undefined : this.frames[number % KEPT_FRAMES];
    return frame?.number === number ? frame : undefined;
  }

  /** Of the one that is shown and the newest. A source that is always a little late would otherwise never be seen. */
  nearer(wanted: number): ArrivingFrame | undefined {
    const { shown, newest } = this;
    return shown && newest && Math.abs(newest.number - wanted) < Math.abs(shown.number - wanted)
      ? newest
      : shown;
  }
}

/**
 * The frames that have come from videos, the webcam and Blender. It belongs to the engine and not to a program,
 * so they outlast an edit. `read` allocates only the first time that it meets a stream.
 */
export class Streams {
  private readonly arrived = new Map<string, Arrived>();

  /** `onWant` is told of each frame that a program comes to, whether or not it has arrived. */
  constructor(readonly onWant: (key: string, number: number) => void) {}

  put(frame: ArrivingFrame): void {
    if (!frame.data) return void this.arrived.delete(frame.key);
    const arrived = this.arrivedOf(frame.key);
    const place = frame.number % KEPT_FRAMES;
    if (arrived.asked[place] !== frame.number) arrived.asked[place] = NONE;
    arrived.frames[place] = arrived.newest = frame;
  }

  /** All that it has, in the order to `put` them into another. */
  list(): ArrivingFrame[] {
    return [...this.arrived.values()].flatMap(({ frames, newest }) =>
      [...frames.filter((frame) => frame !== newest), newest].filter((frame) => frame !== undefined),
    );
  }

  clear(): void {
    this.arrived.clear();
  }

  /** Answers a module as `FrameImports.read` does. It is false, and answers nothing, until a frame has arrived. */
  read(key: string, floats: Float32Array, at: number): boolean {
    const arrived = this.arrivedOf(key);
    for (let lane = at; lane < at + 4; lane++) {
      const number = floats[lane]! | 0;
      const index = floats[lane + 4]! | 0;
      if (index === WHICH_FRAME) this.choose(key, arrived, number);
      const frame =
        (index === WHICH_FRAME ? undefined : arrived.find(number)) ?? arrived.shown ?? arrived.newest;
      if (!frame) continue;
      const data = frame.data!;
      floats[lane] =
        index === WHICH_FRAME ? frame.number : data[Math.max(Math.min(index, data.length - 1), 0)]!;
    }
    return arrived.newest !== undefined;
  }

  private choose(key: string, arrived: Arrived, wanted: number): void {
    arrived.shown = wanted < 0 ? arrived.newest : (arrived.find(wanted) ?? arrived.nearer(wanted));
    if (wanted < 0 || arrived.asked[wanted % KEPT_FRAMES] === wanted) return;
    arrived.asked[wanted % KEPT_FRAMES] = wanted;
    this.onWant(key, wanted);
  }

  private arrivedOf(key: string): Arrived {
    return this.arrived.get(key) ?? this.arrived.set(key, new Arrived()).get(key)!;
  }
}
