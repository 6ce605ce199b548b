import { FADED } from '../beam/stroke';

/** How far light reaches from the middle, across and up, in signal units. */
export type Reach = readonly [x: number, y: number];

const further = (first: Reach, second: Reach): Reach => [
  Math.max(first[0], second[0]),
  Math.max(first[1], second[1]),
];

/** Keeps a box round all the light that has not faded, so that passes can leave out the dark beyond it. */
export class Spread {
  /** Two periods, each at least as long as light lasts. The latter began at `since`, in time constants. */
  private former: Reach = [0, 0];
  private latter: Reach = [0, 0];
  private since = 0;

  get reach(): Reach {
    return further(this.former, this.latter);
  }

  add(reach: Reach, now: number): void {
    if (now - this.since > FADED) [this.former, this.latter, this.since] = [this.latter, [0, 0], now];
    this.latter = further(this.latter, reach);
  }
}
