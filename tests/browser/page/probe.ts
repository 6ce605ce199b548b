import type { Scope, ScopeOptions } from '../../../src/scope';

export interface Stereo {
  x: number[];
  y: number[];
}

/** Sample i of a recording passed in the context's frame `firstFrame + i`. */
export interface Recording extends Record<'x' | 'y' | 'z', Float32Array> {
  firstFrame: number;
}

export interface Frame {
  /** Samples given to the scope so far. */
  drawn: number;
  /** The context's frame at the speakers at the frame's time, as the browser told it before and after. */
  heard: [before: number, after: number];
  /** Blocks from the worklet that the browser had handed to the page. */
  arrived: number;
}

export interface Probe {
  drawn: Pick<Recording, 'x' | 'y'>;
  frames: Frame[];
  settings: ScopeOptions;
  /** What left the latest worklet, and what reached the latest context's destination. */
  played: Recording;
  speakers: Recording;
  contexts: AudioContext[];
  worklets: AudioWorkletNode[];
  breakWorklet?: () => void;
  /** While it is set, each block takes 6 ms longer than it would: on the page's thread, or on the worklet's. */
  slowPage?: boolean;
  slowWorklet?: (slow: boolean) => void;
  watchScope(module: object): void;
}

declare global {
  var probe: Probe;
  /** Set while no test looks at the screen's pixels. */
  var unpainted: true | undefined;
}

/** Runs in the page before the page's own code, and watches it from outside through the browser's APIs. */
export function installProbe(): void {
  const none = new Float32Array();
  const blank = (): Recording => ({ firstFrame: 0, x: none, y: none, z: none });
  /** A lane is a view of a buffer that has room to spare. */
  const extended = (lane: Float32Array, more: ArrayLike<number>): Float32Array => {
    const length = lane.length + more.length;
    let room = new Float32Array(lane.buffer);
    if (room.length < length) (room = new Float32Array(2 * length)).set(lane);
    room.set(more, lane.length);
    return room.subarray(0, length);
  };
  const heardAt = (time: number): number => {
    // Asking Firefox can freeze it.
    const context = navigator.userAgent.includes('Firefox/') ? undefined : probe.worklets.at(-1)?.context;
    const { contextTime, performanceTime } = context?.getOutputTimestamp() ?? {};
    if (!context || !contextTime || !performanceTime) return 0;
    return Math.min(contextTime + (time - performanceTime) / 1000, context.currentTime) * context.sampleRate;
  };

  let heardBefore = 0;
  let arrived = 0;
  requestAnimationFrame(function ahead(time) {
    requestAnimationFrame(ahead);
    heardBefore = heardAt(time);
  });

  globalThis.probe = {
    drawn: blank(),
    frames: [],
    settings: {},
    played: blank(),
    speakers: blank(),
    contexts: [],
    worklets: [],
    watchScope(module) {
      const { prototype } = Object.values(module).find(
        (value) => value?.prototype?.readEnergy,
      ) as typeof Scope;
      const { configure, feed, draw } = prototype;
      prototype.configure = function (options) {
        Object.assign(probe.settings, options);
        configure.call(this, options);
      };
      prototype.feed = function (samples, rate) {
        for (const lane of ['x', 'y'] as const)
          probe.drawn[lane] = extended(probe.drawn[lane], samples[lane]);
        // A beam that is blanked has no curves to work out.
        const brightness = globalThis.unpainted ? new Float32Array(samples.x.length) : samples.brightness;
        feed.call(this, { ...samples, brightness }, rate);
      };
      prototype.draw = function (time = NaN) {
        probe.frames.push({ drawn: probe.drawn.x.length, heard: [heardBefore, heardAt(time)], arrived });
        draw.call(this, time);
      };
    },
  };

  const NativeNode = AudioWorkletNode;
  const { addModule } = AudioWorklet.prototype;
  const connect = AudioNode.prototype.connect as (this: AudioNode, ...to: unknown[]) => AudioNode;
  const record = (source: AudioNode): Recording => {
    const recording = blank();
    const recorder = new NativeNode(source.context, 'recorder');
    recorder.port.onmessage = ({ data }: MessageEvent<Recording>) => {
      recording.firstFrame = data.firstFrame;
      for (const lane of ['x', 'y', 'z'] as const) recording[lane] = extended(recording[lane], data[lane]);
    };
    probe.breakWorklet = () => recorder.port.postMessage({ broken: true });
    probe.slowWorklet = (slow) => recorder.port.postMessage({ slow });
    connect.call(source, recorder);
    connect.call(recorder, source.context.destination);
    return recording;
  };

  AudioWorklet.prototype.addModule = async function (url) {
    await addModule.call(this, 'recorder.js');
    await addModule.call(this, url);
  };
  AudioNode.prototype.connect = function (this: AudioNode, ...to: unknown[]) {
    if (to[0] instanceof AudioDestinationNode) probe.speakers = record(this);
    return connect.apply(this, to);
  };
  globalThis.AudioContext = class extends AudioContext {
    constructor(options?: AudioContextOptions) {
      super(options);
      probe.contexts.push(this);
    }
  };
  globalThis.AudioWorkletNode = class extends NativeNode {
    constructor(context: BaseAudioContext, name: string, options?: AudioWorkletNodeOptions) {
      super(context, name, options);
      probe.worklets.push(this);
      probe.played = record(this);
      this.port.addEventListener('message', ({ data }) => data?.kind !== 'unused' && arrived++);
    }
  };
  WebAssembly.Instance = new Proxy(WebAssembly.Instance, {
    construct(Instance, [module, imports]) {
      const { exports } = new Instance(module, imports);
      const render = (): void => {
        (exports.render as () => void)();
        if (probe.slowPage) for (const until = Date.now() + 6; Date.now() < until;);
      };
      return { exports: { ...exports, render } };
    },
  });
  // The machine that runs the tests may or may not have a sound card.
  navigator.mediaDevices.enumerateDevices = () =>
    Promise.resolve([{ kind: 'audiooutput' } as MediaDeviceInfo]);
}
