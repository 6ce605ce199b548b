import { BLOCK, HEADER } from '../wasm/layout';
import type { DelayLine, Instance } from './instance';
import { STEP_BYTES, type Steps } from './steps';
import { smooth } from './timing';

const STEP_SAMPLES = STEP_BYTES / Float32Array.BYTES_PER_ELEMENT;

/**
 * Carries what is in one instance's delay lines over to another's. They may hold minutes of sound, too much to
 * copy between two blocks. So `copy` works in steps while the old instance plays on, and `keepUp` then adds
 * each block that it writes, until the new instance takes over. Only `copy` allocates.
 */
export class LineTransfer {
  /** For each line, the number of the first sample that it has yet to be given. */
  private readonly copiedUntil: Float64Array;
  /** How many lines have been copied. */
  private copied = 0;

  /** `sources` has, for each line of `to`, the one of `from` that it continues. `fadeLength` is in samples. */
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
    for (const [index, { ring, head }] of this.to.lines.entries()) {
      const count = Math.min(this.sources[index]?.ring.length ?? 0, ring.length);
      for (let at = count; at < ring.length; at += STEP_SAMPLES) {
        ring.fill(0, at, at + STEP_SAMPLES);
        yield* this.pause();
      }
      this.to.words[head] = 0;
      this.copiedUntil[index] = this.from.cells[HEADER.position]! - count;
      this.copySome(index);
      // A longer line is silent where the old one does not reach, so the oldest of what it gets is faded in.
      const fade = count < ring.length ? Math.min(this.fadeLength, count) : 0;
      for (let i = 0; i < fade; i++) ring[i]! *= smooth(i / fade);
      do yield* this.pause();
      while (this.copySome(index));
      this.copied++;
    }
  }

  /** In place of `copy`, for instances from a snapshot that was taken just after `keepUp`. */
  resume(): void {
    this.copiedUntil.fill(this.from.cells[HEADER.position]!);
    this.copied = this.sources.length;
  }

  keepUp(): void {
    for (let index = 0; index < this.copied; index++) this.copySome(index);
  }

  /** What goes into a delay is faded like the outputs. Otherwise the edit would come out of it later, as a click. */
  mix(shares: Float64Array): void {
    for (let index = 0; index < this.sources.length; index++) {
      const source = this.sources[index];
      const { ring, head } = this.to.lines[index]!;
      const read = source ? this.from.words[source.head]! + source.ring.length - BLOCK : 0;
      const write = this.to.words[head]! + ring.length - BLOCK;
      for (let i = 0; i < BLOCK; i++) {
        const old = source ? source.ring[(read + i) % source.ring.length]! : 0;
        const at = (write + i) % ring.length;
        ring[at] = old + (ring[at]! - old) * shares[i]!;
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
    const { ring, head } = this.to.lines[index]!;
    const old = source.ring;
    // A restart may have moved the clock. The mixer then throws this transfer away.
    const lacking =
      Math.max(0, Math.min(this.from.cells[HEADER.position]! - this.copiedUntil[index]!, old.length)) | 0;
    const count = Math.min(lacking, STEP_SAMPLES);
    let read = (this.from.words[source.head]! + old.length - lacking) % old.length;
    let write = this.to.words[head]!;
    for (let i = 0; i < count; i++) {
      ring[write] = old[read]!;
      if (++read === old.length) read = 0;
      if (++write === ring.length) write = 0;
    }
    this.to.words[head] = write;
    this.copiedUntil[index]! += count;
    return count < lacking;
  }
}
