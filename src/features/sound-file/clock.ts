import type { FileOutput } from '../../audio/file-output';
import type { Motion } from '../../audio/transport';
import type { Wiring } from '../../formats/sound';
import type { SampleSink } from '../../scope/playout';
import { Picture } from './picture';
import type { Facts } from './protocol';
import type { Fetch } from './reader';
import { FileSound } from './sound';

/** Seconds that are drawn to show a place that was sought in a pause. */
const GLIMPSE = 0.125;
/** Seconds of darkness that one frame may draw, when stopped. */
const LONGEST_DARK = 0.25;

/**
 * The clock of a sound file, and the picture and the sound that follow it. It runs by the device while there
 * is one, and otherwise by the wall clock. Every `now` is a time of `performance.now()`.
 */
export class FileClock {
  /** The frame being heard. It counts on through each turn of a loop, so that a turn is no jump. */
  private place = 0;
  private end = Infinity;
  private loops = true;
  private motion: Motion = 'stopped';
  private wiring: Wiring = {};
  private picture: Picture;
  private output: FileOutput | undefined;
  private sound: FileSound | undefined;
  private clockTime = 0;
  private drawTime: number | undefined;

  constructor(
    private readonly facts: Facts,
    private readonly fetch: Fetch,
  ) {
    this.picture = new Picture(fetch, facts.sampleRate, 0);
  }

  /** From the start of the file. */
  get seconds(): number {
    const { frames, sampleRate } = this.facts;
    return (this.ended ? frames : this.place % frames) / sampleRate;
  }

  get ended(): boolean {
    return this.place >= this.end;
  }

  setMotion(motion: Motion, now: number): void {
    if (motion === this.motion) return;
    this.motion = motion;
    this.clockTime = now;
    this.cue();
  }

  seek(seconds: number, now: number): void {
    const { frames, sampleRate } = this.facts;
    this.place = Math.min(Math.max(Math.round(seconds * sampleRate), 0), frames - 1);
    this.clockTime = now;
    const before = this.motion === 'paused' ? Math.floor(GLIMPSE * sampleRate) : 0;
    this.picture.stop();
    this.picture = new Picture(this.fetch, sampleRate, Math.max(0, this.place - before));
    this.setLooping(this.loops);
    this.cue();
    this.advance(now);
  }

  /** Without a loop, the file plays to the end of this turn. */
  setLooping(loops: boolean): void {
    const { frames } = this.facts;
    this.loops = loops;
    this.end = loops ? Infinity : (Math.floor(this.place / frames) + 1) * frames;
    this.sound?.endAt(this.end);
  }

  setWiring(wiring: Wiring, now: number): void {
    this.wiring = wiring;
    this.setOutput(this.output, now);
  }

  setOutput(output: FileOutput | undefined, now: number): void {
    this.advance(now);
    this.output = output;
    this.cue();
    if (this.place > 0) this.sound?.join(now);
  }

  /** Moves the clock on, and keeps samples coming. Call it several times a second, drawn or not. */
  advance(now: number): void {
    const elapsed = Math.max(0, now - this.clockTime) / 1000;
    this.clockTime = Math.max(now, this.clockTime);
    if (this.motion === 'running') {
      // With nothing to hear, the clock may as well wait for a slow disk.
      const unheard = Math.min(this.place + elapsed * this.facts.sampleRate, this.picture.loaded);
      this.place = Math.min(Math.max(this.place, this.sound?.advance(now) ?? unheard), this.end);
    }
    this.picture.keepUp(this.place);
  }

  /** Feeds `sink` what has been heard since it was last fed. */
  draw(now: number, sink: SampleSink): void {
    const elapsed = Math.min(Math.max(0, now - (this.drawTime ?? now)) / 1000, LONGEST_DARK);
    this.drawTime = now;
    this.advance(now);
    if (this.motion === 'stopped') {
      const dark = new Float32Array(Math.round(elapsed * this.facts.sampleRate));
      sink.feed({ x: dark, y: dark, brightness: dark }, this.facts.sampleRate);
    } else {
      this.picture.draw(this.place, sink, this.wiring);
    }
  }

  private cue(): void {
    const { fetch, output, facts, place, wiring } = this;
    this.sound?.stop();
    this.sound =
      output && this.motion === 'running'
        ? new FileSound(fetch, output, facts.sampleRate, place, wiring)
        : undefined;
    this.sound?.endAt(this.end);
  }
}
