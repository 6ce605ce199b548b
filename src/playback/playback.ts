import { computed, effect, signal } from '@preact/signals';
import { type Load, LoadGauge } from '../audio/load';
import type { Packet } from '../audio/packet';
import { Player } from '../audio/player';
import type { DirectLoadToken } from '../audio/protocol';
import { USUAL_RATE } from '../audio/rates';
import { type Action, type Delivery, type Motion, motionAfter } from '../audio/transport';
import { Patch } from '../build/live-patch';
import { Tape } from '../features/sound-file/player';
import { HeavyPatches } from '../features/transport/heavy-patches';
import { type Files, NO_FILES } from '../formats/files';
import type { Span } from '../syntax/diagnostic';
import { Display } from './display';
import { Amplifier } from './sound-output';
import { soundingIn } from './sounding';
import { keepAwake } from './wake-lock';

/** The page without its views: text goes in, sound and picture come out, and signals say how it goes. */
export class Instrument {
  readonly motion = signal<Motion>('running');
  /** The patch's `t`, the output stage's gain and its NaN flag, as of the samples on the screen. */
  readonly seconds = signal(0);
  readonly gain = signal(1);
  readonly nonFinite = signal(false);
  /** The words of patterns that are sounding, as of the same samples. */
  readonly sounding = signal<readonly Span[]>([]);
  /** The share of real time that the engine takes. */
  readonly load = signal(0);
  /** Whether the patch is stopped because it could not keep up. */
  readonly overloaded = signal(false);
  /** Counts the calls of `apply`. */
  readonly applications = signal(0);

  readonly display = new Display(USUAL_RATE);
  readonly patch: Patch;
  readonly tape: Tape;
  /** Each hears every packet of the stream, in order, as it is made. */
  readonly taps = new Set<(packet: Packet, sampleRate: number) => void>();
  private gauge = new LoadGauge(USUAL_RATE, (load) => this.weigh(load));
  private readonly player = new Player(USUAL_RATE, (packet) => {
    this.display.push(packet);
    this.gauge.count(packet);
    for (const tap of this.taps) tap(packet, packet.sampleRate);
  });
  readonly amplifier = new Amplifier(this, this.player);
  readonly status = this.amplifier.status;
  readonly volume = this.amplifier.volume;
  readonly muted = this.amplifier.muted;
  readonly levels = this.amplifier.levels;
  private readonly heavy = new HeavyPatches();
  private version = 0;
  /** The next program ends a pause or a stop. Were that done at once, the old one would be heard first. */
  private runOnLoad = false;

  constructor(text: string, files: Files = NO_FILES) {
    this.patch = new Patch(
      { text, files },
      {
        play: (played, load, used) => this.take(played, load, used),
        token: (cue, version) => (this.wary ? undefined : this.player.token(cue, version)),
      },
    );
    this.tape = new Tape(this);
    this.patch.loaded.subscribe((loaded) => (this.display.voxels = loaded?.program.voxels));
    this.patch.openings.subscribe((count) => (this.runOnLoad = count > 0));
    this.amplifier.sampleRate.subscribe((sampleRate) => {
      this.display.retune(sampleRate);
      this.gauge = new LoadGauge(sampleRate, (load) => this.weigh(load));
    });
    const audible = computed(
      () => this.status.value.state !== 'off' && this.motion.value === 'running' && !this.muted.value,
    );
    effect(() => (audible.value ? keepAwake() : undefined));
  }

  /** Turns the sound on, and ends a pause or a stop. Call it from a click or a key press. */
  play(): void {
    this.muted.value = false;
    this.act('run');
    this.amplifier.turnOn();
  }

  act(action: Action): void {
    const motion = motionAfter(this.motion.peek(), action);
    this.player.order({ kind: action });
    this.runOnLoad = false;
    this.motion.value = motion;
    this.tape.act(action);
    if (motion !== 'running') this.load.value = 0;
    else this.forgive();
  }

  /** Plays the text as it stands, and ends a pause or a stop. */
  apply(): void {
    this.patch.apply();
    this.heavy.delete(this.patch.text.peek());
    this.runOnLoad = true;
    this.applications.value++;
  }

  /** Moves a control of `patch.loaded`, by its index, with no recompile. */
  move(index: number, values: readonly number[]): void {
    this.player.order({ kind: 'move', version: this.version, index, values });
  }

  /** Sets the keys, knobs or pointer that a patch can read. */
  setLevels(first: number, values: readonly number[]): void {
    this.player.order({ kind: 'levels', first, values });
  }

  /** Call it in each animation frame, with the frame's time. */
  frame(time: number): void {
    const shown = this.display.show(this.player.advance(time), time);
    if (shown && shown.version >= this.version) this.patch.awaited.value = 'now';
    const openFile = this.tape.openFile.peek();
    const drawn = openFile ? undefined : shown;
    this.seconds.value = openFile?.seconds.peek() ?? (shown ? shown.position / shown.sampleRate : 0);
    this.gain.value = drawn?.gain ?? 1;
    this.nonFinite.value = drawn?.nonFinite ?? false;
    this.light(drawn);
    this.amplifier.measure();
  }

  /**
   * Whether the next text must be looked up among the heavy ones. One that is met by typing or undoing
   * is played: silence in mid-edit would be the worse surprise.
   */
  private get wary(): boolean {
    return this.version === 0 || this.runOnLoad || this.overloaded.peek();
  }

  /** A program's spans hold only in the text that it was compiled from. */
  private light(packet: Packet | undefined): void {
    const [loaded, before] = [this.patch.loaded.peek(), this.sounding.peek()];
    const current =
      loaded?.text === this.patch.text.peek() &&
      packet?.version === this.version &&
      this.motion.peek() !== 'stopped';
    const spans = current ? soundingIn(loaded.program, packet) : [];
    if (spans.length !== before.length || spans.some((span, i) => span !== before[i]))
      this.sounding.value = spans;
  }

  private take(text: string, load: Delivery, used: DirectLoadToken | undefined): void {
    const { wary } = this;
    this.player.order(load, used);
    this.version = load.version;
    if (wary && this.heavy.has(text)) {
      this.giveUp();
    } else if (this.runOnLoad || this.overloaded.peek()) {
      // The text that was too heavy keeps its mark: it is not the one being tried.
      this.overloaded.value = false;
      this.act('run');
    }
  }

  private weigh({ version, share, verdict }: Load): void {
    if (this.motion.peek() !== 'running') return;
    this.load.value = share;
    if (verdict !== 'overloaded') return;
    const { text, program } = this.patch.loaded.peek()!;
    if (version === this.version) {
      this.heavy.add(text);
      this.giveUp();
    } else {
      // A newer program is waiting for its cue, and may be the cure.
      this.player.order({ kind: 'load', program, cue: 'now', version: this.version });
    }
  }

  private giveUp(): void {
    this.act('stop');
    this.overloaded.value = true;
  }

  private forgive(): void {
    if (this.overloaded.peek()) this.heavy.delete(this.patch.loaded.peek()!.text);
    this.overloaded.value = false;
  }
}
