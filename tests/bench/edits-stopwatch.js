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

// Tells the time at which the page's processor has been given each program, and of all its slow calls.
function timed(what, work) {
  const began = Date.now();
  const result = work();
  const took = Date.now() - began;
  if (took > 2) port.postMessage({ what, took });
  return result;
}

const register = registerProcessor;
globalThis.registerProcessor = (name, Processor) =>
  register(
    name,
    class extends Processor {
      constructor() {
        super();
        const obey = this.port.onmessage;
        this.port.onmessage = (message) => {
          timed('load', () => obey(message));
          if (message.data.command?.program) port.postMessage(Date.now());
        };
      }

      process(inputs, outputs, parameters) {
        return timed('block', () => super.process(inputs, outputs, parameters));
      }
    },
  );
