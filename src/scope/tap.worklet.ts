// Runs on the audio thread. TypeScript cannot load that thread's globals beside the page's.
declare const currentFrame: number;
declare const sampleRate: number;
declare class AudioWorkletProcessor {
  readonly port: MessagePort;
}
declare function registerProcessor(name: string, processor: new () => AudioWorkletProcessor): void;

export interface TapBlock {
  /** The context frame of the first sample. */
  start: number;
  x: Float32Array;
  y: Float32Array;
}

const QUANTUM = 128;
/** About 5 ms a message, which is less than any output's latency. */
const BLOCK = QUANTUM * Math.max(1, Math.round((0.005 * sampleRate) / QUANTUM));

/** Posts its stereo input to the page, stamped with the context's frame. Any message ends it. */
class Tap extends AudioWorkletProcessor {
  private readonly block: TapBlock = { start: 0, x: new Float32Array(BLOCK), y: new Float32Array(BLOCK) };
  private filled = 0;
  private next = 0;
  private running = true;

  constructor() {
    super();
    this.port.onmessage = () => (this.running = false);
  }

  process(inputs: Float32Array[][]): boolean {
    const { block } = this;
    // An input has no channels while nothing upstream is playing.
    const [x, y] = inputs[0] ?? [];
    const count = x?.length ?? QUANTUM;
    // Frame numbers must never repeat, or the playout queue would ignore the samples as duplicates.
    const first = Math.max(this.next, currentFrame);
    for (let n = 0; n < count; n++) {
      if (this.filled === 0) block.start = first + n;
      block.x[this.filled] = x?.[n] ?? 0;
      block.y[this.filled] = y?.[n] ?? 0;
      this.filled = (this.filled + 1) % BLOCK;
      if (this.filled === 0) this.port.postMessage(block);
    }
    this.next = first + count;
    return this.running;
  }
}

registerProcessor('bowditch-scope-tap', Tap);
