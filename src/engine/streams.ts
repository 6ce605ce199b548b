import { type FrameData, WHICH_FRAME } from '../graph/signal';

/** The places that each stream has for its frames. */
export const KEPT_FRAMES = 128;

/** A frame of a stream. Without `data`, the stream is forgotten. */
export interface ArrivingFrame {
  readonly key: string;
  readonly number: number;
  readonly data: FrameData | undefined;
  /** Where it is kept. If that is not said, frames go round the places by their numbers. */
  readonly place?: number | undefined;
}

const NONE = -1;

class Arrived {
  readonly frames = Array<ArrivingFrame | undefined>(KEPT_FRAMES).fill(undefined);
  newest: ArrivingFrame | undefined;
  /** The frame that was chosen last. */
  shown: ArrivingFrame | undefined;
  /** The number that it was chosen for, until another frame arrives. */
  private chosenFor: number | undefined;
  /** Those of `frames`, which are quicker to search. */
  private readonly numbers = new Int32Array(KEPT_FRAMES).fill(NONE);
  /** The latest numbers that the source has been told are wanted. */
  private readonly asked = new Int32Array(KEPT_FRAMES).fill(NONE);
  private nextAsked = 0;

  put(frame: ArrivingFrame): void {
    const { number, place = number % KEPT_FRAMES } = frame;
    const lost = this.numbers[place] === number ? NONE : this.asked.indexOf(this.numbers[place]!);
    if (lost >= 0) this.asked[lost] = NONE;
    this.numbers[place] = number;
    this.frames[place] = this.newest = frame;
    this.chosenFor = undefined;
  }

  /** That frame, or else the one that is shown. */
  find(number: number): ArrivingFrame | undefined {
    const { shown } = this;
    const place = shown?.number === number ? NONE : this.numbers.indexOf(number);
    return (place < 0 ? undefined : this.frames[place]) ?? shown ?? this.newest;
  }

  /**
   * Shows the frame that is nearest to the one wanted, so that a source which is always a little late is still seen, and
   * each of several times in one video keeps to its own frames. It is true if the source has yet to be told.
   */
  choose(wanted: number): boolean {
    if (wanted === this.chosenFor) return false;
    this.chosenFor = wanted;
    if (wanted < 0) {
      this.shown = this.newest;
      return false;
    }
    for (let place = 0; place < KEPT_FRAMES; place++) {
      const frame = this.frames[place];
      if (frame && (!this.shown || Math.abs(frame.number - wanted) <= Math.abs(this.shown.number - wanted)))
        this.shown = frame;
    }
    if (this.asked.includes(wanted)) return false;
    this.asked[this.nextAsked] = wanted;
    this.nextAsked = (this.nextAsked + 1) % KEPT_FRAMES;
    return true;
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
    if (frame.data) this.arrivedOf(frame.key).put(frame);
    else this.arrived.delete(frame.key);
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
      if (index === WHICH_FRAME && arrived.choose(number)) this.onWant(key, number);
      const frame = index === WHICH_FRAME ? arrived.shown : arrived.find(number);
      if (!frame) continue;
      const data = frame.data!;
      floats[lane] =
        index === WHICH_FRAME ? frame.number : data[Math.max(Math.min(index, data.length - 1), 0)]!;
    }
    return arrived.newest !== undefined;
  }

  private arrivedOf(key: string): Arrived {
    return this.arrived.get(key) ?? this.arrived.set(key, new Arrived()).get(key)!;
  }
}
