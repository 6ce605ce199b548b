// What a picture, a GIF or a video is read into.
import type { Animation, MayMove } from '../animation/animation';
import type { Picture } from './picture';

/** All that any thread needs to decode a video's frames. Plain data. */
export interface VideoFile {
  readonly file: Blob;
  /** Pixels of a decoded frame, which is upright and has square pixels. */
  readonly width: number;
  readonly height: number;
  /** Seconds, by the file's own clock: when each frame is shown, rising. */
  readonly stamps: Float64Array;
  /** The places in `stamps` from which decoding can begin. */
  readonly keys: Uint32Array;
  /** The place of frame 0. An editor has cut those before it, and kept them only to decode the rest. */
  readonly trimmed: number;
}

/** A video that is decoded as it plays. */
export interface LongVideo extends Pick<Animation<Picture>, 'times'> {
  readonly video: VideoFile;
  /** The same whenever that file is read. */
  readonly name: string;
  /** A few frames from all through it. */
  readonly samples: readonly Picture[];
}

export type PictureFile = MayMove<Picture> & { readonly long?: LongVideo };
