import { signal } from '@preact/signals';
import { Player } from '../audio/player';
import { OPENING_VOLUME, Sound, type SoundStatus } from '../audio/sound';
import { Display } from './display';
import { Patch } from './patch';

/** The picture starts before there is a context to ask, so the context is told this rate. */
const SAMPLE_RATE = 48_000;

/** The page without its views: text goes in, sound and picture come out, and signals say how it goes. */
export class Instrument {
  readonly status = signal<SoundStatus>({ state: 'off' });
  /** Decibels. */
  readonly volume = signal(OPENING_VOLUME);
  readonly muted = signal(false);
  /** Decibels of X and of Y at the speakers, while there is sound. */
  readonly levels = signal<readonly number[] | undefined>(undefined);
  /** The output stage's gain and its NaN flag, as of the samples on the screen. */
  readonly gain = signal(1);
  readonly nonFinite = signal(false);

  readonly display = new Display(SAMPLE_RATE);
  readonly patch: Patch;
  private readonly player = new Player(SAMPLE_RATE, (packet) => this.display.push(packet));
  private readonly sound = new Sound(this.player, (status) => (this.status.value = status));

  constructor(text: string) {
    this.patch = new Patch(text, (program) => this.player.load(program));
    this.volume.subscribe((decibels) => this.sound.setVolume(decibels));
    this.muted.subscribe((muted) => this.sound.setMuted(muted));
  }

  /** Call it from a click or a key press. */
  play(): void {
    this.muted.value = false;
    this.sound.play();
  }

  /** Moves a control of `patch.loaded`, by its index, with no recompile. */
  move(index: number, values: readonly number[]): void {
    this.player.move(index, values);
  }

  /** Call it in each animation frame, with the frame's time. */
  frame(time: number): void {
    const shown = this.display.show(this.player.advance(time), time);
    this.gain.value = shown?.gain ?? 1;
    this.nonFinite.value = shown?.nonFinite ?? false;
    this.levels.value = this.sound.levels();
  }
}
