import type { Strip } from '../../audio/file-voice';
import { toSamples, type Wiring } from '../../formats/sound/sound-file';
import type { SampleSink } from '../../scope/playout';
import { ReadAhead } from './read-ahead';
import type { Fetch } from './reader';

/** Seconds of samples that may wait to be drawn. A hidden tab draws nothing, and the oldest then give way. */
const BACKLOG = 0.7;

/** The file's own samples from one place on, held until they are heard. */
export class Picture {
  /** The place after the last sample that has arrived. */
  loaded: number;
  private readonly strips: Strip[] = [];
  private readonly ahead: ReadAhead;
  /** The place after the last sample drawn. */
  private drawn = -Infinity;

  constructor(
    fetch: Fetch,
    private readonly sampleRate: number,
    from: number,
  ) {
    this.loaded = from;
    this.ahead = new ReadAhead(fetch, sampleRate, from, (strip) => {
      this.strips.push(strip);
      this.loaded = endOf(strip);
    });
  }

  keepUp(place: number): void {
    while (this.strips[0] && endOf(this.strips[0]) < place - BACKLOG * this.sampleRate) this.strips.shift();
    this.ahead.keepAhead(place);
  }

  /** Feeds `sink` what it has not had, up to a place. */
  draw(place: number, sink: SampleSink, wiring: Wiring): void {
    for (const strip of this.strips) {
      const [from, to] = [Math.max(this.drawn, strip.start), Math.min(Math.floor(place), endOf(strip))];
      if (from >= to) continue;
      const part = strip.lanes.map((lane) => lane.subarray(from - strip.start, to - strip.start));
      const samples = toSamples(part, wiring);
      // The beam jumps here from wherever it was.
      if (from !== this.drawn) samples.brightness[0] = 0;
      sink.feed(samples, this.sampleRate);
      this.drawn = to;
    }
  }

  stop(): void {
    this.ahead.stop();
  }
}

const endOf = ({ start, lanes }: Strip): number => start + lanes[0]!.length;
