import type { Figure } from './figure';

export interface Controls {
  readonly timebase: number;
  readonly upsample: boolean;
}

/** A view that is worked out from a recording, a frame at a time. */
export interface View {
  /** Seconds a division, where time is an axis. */
  readonly timebase?: number;
  /** Whether X and Y each have a trace, at half size, in the top and bottom halves. */
  readonly split?: boolean;
  /** Adds one trace or two. */
  draw(figure: Figure, controls: Controls): void;
}
