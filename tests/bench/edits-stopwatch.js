/* global AudioWorkletProcessor, registerProcessor */

let port;

registerProcessor(
  'stopwatch',
  class extends AudioWorkletProcessor {
    constructor() {
      super();
      port = this.port;
    }

    process() {
      return true;
    }
  },
);

// Tells the time at which the page's processor has finished loading each program.
const register = registerProcessor;
globalThis.registerProcessor = (name, Processor) =>
  register(
    name,
    class extends Processor {
      constructor() {
        super();
        const obey = this.port.onmessage;
        this.port.onmessage = (message) => {
          obey(message);
          if (message.data.program) port.postMessage(Date.now());
        };
      }
    },
  );
