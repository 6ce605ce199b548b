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
