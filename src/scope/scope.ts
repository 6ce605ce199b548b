import { Batch } from './batch';
import { Beam } from './beam/beam';
import { Layers } from './beam/trace';
import { connectNode } from './connect';
import type { EffectChain } from './effects/chain';
import type { Moment } from './effects/effect';
import { usesEffects } from './effects/options';
import { FINE, FrameBudget, SMALLEST_SCREEN } from './frame-budget';
import { applyOptions, DEFAULTS, type ScopeOptions, type ScopeSettings } from './options';
import { FINEST_SPOT, type Raster, rasterOf } from './raster';
import { checkSamples, type Energy, type Samples } from './samples';
import { TAIL_LENGTH, tintOf } from './tube/tints';
import { Tube } from './tube/tube';
import { type ScopeScales, Viewer } from './views/viewer';

const LOADED = Promise.resolve();

/** An oscilloscope tube on a canvas. The canvas's width and height may change at any time. */
export class Scope {
  readonly #gl: WebGL2RenderingContext;
  readonly #layers = new Layers(() => this.#deposit());
  readonly #beam = new Beam(this.#layers);
  readonly #viewer = new Viewer();
  readonly #batch = new Batch();
  readonly #life = new AbortController();
  #settings: ScopeSettings;
  /** Absent while the context is lost. */
  #tube: Tube | undefined;
  /** Present once an effect has been asked for, and has loaded. */
  #effects: EffectChain | undefined;
  #loading = LOADED;
  /** The sample clock: the seconds that have been fed. */
  #seconds = 0;
  #frameTime: number | undefined;
  /** Present while the display is live. */
  #frameBudget: FrameBudget | undefined;
  /** Everything that the picture depends on, as it was when the canvas was last painted. */
  #painted: readonly unknown[] = [];
  #still = false;
  #disconnect: (() => void) | undefined;

  /** Throws if the browser has no WebGL2. */
  constructor(canvas: HTMLCanvasElement | OffscreenCanvas, options: ScopeOptions = {}) {
    this.#settings = applyOptions(DEFAULTS, options);
    this.#gl = openContext(canvas);
    this.#tube = new Tube(this.#gl);
    const { signal } = this.#life;
    const lose = (event: Event): void => {
      // Without this the browser never gives the context back.
      event.preventDefault();
      this.#tube = this.#effects = undefined;
    };
    const restore = (): void => {
      this.#tube = new Tube(this.#gl);
      this.#loadEffects();
      this.#paint();
    };
    canvas.addEventListener('webglcontextlost', lose, { signal });
    canvas.addEventListener('webglcontextrestored', restore, { signal });
    this.#loadEffects();
  }

  /** Settles once the effects that are turned on have loaded. Until then the picture is drawn without them. */
  get ready(): Promise<void> {
    return this.#loading;
  }

  /** The scales of the picture, as of the last feed. It is a new object only when one has changed. */
  get reading(): ScopeScales {
    return this.#viewer.reading;
  }

  /** Whether the last `draw(frameTime)` found nothing new to show, and so left the GPU alone. */
  get still(): boolean {
    return this.#still;
  }

  /** Changes the options given and keeps the rest. Throws on a value out of range. */
  configure(options: ScopeOptions): void {
    this.#checkAlive();
    this.#settings = applyOptions(this.#settings, options);
    this.#loadEffects();
  }

  /** Sets the clock that effects run by. Each feed moves it on. */
  seek(seconds: number): void {
    if (!(Number.isFinite(seconds) && seconds >= 0))
      throw new RangeError(`The time must be 0 seconds or more, but it is ${seconds}.`);
    this.#seconds = seconds;
  }

  /**
   * Moves the beam on from the last feed. The arrays are not kept. With `upsample`, the last 7 strokes
   * wait for the samples that shape them, or for a blanked stroke.
   */
  feed(samples: Samples, sampleRate: number): void {
    this.#checkAlive();
    checkSamples(samples, sampleRate);
    const effects = this.#activeEffects();
    if (effects)
      effects.feed(samples, sampleRate, this.#seconds, this.#moment(), (piece) =>
        this.#move(piece, sampleRate),
      );
    else this.#move(samples, sampleRate);
    this.#seconds += samples.x.length / sampleRate;
  }

