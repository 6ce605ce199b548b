import { watchDevices } from './devices';
import type { Player } from './player';
import type { Report } from './protocol';
import type { Speakers } from './speakers';
import { type Flow, watch } from './watchdog';

/** Why there is nothing to hear. */
export type Trouble = 'unsupported' | 'no-device' | 'not-loaded' | 'interrupted' | 'failed';

export interface SoundStatus {
  readonly state: 'off' | 'starting' | 'on';
  readonly trouble?: Trouble;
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

/** Turns the player's sound on, keeps it on, and says why when it cannot. */
export class Sound {
  private connection: Connection | undefined;
  private status: SoundStatus = { state: 'off' };
  private volume = OPENING_VOLUME;
  private muted = false;

  constructor(
    private readonly player: Player,
    private readonly onStatus: (status: SoundStatus) => void,
    /** Gets a port to each new worklet. */
    private readonly onPort: (port: MessagePort) => void,
  ) {}

  /** Call it from a click or a key press: browsers start a context at no other time. */
  play(): void {
    if (this.status.state !== 'off') return;
    this.disconnect();
    const context = openContext(this.player.sampleRate);
    if (typeof context === 'string') this.tell('off', context);
    else this.connect(context);
  }

  setVolume(decibels: number): void {
    this.volume = decibels;
    this.connection?.speakers?.setVolume(decibels);
  }

  setMuted(muted: boolean): void {
    this.muted = muted;
    if (this.connection?.stage === 'sounding') this.connection.speakers?.fade(!muted);
  }

  /** Decibels of X and of Y at the speakers, while there is sound. */
  levels(): readonly number[] | undefined {
    return this.connection?.stage === 'sounding' ? this.connection.speakers?.levels() : undefined;
  }

  private connect(context: AudioContext): void {
    const lifetime = new AbortController();
    const connection: Connection = { context, lifetime, stage: 'idle', hasSounded: false, hasDevice: true };
    this.connection = connection;
    this.tell('starting');
    watch(context, lifetime.signal, (flow) => this.follow(connection, flow));
    watchDevices(context, lifetime.signal, (any) => (connection.hasDevice = any));
    this.openSpeakers(connection).catch(() => this.giveUp(connection, 'not-loaded'));
  }

  private async openSpeakers(connection: Connection): Promise<void> {
    const { Speakers } = await import('./speakers');
    connection.speakers = await Speakers.open(connection.context, (report) => this.hear(connection, report));
    connection.speakers.setVolume(this.volume);
    if (connection === this.connection) this.onPort(connection.speakers.openPort());
  }

  private follow(connection: Connection, flow: Flow): void {
    const { speakers, stage } = connection;
    if (flow === 'flowing') {
      if (stage === 'sounding') this.tell('on', connection.hasDevice ? undefined : 'no-device');
      if (stage === 'idle' && speakers && this.player.handOver(speakers, performance.now())) {
        connection.stage = 'sent';
      }
      return;
    }
    if (stage !== 'idle') {
      connection.stage = 'idle';
      speakers?.cut();
      this.player.takeBack(performance.now());
    }
    if (flow === 'stuck') this.tell('off', connection.hasSounded ? 'interrupted' : 'no-device');
    if (flow === 'closed') this.giveUp(connection, 'failed');
  }

  private hear(connection: Connection, report: Report): void {
    if (report.kind === 'failed') this.giveUp(connection, 'failed');
    else this.player.receive(report);
    // The fade waits for proof that the worklet has begun: were it late, it would come in with a click.
    if (report.kind === 'packet' && connection.stage === 'sent') {
      connection.stage = 'sounding';
      connection.hasSounded = true;
      connection.speakers?.fade(!this.muted);
    }
  }

  private giveUp(connection: Connection, trouble: Trouble): void {
    if (connection !== this.connection) return;
    this.disconnect();
    this.tell('off', trouble);
  }

  private disconnect(): void {
    if (!this.connection) return;
    const { context, lifetime, speakers } = this.connection;
    this.connection = undefined;
    lifetime.abort();
    this.player.takeBack(performance.now());
    if (speakers) speakers.close();
    else if (context.state !== 'closed') void context.close();
  }

  private tell(state: SoundStatus['state'], trouble?: Trouble): void {
    if (state === this.status.state && trouble === this.status.trouble) return;
    this.status = { state, trouble };
    this.onStatus(this.status);
  }
}

function openContext(sampleRate: number): AudioContext | Trouble {
  if (!('AudioWorkletNode' in globalThis)) return 'unsupported';
  try {
    return new AudioContext({ sampleRate });
  } catch {
    return 'no-device';
  }
}
