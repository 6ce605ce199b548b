import { chromium } from 'playwright-core';
import { BLOCK, RATE } from '../measure.js';
import { EYE, STAR } from '../workloads.js';

/** Its nodes have no feedback shorter than a block, and no choice by sample. */
const BEYOND_IT = ['chaos', 'joined'];

/** Runs in the page. Gives the milliseconds that rendering took, and the samples if they are few. */
async function renderInPage({ workload, count, RATE, EYE, STAR }) {
  const context = new OfflineAudioContext(2, count, RATE);
  const started = (node) => (node.start(), node);
  const through = (node, ...inputs) => (inputs.forEach((input) => input.connect(node)), node);
  const waveOf = (real, imag) => new PeriodicWave(context, { real, imag, disableNormalization: true });
  const COSINE = waveOf([0, 1], [0, 0]);
  const ring = (frequency) =>
    [{ periodicWave: COSINE }, {}].map((kind) =>
      started(new OscillatorNode(context, { frequency, ...kind })),
    );
  const [cosine, sine] = [
    (frequency) => started(new OscillatorNode(context, { frequency, periodicWave: COSINE })),
    (frequency) => started(new OscillatorNode(context, { frequency })),
  ];
  const scaled = (gain, ...inputs) => through(new GainNode(context, { gain }), ...inputs);
  const times = (input, factor) => {
    const product = scaled(0, input);
    factor.connect(product.gain);
    return product;
  };
  const shaped = (formula, input) =>
    through(
      new WaveShaperNode(context, {
        curve: Float32Array.from({ length: 1025 }, (_, i) => formula(i / 512 - 1)),
      }),
      input,
    );
  const turn = (hertz, p, q) => {
    const [c, s] = ring(hertz);
    return [scaled(1, times(p, c), scaled(-1, times(q, s))), scaled(1, times(p, s), times(q, c))];
  };
  // One PeriodicWave could hold all these harmonics, but the workload stands for circles of any frequencies.
  const circles = (many) => {
    const rings = Array.from({ length: many }, (_, k) => ring(55 * (k + 1)));
    return [0, 1].map((axis) => scaled(1 / many, ...rings.map((each) => each[axis])));
  };
  const graphs = {
    circle: () => ring(55),
    circles32: () => circles(32),
    circles256: () => circles(256),
    fm() {
      const swing = scaled(110, sine(55));
      return ring(220).map((node) => (swing.connect(node.frequency), node));
    },
    solid() {
      const [deep, x] = turn(0.5, scaled(0.4, cosine(440)), scaled(0.4, sine(220)));
      const [y, z] = turn(0.3, scaled(0.4, sine(330)), deep);
      const scale = shaped((depth) => EYE / (EYE - depth), z);
      return [times(x, scale), times(y, scale)];
    },
    shaping: () => [cosine(220), sine(330)].map((wave) => shaped((x) => Math.tanh(3 * x), wave)),
    echo: () =>
      ring(220).map((wave) => {
        const filtered = through(
          new BiquadFilterNode(context, { frequency: 800, Q: 20 * Math.log10(2) }),
          scaled(0.4, wave),
        );
        // Going round a cycle takes a block of its own.
        const line = through(new DelayNode(context, { delayTime: (480 - 128) / RATE }), filtered);
        scaled(0.5, line).connect(line);
        return through(new DelayNode(context, { delayTime: 128 / RATE }), line);
      }),
    table: () =>
      [0, 1].map((axis) => {
        const buffer = new AudioBuffer({ length: 64, sampleRate: RATE });
        buffer.copyToChannel(
          Float32Array.from(STAR, (place) => place[axis]),
          0,
        );
        return started(
          new AudioBufferSourceNode(context, { buffer, loop: true, playbackRate: (55 * 64) / RATE }),
        );
      }),
  };
  const merger = new ChannelMergerNode(context, { numberOfInputs: 2 });
  graphs[workload]().forEach((node, axis) => node.connect(merger, 0, axis));
  merger.connect(context.destination);
  const began = performance.now();
  const sound = await context.startRendering();
  const took = performance.now() - began;
  return {
    took,
    channels: count < 20_000 ? JSON.stringify([0, 1].map((axis) => [...sound.getChannelData(axis)])) : '',
  };
}

export async function openWebAudio() {
  const named = process.env.BOWDITCH_CHROME;
  const browser = await chromium.launch({
    executablePath: named ?? '/usr/bin/chromium',
    args: ['--disable-background-networking', '--disable-component-update'],
  });
  const page = await browser.newPage();
  const start = (workload) => {
    const render = (count) => page.evaluate(renderInPage, { workload, count, RATE, EYE, STAR });
    return {
      render: async (count) => JSON.parse((await render(count)).channels),
      /** Long enough that setting up does not count. */
      async nanoseconds(blocks) {
        const count = Math.max(blocks * BLOCK, RATE / 2);
        return (1e6 * (await render(count)).took) / count;
      },
    };
  };
  return {
    version: browser.version(),
    ways: (workload) => (BEYOND_IT.includes(workload) ? [] : [['', () => start(workload)]]),
    close: () => browser.close(),
  };
}
