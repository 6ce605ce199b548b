import type { Player } from './player';
import type { Report } from './protocol';
import { fallbackFrom } from './rates';
import { Speakers } from './speakers';
import { type Flow, watch, watchDevices } from './watchdog';

/** Why there is nothing to hear. */
export type SoundTrouble = 'unsupported' | 'no-device' | 'not-loaded' | 'interrupted' | 'failed';

export interface ConnectionListener {
  /** Nothing is heard from new speakers until it has settled. */
  prepare(speakers: Speakers): Promise<void>;
  /** The speakers while sound flows through them, from just before it is heard. */
  onSounding(speakers: Speakers | undefined): void;
  onStatus(state: 'on' | 'off', trouble?: SoundTrouble): void;
  /** The context does not run, and might at a lower rate. */
  onHang(): void;
  onFailure(): void;
}

/** Seconds on a context's clock: one that stands still this early, or has not sounded this late, hangs. */
const EARLY = 2;
const LATE = 10;

/** One audio context, from Play until it fails. The worklet has the engine whenever the context runs. */
export class Connection {
  speakers: Speakers | undefined;
  /** `sent`: the worklet has been given the engine. `sounding`: it has played a block since. */
  private stage: 'idle' | 'sent' | 'sounding' = 'idle';
  private hasSounded = false;
  private hasDevice = true;

  constructor(
    private readonly context: AudioContext,
    private readonly lifetime: AbortSignal,
    private readonly player: Player,
    private readonly listener: ConnectionListener,
  ) {}

  /** Rejects if the worklet cannot be loaded. */
  async open(): Promise<void> {
    const { context, lifetime, listener } = this;
    watch(context, lifetime, (flow) => (this.hangsAtItsRate(flow) ? listener.onHang() : this.follow(flow)));
    watchDevices(context, lifetime, (any) => (this.hasDevice = any));
    const speakers = await Speakers.open(context, (report) => this.receive(report));
    try {
      await listener.prepare(speakers);
    } finally {
      if (lifetime.aborted) speakers.close();
      else this.speakers = speakers;
    }
  }

  private follow(flow: Flow): void {
    const { speakers, stage, player, listener } = this;
    if (flow === 'flowing') {
      if (stage === 'sounding') listener.onStatus('on', this.hasDevice ? undefined : 'no-device');
      if (stage === 'idle' && speakers && player.handOver(speakers, performance.now())) this.stage = 'sent';
      return;
    }
    if (stage !== 'idle') {
      this.stage = 'idle';
      speakers?.routing.cut();
      listener.onSounding(undefined);
      player.takeBack(performance.now());
    }
    if (flow === 'stuck') listener.onStatus('off', this.hasSounded ? 'interrupted' : 'no-device');
    if (flow === 'closed') listener.onFailure();
  }

  private receive(report: Report): void {
    if (report.kind === 'failed') this.listener.onFailure();
    else this.player.receive(report, performance.now());
    // The fade waits for proof that the worklet has begun: were it late, it would come in with a click.
    if (report.kind === 'packet' && !this.lifetime.aborted && this.stage === 'sent') {
      this.stage = 'sounding';
      this.hasSounded = true;
      this.listener.onSounding(this.speakers);
    }
  }

  private hangsAtItsRate(flow: Flow): boolean {
    const { currentTime, sampleRate } = this.context;
    const hangs = flow === 'stuck' ? currentTime < EARLY : !this.hasSounded && currentTime > LATE;
    return hangs && fallbackFrom(sampleRate) !== undefined;
  }
}
