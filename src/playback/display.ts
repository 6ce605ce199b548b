import type { Packet } from '../audio/packet';
import { NO_LANES } from '../engine/lanes';
import type { Assets } from '../graph/value';
import type { Scope } from '../scope';
import { Playout, type SampleSink } from '../scope/playout';
import { BLOCK } from '../wasm/layout';
import { screenOptions } from './screen-options';

export type Tube = Pick<Scope, 'configure' | 'feed' | 'draw'>;

/** Samples from elsewhere, with a rate and a clock of their own. */
export interface Feed {
  /** How they are shown, unless the patch says. */
  readonly view: 'xy' | 'time';
  /** Gives `sink` those that have been heard since the last call. */
  draw(frameTime: number, sink: SampleSink): void;
}

/** Seconds that may wait to be drawn: more than any speaker's delay. A hidden tab draws nothing, and the oldest then give way. */
const CAPACITY = 3;
const NO_TUBE: Tube = { configure: () => undefined, feed: () => undefined, draw: () => undefined };

/** Holds packets until they are heard, then gives the scope their samples and their settings together. */
export class Display {
  /** Without one, packets still fall due, so that the page's readouts go on. */
  tube: Tube | undefined;
  /** While there is one it is drawn in place of the packets, with their settings. */
  feed: Feed | undefined;
  /** It is given all that the tube shows, which is then Y against X whatever the view. */
  probe: SampleSink | undefined;
  /** Those of the latest program. */
  assets: Assets = {};
  private setUpFor: readonly unknown[] = [];
  private frozen = false;
  private playout: Playout;
  private readonly waiting: Packet[] = [];
  private shown: Packet | undefined;

  constructor(sampleRate: number) {
    this.playout = new Playout(sampleRate, CAPACITY * sampleRate);
  }

  /** Forgets what waits. The next packet may have any number. */
  retune(sampleRate: number): void {
    this.playout = new Playout(sampleRate, CAPACITY * sampleRate);
    this.waiting.length = 0;
  }

  push(packet: Packet): void {
    const { x, y, brightness } = packet.samples;
    this.playout.push(packet.start, packet.coloured ? packet.samples : { x, y, brightness });
    this.waiting.push(packet);
    if (this.waiting.length > (CAPACITY * this.playout.sampleRate) / BLOCK) this.waiting.shift();
  }

  /** Draws the first `heard` samples of the stream. Returns the packet that holds the last of them. */
  show(heard: number, frameTime: number): Packet | undefined {
    const tube = this.tube ?? NO_TUBE;
    while (this.waiting[0] && this.waiting[0].start < heard) this.shown = this.waiting.shift();
    const { feed, shown, probe } = this;
    const state = [shown, feed, probe];
    if (state.some((part, i) => part !== this.setUpFor[i])) {
      const view = feed?.view ?? shown?.view ?? 'xy';
      const options = screenOptions({ view, lanes: shown?.lanes ?? NO_LANES }, this.assets);
      tube.configure({ ...options, ...(probe && { view: 'xy' }) });
      this.frozen = options.freeze === true;
    }
    this.setUpFor = state;
    const sink: SampleSink = {
      feed: (samples, sampleRate) => {
        tube.feed(samples, sampleRate);
        if (!this.frozen) probe?.feed(samples, sampleRate);
      },
    };
    this.playout.take(heard, feed ? NO_TUBE : sink);
    feed?.draw(frameTime, sink);
    tube.draw(frameTime);
    return shown;
  }
}
