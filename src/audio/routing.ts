// Tone is imported by path, because its index opens an AudioContext of its own.
import { Meter } from 'tone/build/esm/component/analysis/Meter.js';
import { Volume } from 'tone/build/esm/component/channel/Volume.js';
import { BiquadFilter } from 'tone/build/esm/component/filter/BiquadFilter.js';
import { Gain } from 'tone/build/esm/core/context/Gain.js';
import { connect } from 'tone/build/esm/core/context/ToneAudioNode.js';
import type { Decibels, Hertz, Seconds } from 'tone/build/esm/core/type/Units.js';

/** X, Y and brightness. */
export const CHANNELS = 3;

/** A figure away from the centre is a steady voltage, which only heats a loudspeaker. */
const DC_CORNER: Hertz = 10;
/** Web Audio takes a high-pass filter's Q in decibels. This one is Butterworth's. */
const FLAT_Q: Decibels = -3.01;
/** The time constant of a change of level: short enough to feel at once, too long to click. */
const GLIDE: Seconds = 0.02;
/** A hush must be over before the sound of a microphone can come round again. */
const HUSH: Seconds = 0.004;
/** A glide only nears its level. After this many time constants it is 100 dB from it, and is put there. */
const SETTLED = 12;

/**
 *     worklet → hush → line ─┬→ DC block → volume ─┬→ gate → meter, device
 *                            └─ direct: X, Y, ±Z ──┘
 *
 * Hush and gate come to rest at exactly 0 or 1, so the direct way changes no sample.
 */
export class Routing {
  readonly line: GainNode;
  private readonly hush = new Gain(1);
  private readonly blocker = new BiquadFilter({ type: 'highpass', frequency: DC_CORNER, Q: FLAT_Q });
  private readonly volume = new Volume();
  private readonly gate = new Gain(0);
  private readonly meter = new Meter({ channelCount: 2, smoothing: 0.9 });
  private readonly polarity: GainNode;
  private readonly merger: ChannelMergerNode;
  private direct = false;
  /** Until the gate first opens, a level may jump. */
  private opened = false;

  constructor(
    private readonly context: AudioContext,
    worklet: AudioNode,
  ) {
    this.line = new GainNode(context, discrete(CHANNELS));
    const splitter = new ChannelSplitterNode(context, { numberOfOutputs: CHANNELS });
    this.polarity = new GainNode(context);
    this.merger = new ChannelMergerNode(context, { numberOfInputs: CHANNELS });
    splitter.connect(this.merger, 0, 0);
    splitter.connect(this.merger, 1, 1);
    splitter.connect(this.polarity, 2).connect(this.merger, 0, 2);
    Object.assign(this.blocker, discrete(2));
    connect(worklet, this.hush);
    this.hush.connect(this.line);
    connect(this.line, this.blocker);
    this.line.connect(splitter);
    this.blocker.chain(this.volume, this.gate);
    this.gate.fan(this.meter, context.destination);
  }

  setVolume(level: Decibels): void {
    const now = this.context.currentTime;
    if (this.opened) this.volume.volume.setTargetAtTime(level, now, GLIDE);
    else this.volume.volume.setValueAtTime(level, now);
  }

  /** Silences the worklet, and leaves whatever else is on the line. */
  setHushed(hushed: boolean): void {
    this.glide(this.hush, hushed ? 0 : 1, this.opened ? HUSH : 0);
  }

  setDirect(direct: boolean): void {
    if (direct === this.direct) return;
    this.direct = direct;
    (direct ? this.volume : this.merger).disconnect();
    connect(direct ? this.merger : this.volume, this.gate);
    // With fewer channels than the device has, the browser would take the third for a centre speaker and mix it into X and Y.
    const { destination } = this.context;
    destination.channelCount = direct
      ? destination.maxChannelCount || 2
      : Math.min(2, destination.channelCount);
    destination.channelInterpretation = direct ? 'discrete' : 'speakers';
  }

  invertBrightness(inverted: boolean): void {
    this.polarity.gain.value = inverted ? -1 : 1;
  }

  fade(audible: boolean): void {
    this.opened = true;
    this.glide(this.gate, Number(audible), GLIDE);
  }

  /** Shuts the gate at once, for when the context has stopped and a fade would not run. */
  cut(): void {
    this.glide(this.gate, 0, 0);
  }

  /** The RMS level of X and of Y at the device. */
  levels(): readonly Decibels[] {
    return [this.meter.getValue()].flat();
  }

  private glide({ gain }: Gain, level: number, timeConstant: Seconds): void {
    const now = this.context.currentTime;
    gain.cancelScheduledValues(now);
    if (timeConstant > 0) gain.setTargetAtTime(level, now, timeConstant);
    gain.setValueAtTime(level, now + SETTLED * timeConstant);
  }
}

/** Channels that are passed on or dropped by their number, and never mixed. */
function discrete(channelCount: number): AudioNodeOptions {
  return { channelCount, channelCountMode: 'explicit', channelInterpretation: 'discrete' };
}
