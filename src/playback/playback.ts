import { computed, effect, type ReadonlySignal, type Signal, signal } from '@preact/signals';
import type { JumpCommand, Jumps } from '../audio/jumps';
import { type Load, LoadGauge } from '../audio/load-gauge';
import type { Packet } from '../audio/packet';
import { Player } from '../audio/player';
import type { DirectLoadToken } from '../audio/protocol';
import { USUAL_RATE } from '../audio/rates';
import { type Action, type Motion, motionAfter, type SourceCommand } from '../audio/transport';
import type { ProgramPlayer, ProgramToPlay } from '../build/live-patch';
import type { Cue } from '../engine/engine';
import { readLane } from '../engine/lanes';
import type { LiveEvent } from '../engine/live-inputs';
import type { ArrivingFrame, Streams } from '../engine/streams';
import type { FrameClip } from '../graph/signal';
import { FIRST_READING } from '../scope/views/viewer';
import type { Span } from '../syntax/diagnostic';
import type { Moves } from './checkpoints';
import { Display, type Feed } from './display';
import { SoundOutput } from './sound-output';
import { keepAwake } from './wake-lock';

type LiveInputsModule = typeof import('../engine/live-inputs');

/** Programs that may be on their way from the engine to the screen at once. */
const RECENT = 16;

/** What plays in place of the patch, such as a sound file. The patch still sets the screen's look. */
export interface Source extends Feed {
  readonly seconds: ReadonlySignal<number>;
  /** Each packet says which of the source's samples fall in it. */
  receive(packet: Packet): void;
  /** Called when the playback has done the same. */
  act(action: Action): void;
  close(): void;
}

/** It is given every packet of the stream, in order, as it is made. */
export type Sink = (packet: Packet) => void;

/** The texts that were stopped for not keeping up. */
export interface HeavyTexts {
  has(text: string): boolean;
  add(text: string): unknown;
  delete(text: string): unknown;
}

export interface PlaybackOptions {
  /** Hertz: the rate that the user asks for. */
  readonly rate?: Signal<number>;
  readonly heavy?: HeavyTexts;
  /** Gets a port to each new worklet, for the compile worker. */
  readonly onPort?: (port: MessagePort) => void;
}

/**
 * Playing, with no view. The playground and an embedded figure each have one.
 *
 *     programs ─→ player ─┬→ output: the speakers
 *       source ─↗         ├→ display: the screen, and a probe such as the bench
 *                         └→ sinks: a recorder
 */
export class Playback implements ProgramPlayer {
  readonly motion = signal<Motion>('running');
  /** The program's version, its `t`, the output stage's gain and its NaN flag, as of the samples on the screen. */
  readonly version = signal(0);
  readonly seconds = signal(0);
  readonly gain = signal(1);
  readonly nonFinite = signal(false);
  /** What has gone wrong with a source of frames. */
  readonly warning = signal<string | undefined>(undefined);
  /** The packet that holds the last of them. */
  readonly packet = signal<Packet | undefined>(undefined);
  /** The program that the engine was given last, and the controls that have been moved since. */
  readonly loaded = signal<(ProgramToPlay & { readonly moves: Moves }) | undefined>(undefined);
  /** Counts the stops and restarts. */
  readonly rewinds = signal(0);
  /** The scope's scales, which whoever draws sets in each frame. */
  readonly reading = signal(FIRST_READING);
  /** The words of patterns that are sounding, as of the same samples, in the text of the latest program. */
  readonly sounding = signal<readonly Span[]>([]);
  /** The share of real time that the engine takes. */
  readonly busy = signal(0);
  /** Whether the patch is stopped because it could not keep up. */
  readonly overloaded = signal(false);
  readonly source: ReadonlySignal<Source | undefined> = computed(() => this.chosenSource.value);

  /** Samples of the stream that have been heard, as of the latest frame. */
  shown = 0;

