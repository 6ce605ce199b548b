import type { FileOutput } from '../../audio/file-output';
import type { Wiring } from '../../formats/sound';
import { ReadAhead } from './read-ahead';
import type { Fetch } from './reader';

/** One unbroken run of the file through a device. Places are the file's, and samples the device's. */
export class FileSound {
  private readonly ahead: ReadAhead;
  private readonly step: number;
  private readonly from: number;
  /** The device plays sample `frame + offset` in each frame. */
  private offset: number | undefined;
  private end = Infinity;

  constructor(
    fetch: Fetch,
    private readonly output: FileOutput,
    fileRate: number,
    place: number,
    wiring: Wiring,
  ) {
    const { sampleRate } = output;
    this.step = fileRate / sampleRate;
    this.from = Math.round(place / this.step);
    const device = { sampleRate, wiring };
    this.ahead = new ReadAhead(
      fetch,
      sampleRate,
      this.from,
      (strip) => {
        // Unless it is joining a picture that moves, the sound waits for its first strip and loses none of it.
        if (this.offset === undefined) this.cue(output.reachableFrame());
        output.send({ kind: 'strip', ...strip });
      },
      device,
    );
  }

  /** Takes its first place to be the one that is heard at `now`, so that the picture neither waits nor jumps. */
  join(now: number): void {
    this.cue(this.output.heardFrame(now));
  }

  endAt(place: number): void {
    this.end = place;
    if (this.offset !== undefined) this.output.send({ kind: 'end', until: Math.ceil(place / this.step) });
  }

  /** The place that is being heard. Until the sound begins, it is before the first. */
  advance(now: number): number {
    const sample = this.offset === undefined ? -Infinity : this.output.heardFrame(now) + this.offset;
    this.ahead.keepAhead(Math.max(sample, this.from));
    return sample * this.step;
  }

  stop(): void {
    this.ahead.stop();
    this.output.send({ kind: 'halt' });
  }

  private cue(frame: number): void {
    this.offset = this.from - frame;
    this.output.send({ kind: 'cue', offset: this.offset, from: this.from });
    this.endAt(this.end);
  }
}
