import { effect, signal } from '@preact/signals';
import type { Player } from '../audio/player';
import { USUAL_RATE } from '../audio/rates';
import { OPENING_VOLUME, Sound, type SoundStatus } from '../audio/sound';
import type { Speakers } from '../audio/speakers';

/** The sound's controls and readouts. */
export class SoundOutput {
  readonly status = signal<SoundStatus>({ state: 'off' });
  /** Decibels. */
  readonly volume = signal(OPENING_VOLUME);
  readonly muted = signal(false);
  /** Past the volume and the DC block. It is at full level, so it is never stored. */
  readonly direct = signal(false);
  /** Decibels of X and of Y at the speakers, while there is sound. */
  readonly levels = signal<readonly number[] | undefined>(undefined);
  /** Hertz. It differs from `chosenRate` when the browser has refused that. */
  readonly sampleRate = signal<number>(USUAL_RATE);
  /** Set while sound flows. */
  readonly speakers = signal<Speakers | undefined>(undefined);
  /** Nothing is heard from new speakers until this has settled. */
  prepare: (speakers: Speakers) => Promise<void> = () => Promise.resolve();
  private readonly hushes = signal<readonly (() => boolean)[]>([]);
  private readonly sound: Sound;

  constructor(
    player: Player,
    onPort: (port: MessagePort) => void,
    readonly chosenRate = signal<number>(USUAL_RATE),
  ) {
    this.sound = new Sound(player, {
      onStatus: (status) => (this.status.value = status),
      onPort,
      prepare: (speakers) => this.prepare(speakers),
      onSounding: (speakers) => (this.speakers.value = speakers),
      onRate: (sampleRate) => (this.sampleRate.value = sampleRate),
    });
    this.volume.subscribe((decibels) => this.sound.setVolume(decibels));
    this.muted.subscribe((muted) => this.sound.setMuted(muted));
    effect(() => this.speakers.value?.routing.setDirect(this.direct.value));
    effect(() => this.speakers.value?.routing.setHushed(this.hushes.value.some((holds) => holds())));
    this.sound.setRate(chosenRate.peek());
  }

  /** Call it from a click or a key press. */
  turnOn(): void {
    if (this.status.peek().state === 'off') this.sound.setRate(this.chosenRate.peek());
    this.sound.play();
  }

  /** Gives up the audio context. The picture goes on. */
  turnOff(): void {
    this.sound.stop();
  }

  chooseRate(sampleRate: number): void {
    this.chosenRate.value = sampleRate;
    this.sound.setRate(sampleRate);
  }

  /** Silences the patch and any sound file whenever a condition on signals holds. */
  hushWhile(holds: () => boolean): void {
    this.hushes.value = [...this.hushes.peek(), holds];
  }

  measure(): void {
    this.levels.value = this.sound.levels();
  }
}
