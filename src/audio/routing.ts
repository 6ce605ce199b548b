// Tone is imported by path, because its index opens an AudioContext of its own.
import { Meter } from 'tone/build/esm/component/analysis/Meter.js';
import { Volume } from 'tone/build/esm/component/channel/Volume.js';
import { BiquadFilter } from 'tone/build/esm/component/filter/BiquadFilter.js';
import { Gain } from 'tone/build/esm/core/context/Gain.js';
import { connect } from 'tone/build/esm/core/context/ToneAudioNode.js';
import type { Decibels, Hertz, Seconds } from 'tone/build/esm/core/type/Units.js';
import { OUTPUT } from './protocol';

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
 *     worklet → hush → line ─┬→ X, Y + added → DC block → volume ─┬→ gate → meter, device
 *                            └─ direct: X, Y, ±Z, heard ──────────┘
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
  /** How much of the heard left and right goes to the first spare channel. */
  private readonly spare: readonly GainNode[];
  private direct = false;
  /** Until the gate first opens, a level may jump. */
  private opened = false;

  constructor(
    private readonly context: AudioContext,
    worklet: AudioNode,
  ) {
    this.line = new GainNode(context, discrete(OUTPUT.count));
    const splitter = new ChannelSplitterNode(context, { numberOfOutputs: OUTPUT.count });
    const mix = new ChannelMergerNode(context, { numberOfInputs: 2 });
    this.polarity = new GainNode(context);
    this.spare = [new GainNode(context), new GainNode(context)];
    this.merger = new ChannelMergerNode(context, { numberOfInputs: OUTPUT.added });
    for (const side of [0, 1]) {
      splitter.connect(mix, OUTPUT.beam + side, side);
      splitter.connect(mix, OUTPUT.added + side, side);
      splitter.connect(this.merger, OUTPUT.beam + side, side);
      splitter.connect(this.spare[side]!, OUTPUT.heard + side).connect(this.merger, 0, OUTPUT.heard);
    }
    splitter.connect(this.polarity, OUTPUT.brightness).connect(this.merger, 0, OUTPUT.brightness);
    splitter.connect(this.merger, OUTPUT.heard + 1, OUTPUT.heard + 1);
    Object.assign(this.blocker, discrete(2));
    connect(worklet, this.hush);
    this.hush.connect(this.line);
    connect(mix, this.blocker);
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
    // A device with one spare channel gets both sides on it.
    const isMono = destination.channelCount === OUTPUT.heard + 1;
    this.spare.forEach(({ gain }, side) => (gain.value = isMono ? 0.5 : 1 - side));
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
