import type { Packet } from '../audio/packet';
import type { Scope } from '../scope';
import { Playout } from '../scope/playout';
import { BLOCK } from '../wasm/layout';
import { screenOptions } from './screen-options';

export type Tube = Pick<Scope, 'configure' | 'feed' | 'draw'>;

/** Samples that may wait to be drawn. A hidden tab draws nothing, and the oldest then give way. */
const CAPACITY = 2 ** 17;
const NO_TUBE: Tube = { configure: () => undefined, feed: () => undefined, draw: () => undefined };

/** Holds packets until they are heard, then gives the scope their samples and their settings together. */
export class Display {
  /** Without one, packets still fall due, so that the page's readouts go on. */
  tube: Tube | undefined;
  private playout: Playout;
  private readonly waiting: Packet[] = [];
  private shown: Packet | undefined;

  constructor(sampleRate: number) {
    this.playout = new Playout(sampleRate, CAPACITY);
  }

  /** Forgets what waits. The next packet may have any number. */
  retune(sampleRate: number): void {
    this.playout = new Playout(sampleRate, CAPACITY);
    this.waiting.length = 0;
  }

  push(packet: Packet): void {
    const { x, y, brightness } = packet.samples;
    this.playout.push(packet.start, packet.coloured ? packet.samples : { x, y, brightness });
    this.waiting.push(packet);
    if (this.waiting.length > CAPACITY / BLOCK) this.waiting.shift();
  }

  /** Draws the first `heard` samples of the stream. Returns the packet that holds the last of them. */
  show(heard: number, frameTime: number): Packet | undefined {
    const tube = this.tube ?? NO_TUBE;
    const before = this.shown;
    while (this.waiting[0] && this.waiting[0].start < heard) this.shown = this.waiting.shift();
    if (this.shown && this.shown !== before) tube.configure(screenOptions(this.shown));
    this.playout.take(heard, tube);
    tube.draw(frameTime);
    return this.shown;
  }
}
