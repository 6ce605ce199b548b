// An export draws the exact frame of a long video, whatever its time is. The engine cannot wait, so it plays a piece
// with the frames that it has, and if any was missing it is wound back and plays the piece again.
import type { Engine } from '../engine/engine';
import { finish } from '../engine/steps';
import { Streams } from '../engine/streams';
import { VideoDecoding } from '../formats/video/decoder';
import { type FrameData, WHICH_FRAME } from '../graph/signal';
import { frameMaker, type VideoStream } from '../library/drawing/picture-frames';

/** The frames of each video that are kept from one piece to the next. */
const KEPT = 128;

class VideoFrames {
  readonly made = new Map<number, FrameData>();
  /** In the order that they were wanted, so that routes follow one another however the samples are cut up. */
  readonly missing = new Set<number>();
  readonly decoding: VideoDecoding;
  private readonly make: ReturnType<typeof frameMaker>;

  constructor({ video, recipe }: VideoStream) {
    this.decoding = new VideoDecoding(video);
    this.make = frameMaker(recipe);
  }

  async makeMissing(): Promise<void> {
    for (const number of this.missing) this.made.set(number, this.make(await this.decoding.picture(number)));
    this.missing.clear();
  }

  forgetOldest(): void {
    for (const number of this.made.keys()) if (this.made.size > KEPT) this.made.delete(number);
  }
}

export class ExactFrames extends Streams {
  /** While it is set, every frame is drawn as the first and none is decoded. */
  skipping = false;
  private readonly videos: ReadonlyMap<string, VideoFrames>;

  constructor(
    private readonly engine: Engine,
    streams: readonly VideoStream[],
  ) {
    super(() => undefined);
    this.videos = new Map(streams.map((stream) => [stream.key, new VideoFrames(stream)]));
    engine.streams = this;
  }

  /** Calls `render` until it has had all its frames. Rejects with FormatError. */
  async play(render: () => void): Promise<void> {
    const videos = [...this.videos.values()];
    const before = this.engine.snapshot();
    render();
    while (videos.some(({ missing }) => missing.size > 0)) {
      for (const video of videos) await video.makeMissing();
      finish(this.engine.restore(before));
      render();
    }
    for (const video of videos) video.forgetOldest();
  }

  async close(): Promise<void> {
    for (const { decoding } of this.videos.values()) await decoding.close();
  }

  override read(key: string, floats: Float32Array, at: number): boolean {
    const video = this.videos.get(key);
    if (!video) return false;
    // The answer to which frame is the one that was asked for, and that is already in its place.
    if (floats[at + 4] === WHICH_FRAME) return true;
    if (this.skipping) return false;
    for (let lane = at; lane < at + 4; lane++) {
      const number = floats[lane]! | 0;
      const data = video.made.get(number);
      if (!data) video.missing.add(number);
      floats[lane] = data?.[Math.max(Math.min(floats[lane + 4]! | 0, data.length - 1), 0)] ?? 0;
    }
    return true;
  }
}
