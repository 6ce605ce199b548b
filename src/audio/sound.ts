import type { Player } from './player';
import type { Report } from './protocol';
import { fallbackFrom, openContext } from './rates';
import { claimSession } from './session';
import type { Speakers } from './speakers';
import type { Flow } from './watchdog';

/** Why there is nothing to hear. */
export type Trouble = 'unsupported' | 'no-device' | 'not-loaded' | 'interrupted' | 'failed';

export interface SoundStatus {
  readonly state: 'off' | 'starting' | 'on';
  readonly trouble?: Trouble;
}

export interface SoundListener {
  onStatus(status: SoundStatus): void;
  /** Gets a port to each new worklet. */
  onPort(port: MessagePort): void;
  /** Nothing is heard from new speakers until it has settled. */
  prepare(speakers: Speakers): Promise<void>;
  /** The speakers while sound flows through them, from just before it is heard. */
  onSounding(speakers: Speakers | undefined): void;
  onRate(sampleRate: number): void;
}

/** One audio context, from Play until it fails. */
interface Connection {
  readonly context: AudioContext;
  readonly lifetime: AbortController;
  speakers?: Speakers;
  /** `sent`: the worklet has been given the engine. `sounding`: it has played a block since. */
  stage: 'idle' | 'sent' | 'sounding';
  hasSounded: boolean;
  hasDevice: boolean;
}

/** Decibels. A figure that fills the screen is at full scale, which is far too loud to begin with. */
export const OPENING_VOLUME = -18;

/** Seconds on a context's clock: one that stands still this early, or has not sounded this late, hangs. */
const EARLY = 2;
const LATE = 10;

/** Turns the player's sound on, keeps it on, and says why when it cannot. */
export class Sound {
  private connection: Connection | undefined;
  private status: SoundStatus = { state: 'off' };
  private volume = OPENING_VOLUME;
  private muted = false;
  private releaseSession: (() => void) | undefined;

  constructor(
    private readonly player: Player,
    private readonly listener: SoundListener,
  ) {}

  /** Call it from a click or a key press: browsers start a context at no other time. */
  play(): void {
    if (this.status.state !== 'off') return;
    this.disconnect();
    if ('AudioWorkletNode' in globalThis) this.open();
    else this.setStatus('off', 'unsupported');
  }

  /** Gives up the context. The picture goes on. */
  stop(): void {
    this.disconnect();
    this.setStatus('off');
    this.releaseSession?.();
    this.releaseSession = undefined;
  }

  /** A context keeps its rate for life, so sound that is on goes on in a new one. */
  setRate(sampleRate: number): void {
    if (sampleRate === this.player.sampleRate) return;
    this.disconnect();
    this.player.retune(sampleRate);
    this.listener.onRate(sampleRate);
    if (this.status.state !== 'off') this.open();
  }

  setVolume(decibels: number): void {
    this.volume = decibels;
    this.connection?.speakers?.routing.setVolume(decibels);
  }

  setMuted(muted: boolean): void {
    this.muted = muted;
    if (this.connection?.stage === 'sounding') this.connection.speakers?.routing.fade(!muted);
  }

  /** Decibels of X and of Y at the speakers, while there is sound. */
  levels(): readonly number[] | undefined {
    return this.connection?.stage === 'sounding' ? this.connection.speakers?.routing.levels() : undefined;
  }

  private open(): void {
    this.releaseSession ??= claimSession('playback');
    this.setStatus('starting');
    const context = openContext(this.player.sampleRate);
    if (context) this.connect(context);
    else this.fallBack();
  }

  private connect(context: AudioContext): void {
    const lifetime = new AbortController();
    const connection: Connection = { context, lifetime, stage: 'idle', hasSounded: false, hasDevice: true };
    this.connection = connection;
    // Some browsers allow this only during the click. The watchdog notices a refusal.
    if (context.state === 'suspended') context.resume().catch(() => undefined);
    this.openSpeakers(connection).catch(() => this.giveUp(connection, 'not-loaded'));
  }

  private async openSpeakers(connection: Connection): Promise<void> {
    const { context, lifetime } = connection;
    const { Speakers, watch, watchDevices } = await import('./speakers');
    if (lifetime.signal.aborted) return;
    watch(context, lifetime.signal, (flow) => {
      if (hangsAtItsRate(connection, flow)) this.fallBack();
      else this.follow(connection, flow);
    });
    watchDevices(context, lifetime.signal, (any) => (connection.hasDevice = any));
    const speakers = await Speakers.open(context, (report) => this.receive(connection, report));
    try {
      await this.listener.prepare(speakers);
    } finally {
      if (connection === this.connection) connection.speakers = speakers;
      else speakers.close();
    }
    connection.speakers?.routing.setVolume(this.volume);
    if (connection.speakers) this.listener.onPort(speakers.openPort());
  }

  private follow(connection: Connection, flow: Flow): void {
    const { speakers, stage, hasSounded } = connection;
    if (flow === 'flowing') {
      if (stage === 'sounding') this.setStatus('on', connection.hasDevice ? undefined : 'no-device');
      if (stage === 'idle' && speakers && this.player.handOver(speakers, performance.now())) {
        connection.stage = 'sent';
      }
      return;
    }
    if (stage !== 'idle') {
      connection.stage = 'idle';
      speakers?.routing.cut();
      this.listener.onSounding(undefined);
      this.player.takeBack(performance.now());
    }
    if (flow === 'stuck') this.setStatus('off', hasSounded ? 'interrupted' : 'no-device');
    if (flow === 'closed') this.giveUp(connection, 'failed');
  }

  private receive(connection: Connection, report: Report): void {
    if (report.kind === 'failed') this.giveUp(connection, 'failed');
    else this.player.receive(report, performance.now());
    // The fade waits for proof that the worklet has begun: were it late, it would come in with a click.
    if (report.kind === 'packet' && connection === this.connection && connection.stage === 'sent') {
      connection.stage = 'sounding';
      connection.hasSounded = true;
      this.listener.onSounding(connection.speakers);
      connection.speakers?.routing.fade(!this.muted);
    }
  }

  /** For a context that cannot be made or never starts. Its rate is suspected first, and then the device. */
  private fallBack(): void {
    const lower = fallbackFrom(this.player.sampleRate);
    if (lower) this.setRate(lower);
    else this.setStatus('off', 'no-device');
  }

  private giveUp(connection: Connection, trouble: Trouble): void {
    if (connection !== this.connection) return;
    this.disconnect();
    this.setStatus('off', trouble);
  }

  private disconnect(): void {
    if (!this.connection) return;
    const { context, lifetime, speakers } = this.connection;
    this.connection = undefined;
    lifetime.abort();
    this.listener.onSounding(undefined);
    this.player.takeBack(performance.now());
    if (speakers) speakers.close();
    else if (context.state !== 'closed') void context.close();
  }

  private setStatus(state: SoundStatus['state'], trouble?: Trouble): void {
    if (state === this.status.state && trouble === this.status.trouble) return;
    this.status = { state, trouble };
    this.listener.onStatus(this.status);
  }
}

function hangsAtItsRate({ context, hasSounded }: Connection, flow: Flow): boolean {
  const { currentTime, sampleRate } = context;
  const hangs = flow === 'stuck' ? currentTime < EARLY : !hasSounded && currentTime > LATE;
  return hangs && fallbackFrom(sampleRate) !== undefined;
}
