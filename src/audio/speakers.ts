// Tone is imported by path, because its index opens an AudioContext of its own.
import { Context } from 'tone/build/esm/core/context/Context.js';
import { setContext } from 'tone/build/esm/core/context/GlobalContext.js';
import type { Seconds } from 'tone/build/esm/core/type/Units.js';
import { audibleFrame } from '../scope/audible';
import type { Output } from './player';
import { CommandSender } from './posting';
import { type Command, COUNT_MASK, OUTPUT, PROCESSOR, RECEIVED, type Report, type Unused } from './protocol';
import { Routing } from './routing';
import workletUrl from './worklet?worker&url';

/** Time for a command to cross to the audio thread, with a snapshot in it. */
const COMMAND_MARGIN: Seconds = 0.05;
const PACKETS_PER_RECEIPT = 32;

/** The worklet, from a microphone to the device. The picture taps the worklet, ahead of the routing. */
export class Speakers implements Output {
  readonly routing: Routing;
  /** How much later the speakers are than the browser knows. */
  extraDelay = (): Seconds => 0;
  private readonly node: AudioWorkletNode;
  private readonly sender: CommandSender;
  private received = 0;

  static async open(native: AudioContext, listen: (report: Report) => void): Promise<Speakers> {
    // Tone's own clock is a worker made from a blob, which the content security policy forbids.
    const context = new Context({ context: native, clockSource: 'timeout' });
    try {
      // Tone's way to add a module leaves a failure unhandled, whether or not its caller catches it.
      await native.audioWorklet.addModule(workletUrl);
      if (native.state === 'closed') throw new Error('The audio context closed while its worklet loaded.');
      setContext(context);
      return new Speakers(native, context, listen);
    } catch (error) {
      context.dispose();
      throw error;
    }
  }

  private constructor(
    readonly native: AudioContext,
    private readonly context: Context,
    listen: (report: Report) => void,
  ) {
    this.node = context.createAudioWorkletNode(PROCESSOR, { outputChannelCount: [OUTPUT.count] });
    this.sender = new CommandSender(this.node.port);
    this.node.onprocessorerror = () => listen({ kind: 'failed' });
    this.node.port.onmessage = ({ data }: MessageEvent<Report | Unused>) => {
      if (data.kind === 'packet') this.acknowledge();
      if (data.kind === 'unused') this.sender.release(data);
      else listen(data);
    };
    this.routing = new Routing(native, this.node);
  }

  send(command: Command): void {
    this.sender.send(command);
  }

  /** A second way in to the worklet, for another thread. */
  openPort(): MessagePort {
    const { port1, port2 } = new MessageChannel();
    this.node.port.postMessage(port1, [port1]);
    return port2;
  }

  heardFrame(now: number): number {
    return audibleFrame(this.native, now) - Math.round(this.extraDelay() * this.native.sampleRate);
  }

  reachableFrame(): number {
    const { currentTime, baseLatency, sampleRate } = this.native;
    return Math.ceil((currentTime + baseLatency + COMMAND_MARGIN) * sampleRate);
  }

  /** Feeds a microphone to the worklet, until the function that it returns is called. */
  plugIn(stream: MediaStream): () => void {
    const source = this.native.createMediaStreamSource(stream);
    source.connect(this.node);
    return () => source.disconnect();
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
