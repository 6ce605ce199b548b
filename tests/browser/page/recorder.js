/* global AudioWorkletProcessor, currentFrame, registerProcessor */

const BLOCKS_PER_MESSAGE = 16;
let broken = false;

/** Posts all that reaches its input, with the context's frame. It shares no code with the page. */
class Recorder extends AudioWorkletProcessor {
  left = [];
  right = [];

  constructor() {
    super();
    this.port.onmessage = () => (broken = true);
  }

  process([[left = new Float32Array(128), right = left]]) {
    this.firstFrame ??= currentFrame;
    this.left.push(...left);
    this.right.push(...right);
    if (this.left.length === BLOCKS_PER_MESSAGE * 128) {
      this.port.postMessage({ firstFrame: this.firstFrame, x: this.left.splice(0), y: this.right.splice(0) });
    }
    return true;
  }
}

registerProcessor('recorder', Recorder);

// A message to any recorder makes the page's processor throw, so that the browser itself reports it.
const register = registerProcessor;
globalThis.registerProcessor = (name, Processor) =>
  register(
    name,
    class extends Processor {
      process(...block) {
        if (broken) throw new Error('Broken on purpose.');
        return super.process(...block);
      }
    },
  );