  readonly display = new Display(USUAL_RATE);
  readonly output: SoundOutput;
  readonly sinks = new Set<Sink>([
    (packet) => this.display.push(packet),
    (packet) => this.gauge.count(packet),
    (packet) => this.source.peek()?.receive(packet),
  ]);
  private readonly player = new Player(USUAL_RATE, (packet) => this.sinks.forEach((sink) => sink(packet)));
  private gauge!: LoadGauge;
  private readonly chosenSource = signal<Source | undefined>(undefined);
  private readonly heavy: HeavyTexts;
  /** All events wait for the one promise, and so keep their order. */
  private liveInputs: Promise<LiveInputsModule | undefined> | undefined;
  /** The program on the screen, and those that may yet follow it. */
  private recent: ProgramToPlay[] = [];
  /** What to do when a version is loaded. Were it done at once, the old program would be heard first. */
  private due: { readonly version: number; action: Action } | undefined;

  constructor({ rate, heavy = new Set<string>(), onPort = (port) => port.close() }: PlaybackOptions = {}) {
    this.heavy = heavy;
    const output = (this.output = new SoundOutput(this.player, onPort, rate));
    output.sampleRate.subscribe((sampleRate) => {
      this.display.retune(sampleRate);
      this.gauge = new LoadGauge(sampleRate, (load) => this.checkLoad(load));
    });
    const audible = computed(
      () => output.status.value.state !== 'off' && this.motion.value === 'running' && !output.muted.value,
    );
    effect(() => (audible.value ? keepAwake() : undefined));
  }

  /** The text whose samples are on the screen. It is behind the latest during a pause, or until a cue. */
  get textOnScreen(): string | undefined {
    return this.recent.find(({ version }) => version === this.version.peek())?.text;
  }

  /** Turns the sound on, and ends a pause or a stop. Call it from a click or a key press. */
  play(): void {
    this.output.muted.value = false;
    this.act('run');
    this.output.turnOn();
  }

  act(action: Action): void {
    const motion = motionAfter(this.motion.peek(), action);
    this.player.send({ kind: action });
    // A patch that is being opened still goes back to 0, but waits there if it was paused meanwhile.
    if (this.due && this.due.action !== 'run') this.due.action = motion === 'running' ? 'restart' : 'stop';
    else if (motion !== 'running') this.due = undefined;
    if (action === 'stop' || action === 'restart') this.rewinds.value = this.rewinds.peek() + 1;
    this.motion.value = motion;
    this.source.peek()?.act(action);
    if (motion !== 'running') this.busy.value = 0;
    else this.clearOverload();
  }

  /** With none, it goes back to the patch. */
  setSource(source: Source | undefined): void {
    this.source.peek()?.close();
    if (!source) this.moveSource({ run: 0, from: 0, until: 0 });
    this.chosenSource.value = this.display.feed = source;
  }

  /** For the source to call. */
  moveSource(command: Omit<SourceCommand, 'kind'>): void {
    this.player.send({ kind: 'source', ...command });
  }

  startWith(version: number, action: 'run' | 'restart'): void {
    if (action === 'restart') this.setSource(undefined);
    if (action === 'restart' || !this.due) this.due = { version, action };
    else if (this.due.action === 'stop') this.due.action = 'restart';
  }

  tokenFor(cue: Cue, version: number): DirectLoadToken | undefined {
    return this.checksHeavy ? undefined : this.player.token(cue, version);
  }

  load(given: ProgramToPlay): void {
    const { text, program, cue, version, used } = given;
    const { checksHeavy, due, latest } = this;
    const action = due && version >= due.version ? due.action : undefined;
    // The old program fades out first, so that none of the new one is heard at the old time.
    if (action && action !== 'run') this.player.send({ kind: 'stop' });
    this.player.send({ kind: 'load', program, cue, version }, used);
    this.loaded.value = { ...given, moves: new Map() };
    this.recent = [...this.recent, given].filter(
      (each, i, all) => each.version === this.version.peek() || i >= all.length - RECENT,
    );
    this.display.assets = program.assets;
    // So that the first note does not wait for the network.
    if (program.layout.inputs.some(({ live }) => live)) void this.loadLiveInputs();
    // If that cannot be loaded the video stands still, and the next edit tries again.
    if (program.clips.some((clip) => (clip as FrameClip).stream?.source === 'video'))
      import('./video').then(({ feedVideos }) => feedVideos(this)).catch(() => undefined);
    if (action) this.due = undefined;
    // To apply the text that was too heavy is to try it again.
    if (action === 'run' && text === latest?.text) this.heavy.delete(text);
    if (checksHeavy && this.heavy.has(text)) {
      this.stopForOverload();
    } else if (action ?? this.overloaded.peek()) {
      // The text that was too heavy keeps its mark: it is not the one being tried.
      this.overloaded.value = false;
      this.act(action ?? 'run');
    }
  }

