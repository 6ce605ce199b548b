import type { Strip } from '../../audio/file-voice';
import type { ReadRange } from './protocol';
import type { Fetch } from './reader';

/** Seconds in a strip, and seconds that are kept ready. The page may stall that long and no sound is lost. */
const STRIP = 0.125;
const LEAD = 2;
/** Strips that may be asked for at once. Sound and picture wait in one queue. */
const MAX_PENDING = 6;

/** Keeps strips coming, in order, ahead of a place that moves. */
export class ReadAhead {
  private readonly life = new AbortController();
  private pending = 0;

  constructor(
    private readonly fetch: Fetch,
    private readonly sampleRate: number,
    private next: number,
    private readonly deliver: (strip: Strip) => void,
    private readonly device?: ReadRange['device'],
  ) {}

  /** What has fallen behind `place` is passed over. */
  keepAhead(place: number): void {
    const count = Math.ceil(STRIP * this.sampleRate);
    this.next = Math.max(this.next, Math.floor(place) - count);
    while (this.next < place + LEAD * this.sampleRate && this.pending < MAX_PENDING) {
      const start = this.next;
      this.next += count;
      this.pending++;
      this.fetch({ start, count, device: this.device }, this.life.signal, (lanes) => {
        this.pending--;
        this.deliver({ start, lanes });
      });
    }
  }

  stop(): void {
    this.life.abort();
  }
}
