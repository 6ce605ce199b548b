import { FILE_PROCESSOR, type FileCommand, FileVoice } from './file-voice';

// The worklet's globals are declared here, because as ambient types they would clash with the DOM's.
declare const sampleRate: number;
declare const currentFrame: number;
declare const AudioWorkletProcessor: new () => { readonly port: MessagePort };
declare function registerProcessor(name: string, processor: typeof AudioWorkletProcessor): void;

class Processor extends AudioWorkletProcessor {
  private readonly head = new FileVoice(sampleRate);

  constructor() {
    super();
    this.port.onmessage = ({ data }: MessageEvent<FileCommand>) => this.head.obey(data);
  }

  process(_: unknown, outputs: Float32Array[][]): boolean {
    this.head.play(outputs[0]!, currentFrame);
    return !(this.head.closed && this.head.silent);
  }
}

registerProcessor(FILE_PROCESSOR, Processor);
