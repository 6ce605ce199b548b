/** One keystroke, on its way to the worklet. Times are milliseconds. */
export interface Timed {
  /** From the key event's own timestamp to the text leaving for the compiler. */
  readonly sent: number;
  /** And to the program reaching the worklet, whose clock counts whole milliseconds. */
  readonly loaded: number;
  /** Whether the WebAssembly differs from that of the edit before. */
  readonly newModule: boolean;
}

interface SlowCall {
  readonly what: 'load' | 'block';
  readonly took: number;
}

export interface Watch {
  context?: AudioContext & { playbackStats?: { underrunEvents: number; underrunDuration: number } };
  /** Makes `next` wait for the next program to reach the worklet. */
  arm(): void;
  next?: Promise<Timed>;
  /** The longest task on the main thread. The browser reports only those of 50 ms or more. */
  longestTask: number;
  /** The worklet's calls that took over 2 ms. */
  slowCalls: SlowCall[];
}

declare global {
  var watch: Watch;
}

/** Runs in the page before the page's own code, and times it from outside. */
export function installWatch({ picture }: { picture: boolean }): void {
  const times = { key: 0, calendar: 0, sent: 0, loaded: 0 };
  let compiled = false;
  let modules: Uint8Array[] = [];
  let resolve: ((timed: Timed) => void) | undefined;
  globalThis.watch = {
    longestTask: 0,
    slowCalls: [],
    arm() {
      [compiled, times.loaded] = [false, 0];
      watch.next = new Promise((settle, fail) => {
        const timer = setTimeout(
          () => fail(new Error('No program reached the worklet in a minute.')),
          60_000,
        );
        resolve = (timed) => {
          clearTimeout(timer);
          settle(timed);
        };
      });
    },
  };

  new PerformanceObserver((tasks) => {
    watch.longestTask = Math.max(watch.longestTask, ...tasks.getEntries().map(({ duration }) => duration));
  }).observe({ type: 'longtask' });

  const pressed = ({ timeStamp }: Event): void => {
    Object.assign(times, { key: timeStamp, calendar: Date.now() - (performance.now() - timeStamp) });
  };
  addEventListener('keydown', pressed, { capture: true });

  /** The worklet and the page hear from the compiler in either order. */
  function settle(): void {
    if (!compiled || !times.loaded) return;
    const [now, before] = modules as [Uint8Array, Uint8Array];
    resolve?.({
      sent: times.sent - times.key,
      loaded: times.loaded - times.calendar,
      newModule: now.length !== before.length || now.some((byte, i) => byte !== before[i]),
    });
  }

  globalThis.Worker = class extends Worker {
    private readonly compiles: boolean;

    constructor(url: string | URL, options?: WorkerOptions) {
      super(url, options);
      this.compiles = String(url).includes('compile.worker');
      this.addEventListener('message', ({ data }) => {
        if (!this.compiles || !data.program) return;
        compiled = true;
        modules = [data.program.wasm, modules[0]];
        settle();
      });
    }

    override postMessage(message: unknown, options?: never): void {
      if (this.compiles) times.sent = performance.now();
      super.postMessage(message, options);
    }
  };

  const { addModule } = AudioWorklet.prototype;
  AudioWorklet.prototype.addModule = async function (url) {
    await addModule.call(this, 'edits-stopwatch.js');
    await addModule.call(this, url);
    const stopwatch = new AudioWorkletNode(watch.context!, 'stopwatch');
    stopwatch.connect(watch.context!.destination);
    stopwatch.port.onmessage = ({ data }: MessageEvent<number | SlowCall>) => {
      if (typeof data === 'number') times.loaded = data;
      else watch.slowCalls.push(data);
      settle();
    };
  };
  globalThis.AudioContext = class extends AudioContext {
    constructor(options?: AudioContextOptions) {
      super(options);
      watch.context = this;
    }
  };

  if (picture) return;
  const { getContext } = HTMLCanvasElement.prototype;
  HTMLCanvasElement.prototype.getContext = function (this: HTMLCanvasElement, kind: string, options: never) {
    return kind === 'webgl2' ? null : getContext.call(this, kind, options);
  } as typeof getContext;
}
