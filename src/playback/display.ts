import { signal } from '@preact/signals';
import type { Packet } from '../audio/packet';
import type { Samples } from '../engine/engine';
import { type Lanes, NO_LANES } from '../engine/lanes';
import type { Assets } from '../graph/value';
import type { Scope, ScopeOptions } from '../scope';
import { Playout, type SampleSink } from '../scope/playout';
import { BLOCK } from '../wasm/layout';
import { type Overrides, screenOptions } from './screen-options';

export type Renderer = Pick<Scope, 'configure' | 'feed' | 'draw'>;

/** One call of the scope's `feed`. */
export interface ShownChunk {
  readonly samples: Pick<Samples, 'x' | 'y'> & Partial<Samples>;
  readonly rate: number;
  readonly options: ScopeOptions;
  /** The scope's clock at the first sample. */
  readonly seconds: number;
}

/** All that another scope needs to draw the picture that is on the screen. Plain data. */
export interface ScreenHistory {
  readonly chunks: readonly ShownChunk[];
  /** The light and the glass of a still picture may have changed since the last chunk. */
  readonly options: ScopeOptions;
}

/** Samples from elsewhere, with a rate and a clock of their own. */
export interface Feed {
  /** How they are shown, unless the patch says. */
  readonly view: 'xy' | 'time';
  /** Gives `sink` those that have been heard since the last call. */
  draw(frameTime: number, sink: SampleSink): void;
}

/** Seconds that may wait to be drawn: more than any speaker's delay. A hidden tab draws nothing, and the oldest then give way. */
const CAPACITY = 3;
const NO_RENDERER: Renderer = { configure: () => undefined, feed: () => undefined, draw: () => undefined };

/** Holds packets until they are heard, then gives the scope their samples and their settings together. */
export class Display {
  /** Without one, packets still fall due, so that the page's readouts go on. */
  renderer: Renderer | undefined;
  /** Set by a renderer that keeps one. */
  history: (() => ScreenHistory) | undefined;
  /** It is given all that the scope shows, which is then Y against X whatever the view. */
  probe: SampleSink | undefined;
  /** Those of the latest program. */
  assets: Assets = {};
  /** Settings that belong to the feed, and go when it does. */
  readonly overrides = signal<Overrides | undefined>(undefined);
  private currentFeed: Feed | undefined;
  private lanes = NO_LANES;
  private setUpFor: readonly unknown[] = [];
  private frozen = false;
  private playout: Playout;
  private readonly waiting: Packet[] = [];
  private shown: Packet | undefined;

  constructor(sampleRate: number) {
    this.playout = new Playout(sampleRate, CAPACITY * sampleRate);
  }

  /** While there is one it is drawn in place of the packets, with their settings. */
  get feed(): Feed | undefined {
    return this.currentFeed;
  }

  set feed(feed: Feed | undefined) {
    this.currentFeed = feed;
    this.overrides.value = undefined;
  }

  /** Uses these settings until the next packet is shown. */
  useLanes(lanes: Lanes): void {
    this.lanes = lanes;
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
    const renderer = this.renderer ?? NO_RENDERER;
    while (this.waiting[0] && this.waiting[0].start < heard) {
      this.shown = this.waiting.shift()!;
      this.lanes = this.shown.lanes;
    }
    const { feed, shown, probe, lanes } = this;
    const overrides = this.overrides.peek();
    const state = [shown, feed, probe, lanes, overrides];
    if (state.some((part, i) => part !== this.setUpFor[i])) {
      const view = feed?.view ?? shown?.view ?? 'xy';
      const options = screenOptions({ view, lanes }, this.assets, overrides);
      renderer.configure({ ...options, ...(probe && { view: 'xy' }) });
      this.frozen = options.freeze === true;
    }
    this.setUpFor = state;
    const sink: SampleSink = {
      feed: (samples, sampleRate) => {
        renderer.feed(samples, sampleRate);
        if (!this.frozen) probe?.feed(samples, sampleRate);
      },
    };
    this.playout.take(heard, feed ? NO_RENDERER : sink);
    feed?.draw(frameTime, sink);
    renderer.draw(frameTime);
    return shown;
  }
}
