const FRAMES_PER_MESSAGE = 16 * 128;
const SILENCE = new Float32Array(128);
const faults = { broken: false, slow: false };

/** Posts all that reaches its input, with the context's frame. It shares no code with the page. */
class Recorder extends AudioWorkletProcessor {
  lanes = [0, 1, 2].map(() => new Float32Array(FRAMES_PER_MESSAGE));
  firstFrame = 0;
  count = 0;

  constructor() {
    super();
    this.port.onmessage = ({ data }) => Object.assign(faults, data);
  }

  process([[left = SILENCE, right = left, third = SILENCE]]) {
    const [x, y, z] = this.lanes;
    // Chromium leaves `currentFrame` behind while the page is changing the graph, as it is when a recorder starts.
    this.firstFrame = Math.max(this.firstFrame, currentFrame - this.count);
    const at = this.count % FRAMES_PER_MESSAGE;
    x.set(left, at);
    y.set(right, at);
    z.set(third, at);
    this.count += left.length;
    if (this.count % FRAMES_PER_MESSAGE === 0)
      this.port.postMessage({ firstFrame: this.firstFrame, x, y, z });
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
