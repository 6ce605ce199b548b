import { computed, effect, signal } from '@preact/signals';
import { USUAL_RATE } from '../audio/rates';
import { audioSession } from '../audio/session';
import { LivePatch } from '../build/live-patch';
import { OpenDocument } from '../document/document';
import { OpenPatch, type PatchDocument } from '../document/patch';
import type { LiveEvent } from '../engine/live-inputs';
import { NO_FILES } from '../formats/files';
import { wavWrapping } from '../formats/wav';
import type { Scope } from '../scope';
import type { SampleSink } from '../scope/playout';
import { Playback } from './playback';
import { compileShared } from './shared-resources';

/** Samples that a still figure runs for after a change: enough for the old picture to fade, and any view to settle. */
const SETTLING = USUAL_RATE / 2;
/** The same with a probe, which needs a steady stretch after that to measure. */
const PROBED_SETTLING = 3 * SETTLING;
/** Whoever starts to sound says so here, and is heard in every frame and tab. */
const SOLO = 'bowditch-solo';

/** One embedded patch without its views. It reads no stored setting, stores nothing, and has no microphone. */
export class Figure {
  readonly playback = new Playback();
  readonly doc = new OpenDocument(new OpenPatch({ text: '', files: NO_FILES }));
  readonly patch = new LivePatch(
    this.doc,
    (job) => void compileShared(job).then(job.onOutcome),
    this.playback,
  );
  /** Whether it has been given a patch. */
  readonly opened = signal(false);
  /** A still figure moves only for as long as it takes to show a change. */
  readonly still = signal(matchMedia('(prefers-reduced-motion: reduce)').matches);
  readonly reading = this.playback.reading;
  readonly gain = this.playback.gain;
  readonly sounding = computed(() => this.playback.output.status.value.state !== 'off');

  private solo: BroadcastChannel | undefined;
  /** Places in the stream: how far it has been shown, and how far a still figure must run. */
  private shown = 0;
  private settledAt = 0;

  constructor() {
    effect(() => (this.sounding.value ? passSilentSwitch() : undefined));
    this.doc.listen(() => this.redraw());
    this.patch.loaded.subscribe(() => this.redraw());
    // It is set from inside the player, which must finish with its packet first.
    this.playback.overloaded.subscribe((overloaded) => overloaded && queueMicrotask(() => this.pause()));
  }

  get moving(): boolean {
    return this.patch.loaded.peek() !== undefined && (!this.still.peek() || this.shown < this.settledAt);
  }

  /** Shows a patch, which undo cannot take away. */
  open(contents: PatchDocument): void {
    this.doc.open(new OpenPatch(contents));
    this.doc.forgetSteps();
    this.opened.value = true;
  }

  /** Turns its sound on, and that of any other figure off. Call it from a click or a key press. */
  play(): void {
    this.still.value = false;
    this.solo ??= new BroadcastChannel(SOLO);
    this.solo.onmessage = () => this.hush();
    this.solo.postMessage(null);
    this.playback.play();
  }

  /** Gives up the audio context. The picture goes on. */
  hush(): void {
    this.solo?.close();
    this.solo = undefined;
    this.playback.output.turnOff();
  }

  animate(): void {
    this.still.value = false;
    if (this.playback.overloaded.peek()) this.playback.act('run');
  }

  pause(): void {
    this.hush();
    this.still.value = true;
    this.settledAt = 0;
  }

  sendInput(event: LiveEvent, time?: number): void {
    this.playback.sendInput(event, time);
    this.redraw();
  }

  /** Gives a probe all that is drawn from now on. */
  attach(probe: SampleSink | undefined): void {
    this.playback.display.probe = probe;
    this.redraw();
  }

  /** Has even a still figure drawn afresh. */
  redraw(): void {
    const { overloaded, display } = this.playback;
    if (!overloaded.peek()) this.settledAt = this.shown + (display.probe ? PROBED_SETTLING : SETTLING);
  }

  frame(time: number, scope: Scope): void {
    this.playback.display.renderer = scope;
    this.shown = this.playback.frame(time, this.moving);
    this.reading.value = scope.reading;
  }
}

const FORMAT = { sampleRate: 48_000, channels: 2, bits: 16 } as const;
/** WebKit takes a sound of under a second for a notification. */
const FRAMES = 2 * FORMAT.sampleRate;

/**
 * In a frame of another origin, Safari ignores the audio session's type unless the frame may use the
 * microphone. A media element that is playing gets past an iPhone's silent switch too, so there this plays
 * silence in one, until the function that it returns is called. Call it from a click, once the type is set.
 */
function passSilentSwitch(): (() => void) | undefined {
  if (audioSession()?.type !== 'auto') return undefined;
  const { head, tail } = wavWrapping(FORMAT, FRAMES);
  const silence = new Blob([head, new Int16Array(FORMAT.channels * FRAMES), tail], { type: 'audio/wav' });
  const element = new Audio(URL.createObjectURL(silence));
  element.loop = true;
  element.play().catch(() => undefined);
  return () => {
    element.pause();
    URL.revokeObjectURL(element.src);
  };
}
