import { computed, effect, signal } from '@preact/signals';
import { LoadGauge } from '../audio/load';
import { Player } from '../audio/player';
import { Sound, type SoundStatus } from '../audio/sound';
import { setControl } from '../editor/controls/set-control';
import type { ControlValue } from '../engine/controls';
import type { Scope } from '../scope';
import type { SampleSink } from '../scope/playout';
import { FIRST_READING } from '../scope/views/viewer';
import type { Subject } from '../ui/figure/canvas-view';
import type { Program } from '../wasm/program';
import { Display } from './display';
import { EmbeddedPatch } from './embedded-patch';
import { passSilentSwitch } from './silent-switch';
import { keepAwake } from './wake-lock';

export const SAMPLE_RATE = 48_000;
/** Samples that a still figure runs for after a change: enough for the old picture to fade, and any view to settle. */
const SETTLING = SAMPLE_RATE / 2;
/** The same with a probe, which needs a steady stretch after that to measure. */
const PROBED_SETTLING = 3 * SETTLING;
/** Whoever starts to sound says so here, and is heard in every frame and tab. */
const SOLO = 'bowditch-solo';

/** One embedded patch without its views. It reads no stored setting, stores nothing, and has no microphone. */
export class Figure implements Subject {
  readonly patch = new EmbeddedPatch((program) => this.load(program));
  /** A still figure moves only for as long as it takes to show a change. */
  readonly still = signal(matchMedia('(prefers-reduced-motion: reduce)').matches);
  readonly status = signal<SoundStatus>({ state: 'off' });
  /** Whether the figure was stilled because the patch could not keep up. */
  readonly overloaded = signal(false);
  /** The patch's `t`, the output stage's gain and the scope's scales, as of the samples on the screen. */
  readonly seconds = signal(0);
  readonly gain = signal(1);
  readonly reading = signal(FIRST_READING);

  private readonly display = new Display(SAMPLE_RATE);
  private readonly gauge = new LoadGauge(
    SAMPLE_RATE,
    ({ verdict }) => verdict === 'overloaded' && this.giveUp(),
  );
  private readonly player = new Player(SAMPLE_RATE, (packet) => {
    this.display.push(packet);
    this.gauge.count(packet);
  });
  private readonly sound = new Sound(
    this.player,
    (status) => (this.status.value = status),
    (port) => port.close(),
  );
  private solo: BroadcastChannel | undefined;
  private version = 0;
  /** Places in the stream: how far it has been shown, and how far a still figure must run. */
  private shown = 0;
  private settledAt = 0;

  constructor() {
    const sounding = computed(() => this.status.value.state !== 'off');
    for (const hold of [keepAwake, passSilentSwitch]) effect(() => (sounding.value ? hold() : undefined));
  }

  get moving(): boolean {
    return this.version > 0 && (!this.still.peek() || this.shown < this.settledAt);
  }

  /** Turns its sound on, and that of any other figure off. Call it from a click or a key press. */
  play(): void {
    this.animate();
    this.solo ??= new BroadcastChannel(SOLO);
    this.solo.onmessage = () => this.hush();
    this.solo.postMessage(null);
    this.sound.play();
  }

  /** Gives up the audio context. The picture goes on. */
  hush(): void {
    this.solo?.close();
    this.solo = undefined;
    this.sound.stop();
  }

  animate(): void {
    this.still.value = this.overloaded.value = false;
  }

  pause(): void {
    this.hush();
    this.still.value = true;
    this.settledAt = 0;
  }

  /** Moves the slider or handle that is defined under a name, and writes it in the text. Rejects with RangeError. */
  async set(name: string, value: ControlValue): Promise<void> {
    await this.patch.opened;
    setControl(this, name, value);
  }

  /** Moves a control of `patch.loaded`, by its index, with no recompile. */
  move(index: number, values: readonly number[]): void {
    this.player.order({ kind: 'move', version: this.version, index, values });
    this.redraw();
  }

  setLevels(first: number, values: readonly number[]): void {
    this.player.order({ kind: 'levels', first, values });
    this.redraw();
  }

  /** Gives a probe all that is drawn from now on. */
  attach(probe: SampleSink | undefined): void {
    this.display.probe = probe;
    this.redraw();
  }

  /** Has even a still figure drawn afresh. */
  redraw(): void {
    if (!this.overloaded.peek())
      this.settledAt = this.shown + (this.display.probe ? PROBED_SETTLING : SETTLING);
  }

  frame(time: number, scope: Scope): void {
    this.display.tube = scope;
    if (this.moving) this.shown = this.player.advance(time);
    const packet = this.display.show(this.shown, time);
    this.seconds.value = (packet?.position ?? 0) / SAMPLE_RATE;
    this.gain.value = packet?.gain ?? 1;
    this.reading.value = scope.reading;
  }

  private load(program: Program): void {
    this.display.voxels = program.voxels;
    this.player.order({ kind: 'load', program, cue: 'now', version: ++this.version });
    this.overloaded.value = false;
    this.redraw();
  }

  private giveUp(): void {
    this.overloaded.value = true;
    // This is called from inside the player, which must finish with the packet first.
    queueMicrotask(() => this.pause());
  }
}
