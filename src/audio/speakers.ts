// Tone is imported by path, because its index opens an AudioContext of its own.
import { Meter } from 'tone/build/esm/component/analysis/Meter.js';
import { Volume } from 'tone/build/esm/component/channel/Volume.js';
import { BiquadFilter } from 'tone/build/esm/component/filter/BiquadFilter.js';
import { Context } from 'tone/build/esm/core/context/Context.js';
import { Gain } from 'tone/build/esm/core/context/Gain.js';
import { setContext } from 'tone/build/esm/core/context/GlobalContext.js';
import { connect } from 'tone/build/esm/core/context/ToneAudioNode.js';
import type { Decibels, Hertz, Seconds } from 'tone/build/esm/core/type/Units.js';
import { audibleFrame } from '../scope/playout';
import type { Output } from './player';
import { type Command, COUNT_MASK, PROCESSOR, RECEIVED, type Report } from './protocol';
import workletUrl from './worklet?worker&url';

/** A figure away from the centre is a steady voltage, which only heats a loudspeaker. */
const DC_CORNER: Hertz = 10;
/** Web Audio takes a high-pass filter's Q in decibels. This one is Butterworth's. */
const FLAT_Q: Decibels = -3.01;
/** The time constant of every change of level: short enough to feel at once, too long to click. */
const GLIDE: Seconds = 0.02;
/** Time for a command to cross to the audio thread, with a snapshot in it. */
const COMMAND_MARGIN: Seconds = 0.05;
const PACKETS_PER_RECEIPT = 32;

/** worklet → DC block → fade and mute → volume → meter and device. The picture taps the worklet. */
export class Speakers implements Output {
  private readonly node: AudioWorkletNode;
  private readonly gate = new Gain(0);
  private readonly volume = new Volume();
  private readonly meter = new Meter({ channelCount: 2, smoothing: 0.9 });
  private received = 0;
  /** Until the gate first opens, the volume may jump. */
  private opened = false;

  static async open(native: AudioContext, listen: (report: Report) => void): Promise<Speakers> {
    // Tone's own clock is a worker made from a blob, which the content security policy forbids.
    const context = new Context({ context: native, clockSource: 'timeout' });
    try {
      await context.addAudioWorkletModule(workletUrl);
      if (native.state === 'closed') throw new Error('The audio context closed while its worklet loaded.');
      setContext(context);
      return new Speakers(native, context, listen);
    } catch (error) {
      context.dispose();
      throw error;
    }
  }

  private constructor(
    private readonly native: AudioContext,
    private readonly context: Context,
    listen: (report: Report) => void,
  ) {
    this.node = context.createAudioWorkletNode(PROCESSOR, { numberOfInputs: 0, outputChannelCount: [2] });
    this.node.onprocessorerror = () => listen({ kind: 'failed' });
    this.node.port.onmessage = ({ data }: MessageEvent<Report>) => {
      if (data.kind === 'packet') this.acknowledge();
      listen(data);
    };
    const blocker = new BiquadFilter({ type: 'highpass', frequency: DC_CORNER, Q: FLAT_Q });
    connect(this.node, blocker);
    blocker.chain(this.gate, this.volume);
    this.volume.fan(this.meter, native.destination);
  }

  send(command: Command): void {
    this.node.port.postMessage(command);
  }

  /** A second way in to the worklet, for another thread. */
  openPort(): MessagePort {
    const { port1, port2 } = new MessageChannel();
    this.node.port.postMessage(port1, [port1]);
    return port2;
  }

  heardFrame(now: number): number {
    return audibleFrame(this.native, now);
  }

  reachableFrame(): number {
    const { currentTime, baseLatency, sampleRate } = this.native;
    return (currentTime + baseLatency + COMMAND_MARGIN) * sampleRate;
  }

  setVolume(level: Decibels): void {
    const now = this.context.immediate();
    if (this.opened) this.volume.volume.setTargetAtTime(level, now, GLIDE);
    else this.volume.volume.setValueAtTime(level, now);
  }

  fade(audible: boolean): void {
    this.opened = true;
    this.gate.gain.setTargetAtTime(audible ? 1 : 0, this.context.immediate(), GLIDE);
  }

  /** Shuts the gate at once, for when the context has stopped and a fade would not run. */
  cut(): void {
    const now = this.context.immediate();
    this.gate.gain.cancelScheduledValues(now).setValueAtTime(0, now);
  }

  /** The RMS level of X and of Y at the speakers. */
  levels(): readonly Decibels[] {
    return [this.meter.getValue()].flat();
  }

  close(): void {
    this.node.disconnect();
    this.context.dispose();
  }

  private acknowledge(): void {
    this.received = (this.received + 1) & COUNT_MASK;
    if (this.received % PACKETS_PER_RECEIPT === 0) this.node.parameters.get(RECEIVED)!.value = this.received;
  }
}
