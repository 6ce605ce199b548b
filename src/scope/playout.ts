import type { Samples } from './samples';

/** Where a frame's samples go: a `Scope`. The arrays are only valid during the call. */
export interface SampleSink {
  feed(samples: Samples, sampleRate: number): void;
}

/** 0.68 s at 192 kHz, which is 22 times the default persistence. */
const CAPACITY = 2 ** 17;
const NOWHERE: Samples = { x: [NaN], y: [NaN] };

/**
 * Holds samples between the audio thread, which makes them early, and the frame in which they are heard:
 *
 *     port.onmessage = ({ data }) => playout.push(data.start, data);
 *     // in each animation frame
 *     playout.take(audibleFrame(context, frameTime), scope);
 *     scope.draw(frameTime);
 */
export class Playout {
  private readonly rings: Record<keyof Samples, Float32Array>;
  private readonly coloured: Uint8Array;
  private started = false;
  private taken = 0;
  private pushed = 0;

  constructor(
    readonly sampleRate: number,
    private readonly capacity: number = CAPACITY,
  ) {
    const ring = (): Float32Array => new Float32Array(capacity);
    this.rings = { x: ring(), y: ring(), brightness: ring(), r: ring(), g: ring(), b: ring() };
    this.coloured = new Uint8Array(capacity);
  }

  /** The number of the next sample that `take` will hand over. */
  get position(): number {
    return this.taken;
  }

  /** The number of the last sample pushed, plus one. */
  get end(): number {
    return this.pushed;
  }

  /** Forgets everything. The next block may have any number, as after a seek or a change of clock. */
  reset(): void {
    this.started = false;
    this.taken = this.pushed = 0;
  }

  /**
   * Copies in a block whose first sample has the number `start`. Numbers already pushed are ignored,
   * and numbers left out pass as darkness. When the queue is full the oldest samples give way.
   */
  push(start: number, { x, y, brightness, r, g, b }: Samples): void {
    if (!this.started) this.taken = this.pushed = start;
    this.started = true;
    const { rings, capacity } = this;
    const end = start + x.length;
    for (let n = Math.max(this.pushed, end - capacity); n < end; n++) {
      const [from, to] = [n - start, this.slot(n)];
      rings.x[to] = from < 0 ? NaN : x[from]!;
      rings.y[to] = from < 0 ? NaN : y[from]!;
      rings.brightness[to] = brightness?.[from] ?? 1;
      this.coloured[to] = r && g && b ? 1 : 0;
      if (r && g && b && from >= 0) {
        rings.r[to] = r[from]!;
        rings.g[to] = g[from]!;
        rings.b[to] = b[from]!;
      }
    }
    this.pushed = Math.max(this.pushed, end);
  }

  /**
   * Feeds `sink` every sample numbered below `until` that it has not had, and returns how far `position`
   * moved. Samples that have not arrived yet wait for a later call.
   */
  take(until: number, sink: SampleSink): number {
    const first = this.taken;
    const end = Math.min(Math.floor(until), this.pushed);
    const lost = Math.min(end, this.pushed - this.capacity) - first;
    if (lost > 0) {
      // One dark sample, as long as all those that were dropped, lets the picture decay by the right time.
      sink.feed(NOWHERE, this.sampleRate / lost);
      this.taken += lost;
    }
    while (this.taken < end) {
      const from = this.slot(this.taken);
      const limit = Math.min(this.capacity, from + end - this.taken);
      let to = from + 1;
      while (to < limit && this.coloured[to] === this.coloured[from]) to++;
      this.taken += to - from;
      sink.feed(this.stretch(from, to), this.sampleRate);
    }
    return this.taken - first;
  }

  private slot(sample: number): number {
    return sample - Math.floor(sample / this.capacity) * this.capacity;
  }

  private stretch(from: number, to: number): Samples {
    const cut = (name: keyof Samples): Float32Array => this.rings[name].subarray(from, to);
    const plain = { x: cut('x'), y: cut('y'), brightness: cut('brightness') };
    return this.coloured[from] ? { ...plain, r: cut('r'), g: cut('g'), b: cut('b') } : plain;
  }
}
