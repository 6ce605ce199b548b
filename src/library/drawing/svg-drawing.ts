// What an SVG file is read into.
import type { LineAnimation } from '../animation/animation';
import type { Wire } from './wire';

export interface SvgFrames extends LineAnimation {
  readonly warnings: readonly string[];
}

export interface SvgMotion {
  /** In seconds. It is not known if the file is past a limit. */
  readonly length?: number;
  /** The time that it goes on from at its end. It is after 0 if all of the file is endless, and some parts begin late. */
  readonly loopStart: number;
  /** Makes the frames, which are fitted and cropped to the page if `onPage`. It may throw FormatError. */
  readonly frames: (onPage: boolean) => SvgFrames;
  /** What the still leaves out. The frames leave out less. */
  readonly stillWarnings: readonly string[];
}

/** Its wire is the still, fitted to its own lines. That has no edges if a file that moves begins with nothing to see. */
export interface SvgDrawing extends Wire {
  /** About shapes that lie far off the page, and make the rest small. */
  readonly fitWarnings: readonly string[];
  /** Makes the still, fitted and cropped to the page, if the file has one. */
  readonly onPage: (() => Wire) | undefined;
  readonly motion?: SvgMotion | undefined;
}
