import { BLOCK } from '../wasm/layout';
import type { DelayLine, Instance } from './instance';
import { STEP_BYTES, type Steps } from './steps';
import { smooth } from './timing';

const STEP_SAMPLES = STEP_BYTES / Float32Array.BYTES_PER_ELEMENT;

/** Part of an old line, at the new one's rate. */
const SAMPLES = new Float32Array(STEP_SAMPLES);

/**
 * Carries what is in one instance's delay lines over to another's. They may hold minutes of sound, too much to
 * copy between two blocks. So `copy` works in steps while the old instance plays on, and `keepUp` then adds
 * each block that it writes, until the new instance takes over. Only `copy` allocates.
 *
 * Counts are in the engine's samples. A line has as many entries for each as its instance's `factor`.
 */
export class LineTransfer {
  /** For each line, the number of the first sample that it has yet to be given. */
  private readonly copiedUntil: Float64Array;
  /** How many lines have been copied. */
  private copied = 0;

  /** `sources` has, for each line of `to`, the one of `from` that it continues. */
  constructor(
    private readonly from: Instance,
    private readonly to: Instance,
    private readonly sources: readonly (DelayLine | undefined)[],
    private readonly fadeLength: number,
  ) {
    this.copiedUntil = new Float64Array(sources.length);
  }

  /** It must be given a step after each block of the old instance, or a line would be overwritten before it is read. */
  *copy(): Steps {
    const { from, to } = this;
    for (const [index, { ring, head, length }] of to.lines.entries()) {
      const count = Math.min(this.sources[index]?.length ?? 0, length);
      for (let at = count * to.factor; at < ring.length; at += STEP_SAMPLES) {
        ring.fill(0, at, at + STEP_SAMPLES);
        yield* this.pause();
      }
      to.words[head] = 0;
      this.copiedUntil[index] = from.position - count;
      this.copySome(index);
      // A longer line is silent where the old one does not reach, so the oldest of what it gets is faded in.
      const fade = count < length - to.lead ? Math.min(this.fadeLength, count) * to.factor : 0;
      for (let i = 0; i < fade; i++) ring[i]! *= smooth(i / fade);
      do yield* this.pause();
      while (this.copySome(index));
      this.copied++;
    }
  }

  /** In place of `copy`, for instances from a snapshot that was taken just after `keepUp`. */
  resume(): void {
    this.copiedUntil.fill(this.from.position);
    this.copied = this.sources.length;
  }

  keepUp(): void {
    for (let index = 0; index < this.copied; index++) this.copySome(index);
  }

  /** What goes into a delay is faded like the outputs. Otherwise the edit would come out of it later, as a click. */
  mix(shares: Float64Array): void {
    const { from, to } = this;
    const { factor } = to;
    for (let index = 0; index < this.sources.length; index++) {
      const source = this.sources[index];
      const { ring, head } = to.lines[index]!;
      if (source) this.read(source, from.lead + BLOCK, BLOCK);
      let write = (to.words[head]! + ring.length - (to.lead + BLOCK) * factor) % ring.length;
      for (let i = 0; i < BLOCK * factor; i++) {
        const old = source ? SAMPLES[i]! : 0;
        ring[write] = old + (ring[write]! - old) * shares[(i / factor) | 0]!;
        if (++write === ring.length) write = 0;
      }
    }
  }

  private *pause(): Steps {
    yield;
    this.keepUp();
  }

  /** Copies a step's worth of the oldest samples that a line lacks. True if it still lacks some. */
  private copySome(index: number): boolean {
    const source = this.sources[index];
    if (!source) return false;
    const { from, to } = this;
    const { ring, head } = to.lines[index]!;
    // A restart may have moved the clock. The mixer then throws this transfer away.
    const lacking = Math.max(0, Math.min(from.position - this.copiedUntil[index]!, source.length)) | 0;
    const count = Math.min(lacking, STEP_SAMPLES / to.factor);
    this.read(source, lacking, count);
    let write = to.words[head]!;
    for (let i = 0; i < count * to.factor; i++) {
      ring[write] = SAMPLES[i]!;
      if (++write === ring.length) write = 0;
    }
    to.words[head] = write;
    this.copiedUntil[index]! += count;
    return count < lacking;
  }

  /** Puts `count` samples of an old line in `SAMPLES`, from `back` before its head. Between entries it goes straight. */
  private read({ ring, head }: DelayLine, back: number, count: number): void {
    const { from, to } = this;
    const { length } = ring;
    const end = from.words[head]!;
    const stride = Math.ceil(from.factor / to.factor);
    const copies = Math.ceil(to.factor / from.factor);
    let at = (end + length - back * from.factor) % length;
    for (let i = 0; i < count * to.factor; i += copies) {
      const value = (SAMPLES[i] = ring[at]!);
      const last = at;
      at += stride;
      if (at >= length) at -= length;
      for (let step = 1; step < copies; step++) {
        // Past the newest entry, it goes on as it came.
        const rise = at === end ? value - ring[(last || length) - 1]! : ring[at]! - value;
        SAMPLES[i + step] = value + (rise * step) / copies;
      }
    }
  }
}
