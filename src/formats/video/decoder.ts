// Gives any frame of a video by its number. Frames can be decoded only in order, from a key frame.
import type { Picture } from '../../library/drawing/picture';
import type { VideoFile } from '../../library/drawing/moving-picture';
import { partOf } from '../bytes';
import { noLongerReadable } from '../reader';
import { inNode } from '../sound/codec';
import { FormatError } from '../text';
import { type Decode, type DecodedFrame, LostVideo } from './codec';

/** Decoders that are kept open, for a patch that shows several moments at once. */
const MAX_RUNS = 3;
/** To pass over this many frames is quicker than to start another decoder. */
const NEAR = 48;
/** Frames that are decoded at once, and kept, to be played backward. */
const BEHIND = 32;

interface Run {
  readonly frames: ReturnType<Decode>;
  /** The frame that it gave last. A decoder may skip one that is damaged, so that may be past `asked`. */
  latest?: DecodedFrame;
  asked: number;
}

export class VideoDecoding {
  /** The one that was used last is last. */
  private runs: Run[] = [];
  /** Places in `stamps`: those that were asked for last, and a stretch that is being played backward. */
  private recent: number[] = [];
  private readonly behind = new Map<number, Uint8Array>();

  constructor(private readonly video: VideoFile) {}

  /** Red, green and blue. Ask for one frame at a time: in order, either way, is quickest. Rejects with FormatError. */
  async pixels(frame: number): Promise<Uint8Array> {
    const { trimmed } = this.video;
    const index = frame + trimmed;
    const isReached = this.runs.some(({ asked }) => asked <= index && asked + NEAR >= index);
    const isBehind = this.recent.some((asked) => asked > index && asked - BEHIND < index);
    this.recent = [index, ...this.recent].slice(0, MAX_RUNS);
    if (!this.behind.has(index) && isBehind && !isReached) {
      this.behind.clear();
      for (let each = Math.max(index - BEHIND + 1, this.keyBefore(index), trimmed); each <= index; each++)
        this.behind.set(each, await this.decode(each));
      await this.runs.pop()?.frames.return();
    }
    return this.behind.get(index) ?? this.decode(index);
  }

  async picture(frame: number): Promise<Picture> {
    return pictureOf(await this.pixels(frame), this.video);
  }

  async close(): Promise<void> {
    for (const { frames } of this.runs.splice(0)) await frames.return();
  }

  private keyBefore(index: number): number {
    return this.video.keys.findLast((key) => key <= index) ?? 0;
  }

  private async decode(index: number): Promise<Uint8Array> {
    const run = await this.runFor(index);
    try {
      run.asked = index;
      while (!run.latest || run.latest[0] < index) {
        const { value } = await run.frames.next();
        if (!value) throw new Error('The frames have ended.');
        run.latest = value;
      }
      return run.latest[1]();
    } catch (cause) {
      await this.runs.pop()?.frames.return();
      if (!(await partOf(this.video.file, 0, 1).catch(() => undefined)))
        throw new LostVideo(noLongerReadable('The video'));
      if (cause instanceof FormatError) throw cause;
      const frame = index - this.video.trimmed + 1;
      throw new FormatError(`This video is damaged: frame ${frame} cannot be decoded.`, undefined, { cause });
    }
  }

  private async runFor(index: number): Promise<Run> {
    const key = this.keyBefore(index);
    const [nearest] = this.runs
      .filter(({ asked }) => asked <= index && asked + NEAR >= key)
      .sort((first, second) => second.asked - first.asked);
    const { decode } = await (inNode ? import('./decode-ffmpeg') : import('./decode-web'));
    const run = nearest ?? { frames: decode(this.video, index), asked: index };
    this.runs = [...this.runs.filter((each) => each !== run), run];
    if (this.runs.length > MAX_RUNS) await this.runs.shift()!.frames.return();
    return run;
  }
}

export function pictureOf(pixels: Uint8Array, { width, height }: VideoFile): Picture {
  const [r, g, b] = [0, 1, 2].map((channel) => {
    const values = new Float32Array(width * height);
    for (let i = 0; i < values.length; i++) values[i] = pixels[3 * i + channel]! / 0xff;
    return { width, height, values };
  });
  return [r!, g!, b!];
}