  move(index: number, values: readonly number[]): void {
    const { latest } = this;
    if (!latest) return;
    this.player.send({ kind: 'move', version: latest.version, index, values });
    this.loaded.value = { ...latest, moves: new Map(latest.moves).set(index, values) };
  }

  /** For the seeker to call. */
  jump(command: JumpCommand, Kind: typeof Jumps): void {
    this.player.sendJump(command, Kind);
  }

  /** For the sources of streams to call. */
  sendFrame(frame: ArrivingFrame, streams: Streams): void {
    this.player.sendFrame(frame, streams);
  }

  /** A key, a knob or the pointer. `time` is its event's `timeStamp`. */
  sendInput(event: LiveEvent, time = performance.now()): void {
    void this.loadLiveInputs().then((part) => part && this.player.sendInput(event, time, part.LiveInputs));
  }

  /** Call it in each animation frame, with the frame's time. Returns how many samples of the stream have been shown. */
  frame(time: number, moving = true): number {
    if (moving) this.shown = this.player.advance(time);
    const packet = (this.packet.value = this.display.show(this.shown, time));
    const source = this.source.peek();
    const drawn = source ? undefined : packet;
    this.version.value = packet?.version ?? 0;
    this.seconds.value = source?.seconds.peek() ?? (packet ? packet.position / packet.sampleRate : 0);
    this.gain.value = drawn?.gain ?? 1;
    this.nonFinite.value = drawn?.nonFinite ?? false;
    this.findSounding(drawn);
    this.output.measure();
    return this.shown;
  }

  private get latest(): Playback['loaded']['value'] {
    return this.loaded.peek();
  }

  /**
   * Whether the next text must be looked up among the heavy ones. One that is met by typing is played:
   * silence in mid-edit would be the worse surprise.
   */
  private get checksHeavy(): boolean {
    return !this.latest || this.due !== undefined || this.overloaded.peek();
  }

  /** If it cannot be loaded the event is dropped, and the next one tries again. */
  private loadLiveInputs(): Promise<LiveInputsModule | undefined> {
    return (this.liveInputs ??= import('../engine/live-inputs').catch(() => (this.liveInputs = undefined)));
  }

  private findSounding(packet: Packet | undefined): void {
    const [{ latest }, before] = [this, this.sounding.peek()];
    const current = latest && packet?.version === latest.version && this.motion.peek() !== 'stopped';
    const spans = current ? soundingIn(latest.program, packet) : [];
    if (spans.length !== before.length || spans.some((span, i) => span !== before[i]))
      this.sounding.value = spans;
  }

  private checkLoad({ version, share, verdict }: Load): void {
    if (this.motion.peek() !== 'running') return;
    this.busy.value = share;
    if (verdict !== 'overloaded') return;
    const latest = this.latest!;
    if (version === latest.version) {
      this.heavy.add(latest.text);
      this.stopForOverload();
    } else {
      // A newer program is waiting for its cue, and may be lighter.
      this.player.send({ kind: 'load', program: latest.program, cue: 'now', version: latest.version });
    }
  }

  private stopForOverload(): void {
    this.act('stop');
    this.overloaded.value = true;
  }

  private clearOverload(): void {
    if (this.overloaded.peek()) this.heavy.delete(this.latest!.text);
    this.overloaded.value = false;
  }
}

/** The words of a program's patterns that are sounding at the end of one of its packets. */
export const soundingIn = ({ patterns }: ProgramToPlay['program'], { lanes }: Packet): Span[] =>
  patterns.flatMap(({ lane, words }) => words[readLane(lanes, lane)!] ?? []);
