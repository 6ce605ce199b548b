import type { Connection, ConnectionListener, SoundTrouble } from './connection';
import type { Player } from './player';
import { fallbackFrom, openContext } from './rates';
import { claimSession } from './session';
import type { Speakers } from './speakers';

export type { SoundTrouble };

export interface SoundStatus {
  readonly state: 'off' | 'starting' | 'on';
  readonly trouble?: SoundTrouble;
}

export interface SoundListener extends Pick<ConnectionListener, 'prepare' | 'onSounding'> {
  onStatus(status: SoundStatus): void;
  /** Gets a port to each new worklet. */
  onPort(port: MessagePort): void;
  onRate(sampleRate: number): void;
}

/** Decibels. A figure that fills the screen is at full scale, which is far too loud to begin with. */
export const OPENING_VOLUME = -18;

/** Turns the player's sound on, keeps it on, and says why when it cannot. */
export class Sound {
  private current: { context: AudioContext; lifetime: AbortController; connection?: Connection } | undefined;
  /** Set while sound flows. */
  private sounding: Speakers | undefined;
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
    this.current?.connection?.speakers?.routing.setVolume(decibels);
  }

  setMuted(muted: boolean): void {
    this.muted = muted;
    this.sounding?.routing.fade(!muted);
  }

  /** Decibels of X and of Y at the speakers, while there is sound. */
  levels(): readonly number[] | undefined {
    return this.sounding?.routing.levels();
  }

  private open(): void {
    this.releaseSession ??= claimSession('playback');
    this.setStatus('starting');
    const context = openContext(this.player.sampleRate);
    if (context) this.connect(context);
    else this.fallBack();
  }

  private connect(context: AudioContext): void {
    const current: typeof this.current = (this.current = { context, lifetime: new AbortController() });
    const { signal } = current.lifetime;
    const fail = (trouble: SoundTrouble): void => {
      if (signal.aborted) return;
      this.disconnect();
      this.setStatus('off', trouble);
    };
    // Some browsers allow this only during the click. The watchdog notices a refusal.
    if (context.state === 'suspended') context.resume().catch(() => undefined);
    import('./connection')
      .then(async ({ Connection }) => {
        if (signal.aborted) return;
        const connection = (current.connection = new Connection(context, signal, this.player, {
          prepare: (speakers) => this.listener.prepare(speakers),
          onSounding: (speakers) => this.setSounding(speakers),
          onStatus: (state, trouble) => this.setStatus(state, trouble),
          onHang: () => this.fallBack(),
          onFailure: () => fail('failed'),
        }));
        await connection.open();
        connection.speakers?.routing.setVolume(this.volume);
        if (connection.speakers) this.listener.onPort(connection.speakers.openPort());
      })
      .catch(() => fail('not-loaded'));
  }

  private setSounding(speakers: Speakers | undefined): void {
    this.sounding = speakers;
    this.listener.onSounding(speakers);
    speakers?.routing.fade(!this.muted);
  }

  /** For a context that cannot be made or never starts. Its rate is suspected first, and then the device. */
  private fallBack(): void {
    const lower = fallbackFrom(this.player.sampleRate);
    if (lower) this.setRate(lower);
    else this.setStatus('off', 'no-device');
  }

  private disconnect(): void {
    if (!this.current) return;
    const { context, lifetime, connection } = this.current;
    this.current = undefined;
    lifetime.abort();
    this.setSounding(undefined);
    this.player.takeBack(performance.now());
    if (connection?.speakers) connection.speakers.close();
    else if (context.state !== 'closed') void context.close();
  }

  private setStatus(state: SoundStatus['state'], trouble?: SoundTrouble): void {
    if (state === this.status.state && trouble === this.status.trouble) return;
    this.status = { state, trouble };
    this.listener.onStatus(this.status);
  }
}
