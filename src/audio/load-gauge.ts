import { BLOCK } from '../wasm/layout';
import type { Packet } from './packet';

/** How hard one version of a patch works the thread that runs it. */
export interface Load {
  readonly version: number;
  /** Time spent on a block over the time that it lasts. Past 1 the sound breaks up. */
  readonly share: number;
  /** `behind` may be V8's first, unoptimised code, or a passing squeeze. `overloaded` has lasted too long for that. */
  readonly verdict: 'keeping-up' | 'behind' | 'overloaded';
}

/** Milliseconds of sound, or of work if that is longer, between readings. */
const WINDOW = 250;
/** A busy machine interrupts some blocks and leaves others whole. A patch that is too heavy overruns nearly all. */
const MOST = 0.75;
/** Readings in a row that must be behind. */
const OVERLOAD_READINGS = 16;

/** Reads the engine's load off its packets. */
export class LoadGauge {
  /** Milliseconds. */
  private readonly blockTime: number;
  private window = { blocks: 0, overruns: 0, cost: 0 };
  private version = 0;
  private readingsBehind = 0;

  constructor(
    sampleRate: number,
    private readonly report: (load: Load) => void,
  ) {
    this.blockTime = (1000 * BLOCK) / sampleRate;
  }

  count({ version, cost }: Pick<Packet, 'version' | 'cost'>): void {
    if (version !== this.version) this.readingsBehind = 0;
    this.version = version;
    const { window, blockTime } = this;
    window.blocks++;
    // The worklet's stopwatch is the calendar clock, which may be set back.
    window.cost += Math.max(0, cost);
    if (cost > blockTime) window.overruns++;
    const duration = window.blocks * blockTime;
    if (Math.max(duration, window.cost) < WINDOW) return;

    this.window = { blocks: 0, overruns: 0, cost: 0 };
    this.readingsBehind = window.overruns >= MOST * window.blocks ? this.readingsBehind + 1 : 0;
    const verdict =
      this.readingsBehind === 0
        ? 'keeping-up'
        : this.readingsBehind < OVERLOAD_READINGS
          ? 'behind'
          : 'overloaded';
    if (verdict === 'overloaded') this.readingsBehind = 0;
    this.report({ version, share: window.cost / duration, verdict });
  }
}
