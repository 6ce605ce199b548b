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

// Programs come through the processor's own port, and through one from the compile worker.
const { get, set } = Object.getOwnPropertyDescriptor(MessagePort.prototype, 'onmessage');
Object.defineProperty(MessagePort.prototype, 'onmessage', {
  get,
  set(obey) {
    set.call(this, (message) => {
      timed('load', () => obey(message));
      if (message.data.command?.program) port.postMessage(Date.now());
    });
  },
});

const register = registerProcessor;
globalThis.registerProcessor = (name, Processor) =>
  register(
    name,
    class extends Processor {
      process(inputs, outputs, parameters) {
        return timed('block', () => super.process(inputs, outputs, parameters));
      }
    },
  );
