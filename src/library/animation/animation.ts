import type { DrawingExtent, Wire } from '../drawing/wire';

/** What a file that moves is read into. Frames are made when they are asked for, since a still needs none of them. */
export interface Animation<Frame> {
  /** Seconds: when each frame begins, rising from 0, and then the length of the whole. */
  readonly times: readonly number[];
  /** It is quickest in rising order. It may throw FormatError. Drawings are in the file's own units, with Y up. */
  readonly frame: (index: number) => Frame;
}

/** What a file holds as a still, and its frames if it moves. */
export type MayMove<Still, Frame = Still> = Still & { readonly animation?: Animation<Frame> | undefined };

/** The `times` of frames that come at a steady rate. */
export const evenTimes = (count: number, perSecond: number): number[] =>
  Array.from({ length: count + 1 }, (_, frame) => frame / perSecond);

/** Frames of lines. A frame with no edges is dark. What is left out is found from the frames, which takes a pass over them. */
export interface LineAnimation extends Animation<Wire> {
  /** What goes from -1 to 1, such as a page. Nothing is cropped to it, but places stop at ±4. */
  readonly fit?: DrawingExtent | undefined;
  readonly solid?: boolean | undefined;
  readonly coloured?: boolean | undefined;
  /** The accuracy of its curves, once fitted. */
  readonly tolerance?: number | undefined;
  /** Whether each frame's edges are in the order that they are to be drawn, as a laser's are. */
  readonly routed?: boolean | undefined;
}
