const BLOCKS_PER_MESSAGE = 16;
const faults = { broken: false, slow: false };

/** Posts all that reaches its input, with the context's frame. It shares no code with the page. */
class Recorder extends AudioWorkletProcessor {
  left = [];
  right = [];
  third = [];

  constructor() {
    super();
    this.port.onmessage = ({ data }) => Object.assign(faults, data);
  }

  process([[left = new Float32Array(128), right = left, third = new Float32Array(128)]]) {
    this.firstFrame ??= currentFrame;
    this.left.push(...left);
    this.right.push(...right);
    this.third.push(...third);
    if (this.left.length === BLOCKS_PER_MESSAGE * 128) {
      this.port.postMessage({
        firstFrame: this.firstFrame,
        x: this.left.splice(0),
        y: this.right.splice(0),
        z: this.third.splice(0),
      });
    }
    return true;
  }
}

registerProcessor('recorder', Recorder);

WebAssembly.Instance = new Proxy(WebAssembly.Instance, {
  construct(Instance, [module, imports]) {
    const { exports } = new Instance(module, imports);
    const render = () => {
      exports.render();
      if (faults.slow) for (const until = Date.now() + 6; Date.now() < until;);
    };
    return { exports: { ...exports, render } };
  },
});

// The page's processor is made to throw, so that the browser itself reports it.
const register = registerProcessor;
globalThis.registerProcessor = (name, Processor) =>
  register(
    name,
    class extends Processor {
      process(...block) {
        if (faults.broken) throw new Error('Broken on purpose.');
        return super.process(...block);
      }
    },
  );
