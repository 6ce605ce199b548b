import { signal } from '@preact/signals';
import type { Player } from '../audio/player';
import { RATES, USUAL_RATE } from '../audio/rates';
import { OPENING_VOLUME, Sound, type SoundStatus } from '../audio/sound';
import type { Speakers } from '../audio/speakers';
import type { Devices } from '../features/devices/devices';
import { remembered } from '../ui/remembered';
import type { Instrument } from './playback';

/** The sound's controls and readouts. */
export class Amplifier {
  readonly status = signal<SoundStatus>({ state: 'off' });
  /** Decibels. */
  readonly volume = signal(OPENING_VOLUME);
  readonly muted = signal(false);
  /** Decibels of X and of Y at the speakers, while there is sound. */
  readonly levels = signal<readonly number[] | undefined>(undefined);
  /** Hertz: what the user asked for, and what runs. They differ when the browser has refused. */
  readonly chosenRate = remembered(
    'rate',
    (stored): number => RATES.find((rate) => rate === stored) ?? USUAL_RATE,
  );
  readonly sampleRate = signal<number>(USUAL_RATE);
  /** Set while sound flows. */
  readonly speakers = signal<Speakers | undefined>(undefined);
  /** Set once `loadDevices` has finished. */
  readonly devices = signal<Devices | undefined>(undefined);
  private readonly sound: Sound;

  constructor(
    private readonly instrument: Instrument,
    player: Player,
  ) {
    this.sound = new Sound(
      player,
      (status) => (this.status.value = status),
      (port) => instrument.patch.connect(port),
      {
        prepare: async (speakers) => (await this.loadDevices()).attach(speakers),
        onSounding: (speakers) => (this.speakers.value = speakers),
        onRate: (sampleRate) => (this.sampleRate.value = sampleRate),
      },
    );
    this.volume.subscribe((decibels) => this.sound.setVolume(decibels));
    this.muted.subscribe((muted) => this.sound.setMuted(muted));
    this.sound.setRate(this.chosenRate.peek());
  }

  /** Call it from a click or a key press. */
  turnOn(): void {
    if (this.status.peek().state === 'off') this.sound.setRate(this.chosenRate.peek());
    this.sound.play();
  }

  chooseRate(sampleRate: number): void {
    this.chosenRate.value = sampleRate;
    this.sound.setRate(sampleRate);
  }

  measure(): void {
    this.levels.value = this.sound.levels();
  }

  async loadDevices(): Promise<Devices> {
    const { Devices } = await import('../features/devices/devices');
    return (this.devices.value ??= new Devices(this.instrument));
  }
}
