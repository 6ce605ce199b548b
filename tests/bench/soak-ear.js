// Tells the page, four times a second, a frame of the context and the X that was played in it.
registerProcessor(
  'ear',
  class extends AudioWorkletProcessor {
    process([[x]]) {
      if (x && currentFrame % 12_800 === 0) this.port.postMessage([currentFrame, x[0]]);
      return true;
    }
  },
);