  /**
   * Shows all that has been fed. A live display passes the time from `requestAnimationFrame`, which lets the scope draw less when frames come late, and
   * nothing when nothing has changed. Without it the canvas is always painted in full, as an export needs.
   */
  draw(frameTime?: number): void {
    this.#checkAlive();
    this.#frameTime = frameTime;
    if (frameTime === undefined) this.#frameBudget = undefined;
    else (this.#frameBudget ??= new FrameBudget()).recordFrame(frameTime);
    const { width, height } = this.#raster();
    const state = [
      this.#settings,
      this.#layers.lastChange,
      width,
      height,
      this.#activeEffects() && this.#seconds,
    ];
    this.#still = frameTime !== undefined && state.every((part, index) => part === this.#painted[index]);
    this.#painted = state;
    if (!this.#still) this.#paint();
    this.#frameBudget?.endFrame();
  }

  /** The light on the phosphor as of the last `draw()`. There is none while the context is lost. */
  readEnergy(): Energy {
    this.#checkAlive();
    const raster = this.#raster();
    return this.#tube?.read() ?? { data: new Float32Array(raster.width * raster.height), ...raster };
  }

  /**
   * Draws a Web Audio node in every animation frame, left as x and right as y, until the function returned
   * is called. It replaces any node connected before, and does not route the node to the speakers.
   */
  connect(node: AudioNode): () => void {
    this.#checkAlive();
    const disconnect = connectNode(node, this);
    this.#disconnect?.();
    this.#disconnect = disconnect;
    return disconnect;
  }

  /** Disconnects, and frees what is on the GPU. The canvas can then take a new scope. */
  dispose(): void {
    this.#life.abort();
    this.#disconnect?.();
    this.#effects?.dispose();
    this.#tube?.dispose();
    this.#tube = this.#effects = undefined;
  }

  /** Moves the beam through the samples, and returns its path on the screen. */
  #move(samples: Samples, sampleRate: number): Samples {
    const sigma = Math.max(this.#settings.focus, FINEST_SPOT / this.#raster().pixelsPerUnit);
    this.#layers.prepare(sigma, tintOf(this.#settings.phosphor));
    const path = this.#viewer.follow(samples, sampleRate, this.#settings);
    const settings = path.straight ? { ...this.#settings, upsample: false } : this.#settings;
    if (path.detached) this.#beam.lift();
    this.#beam.feed(path.samples, path.sampleRate, settings, {
      sigma,
      tolerance: sigma * (this.#frameBudget?.tolerance ?? FINE),
      depth: this.#frameBudget?.depth(this.#settings.persistence) ?? Infinity,
    });
    return path.samples;
  }

  #loadEffects(): void {
    this.#loading = LOADED;
    if (!usesEffects(this.#settings) || this.#effects?.hasLoaded(this.#settings)) return;
    this.#loading = import('./effects/chain').then(async ({ EffectChain }) => {
      const fresh = await EffectChain.load(this.#settings);
      // A picture that is standing still has to be painted again.
      if (fresh || !this.#effects) this.#painted = [];
      this.#effects ??= this.#tube && new EffectChain(this.#tube);
    });
    // If loading fails, a live display goes on without effects. Only `ready` reports the error.
    this.#loading.catch(() => undefined);
  }

  #activeEffects(): EffectChain | undefined {
    return usesEffects(this.#settings) || !this.#effects?.idle ? this.#effects : undefined;
  }

  #moment(): Omit<Moment, 'tick'> {
    return { settings: this.#settings, raster: this.#raster(), frameTime: this.#frameTime };
  }

  #paint(): void {
    this.#layers.settle();
    this.#deposit();
    const effects = this.#activeEffects();
    if (effects) effects.show(this.#seconds, this.#moment());
    else this.#tube?.show(this.#settings);
  }

  #deposit(): void {
    const [raster, batch, { traces }] = [this.#raster(), this.#batch, this.#layers];
    const screen = Math.max(raster.width * raster.height, SMALLEST_SCREEN);
    this.#tube?.fit(raster, tintOf(this.#settings.phosphor), traces);
    traces.forEach(({ segments, now }, layer) => {
      const budget = screen * (this.#frameBudget?.allowance ?? Infinity);
      batch.fill(segments, now, raster, budget);
      const extra = this.#tube?.deposit(layer, batch, now, budget) ?? 0;
      this.#frameBudget?.spend((batch.demand + extra) / screen, batch.depth * TAIL_LENGTH ** layer);
    });
  }

  /** The drawing buffer is smaller than the canvas when the GPU cannot fit it, and 0 when it is lost. */
  #raster(): Raster {
    const { drawingBufferWidth, drawingBufferHeight, canvas } = this.#gl;
    return rasterOf(drawingBufferWidth || canvas.width || 1, drawingBufferHeight || canvas.height || 1);
  }

  #checkAlive(): void {
    if (this.#life.signal.aborted) throw new Error('This scope has been disposed of. Make a new one.');
  }
}

function openContext(canvas: Partial<HTMLCanvasElement | OffscreenCanvas> | null): WebGL2RenderingContext {
  if (typeof canvas?.getContext !== 'function') throw new TypeError('The scope needs a canvas to draw on.');
  const gl = (canvas as HTMLCanvasElement).getContext('webgl2', {
    alpha: false,
    antialias: false,
    depth: false,
  });
  if (gl) return gl;
  throw new Error(
    'The scope needs WebGL2. This browser does not offer it, or the canvas has another kind of context.',
  );
}
