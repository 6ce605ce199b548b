/** Shares of the device's own pixels, along each side. Each step saves about a third of them. */
const SCALES = [1, 0.82, 0.67, 0.55, 0.45];
/** Milliseconds between frames. A display held to 30 Hz to save power is neither late nor prompt. */
const LATE = 36;
const PROMPT = 18;
/** A verdict needs this much time and this many frames, so that one stall changes nothing. */
const WINDOW = 600;
const FEWEST_FRAMES = 5;

/** Trades sharpness for frame rate when frames are late, and tries for it again ever more rarely. */
export class Resolution {
  private step = 0;
  private intervals: number[] = [];
  private windowStart: number | undefined;
  private lastFrame = 0;
  private promptWindows = 0;
  private windowsBeforeRetry = 4;
  private retried = false;

  get scale(): number {
    return SCALES[this.step]!;
  }

  /** Takes the time of each animation frame. */
  frame(time: number): void {
    if (this.windowStart === undefined) this.windowStart = time;
    else this.intervals.push(time - this.lastFrame);
    this.lastFrame = time;
    if (time - this.windowStart < WINDOW || this.intervals.length < FEWEST_FRAMES) return;

    const sorted = this.intervals.sort((first, second) => first - second);
    this.judge(sorted[sorted.length >> 1]!);
    this.intervals = [];
    this.windowStart = time;
  }

  private judge(median: number): void {
    this.promptWindows = median < PROMPT ? this.promptWindows + 1 : 0;
    if (median > LATE && this.step < SCALES.length - 1) {
      this.step++;
      if (this.retried) this.windowsBeforeRetry *= 4;
      this.retried = false;
    } else if (this.promptWindows >= this.windowsBeforeRetry && this.step > 0) {
      this.step--;
      this.promptWindows = 0;
      this.retried = true;
    }
  }
}
