import type { Samples } from '../samples';

/** Seconds of signal after which any view has a picture worth keeping. */
const SETTLING = 0.5;
/** One sample in this many is looked at. A prime keeps out of step with the signal. */
const STRIDE = 1021;
/** After this many looks at a beam that is switched off, the screen is taken to be blank. */
const BLANK = 8;

/** Freezing. It waits until there is a picture, or a patch that opens frozen would show nothing. */
export class Hold {
  holding = false;
  private age = 0;
  private dark = 0;
  private next = 0;

  /** How many of the samples are still to be drawn. */
  admit({ x, y, brightness }: Samples, sampleRate: number, freeze: boolean): number {
    this.holding = freeze && this.age >= SETTLING;
    if (this.holding) return 0;
    for (let n = this.next; ; n += STRIDE) {
      if (n >= x.length) {
        this.next = n - x.length;
        return x.length;
      }
      this.dark = brightness?.[n] === 0 && x[n] === 0 && y[n] === 0 ? this.dark + 1 : 0;
      if (this.dark === 0) this.age += STRIDE / sampleRate;
      else if (this.dark >= BLANK) this.age = 0;
      this.holding = freeze && this.age >= SETTLING;
      if (this.holding) return n;
    }
  }
}
