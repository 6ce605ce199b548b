import { kernel } from '../engine/resampler';
import { AudioThread } from './audio-thread';
import { CommandReceiver, type Posted } from './posting';
import { PROCESSOR, RECEIVED } from './protocol';

// The worklet's globals are declared here, because as ambient types they would clash with the DOM's.
declare const sampleRate: number;
declare const currentFrame: number;
declare const AudioWorkletProcessor: new () => { readonly port: MessagePort };
declare function registerProcessor(name: string, processor: typeof AudioWorkletProcessor): void;

class Processor extends AudioWorkletProcessor {
  static readonly parameterDescriptors = [{ name: RECEIVED, automationRate: 'k-rate' }];

  private readonly thread = new AudioThread(sampleRate, (report) => this.port.postMessage(report));
  /** From the compile worker. */
  // oxlint-disable-next-line no-unused-private-class-members -- It is held so that it is not collected.
  private direct: MessagePort | undefined;

  constructor() {
    super();
    this.listen(this.port);
  }

  private listen(port: MessagePort): void {
    const receiver = new CommandReceiver(this.thread, port);
    port.onmessage = ({ data }: MessageEvent<Posted | MessagePort | null>) => {
      // A browser that cannot pass a compiled module may deliver null in its place.
      if (!data) return;
      if ('postMessage' in data) this.listen((this.direct = data));
      else receiver.receive(data);
    };
  }

  process(
    inputs: Float32Array[][],
    outputs: Float32Array[][],
    parameters: Record<typeof RECEIVED, Float32Array>,
  ): boolean {
    this.thread.play(inputs[0]!, outputs[0]!, currentFrame, parameters[RECEIVED][0]!);
    return true;
  }
}

// While no sound waits for this thread.
kernel();
registerProcessor(PROCESSOR, Processor);
