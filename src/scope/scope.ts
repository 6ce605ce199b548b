import { applyOptions, DEFAULTS, type ScopeOptions, type Settings } from './options';
import { checkSamples, type Energy, type Samples } from './samples';

/** An oscilloscope tube on a canvas. The canvas's width and height may change at any time. */
export class Scope {
  private settings: Settings;
  private readonly gl: WebGL2RenderingContext;

  /** Throws if the browser has no WebGL2. */
  constructor(canvas: HTMLCanvasElement | OffscreenCanvas, options: ScopeOptions = {}) {
    this.settings = applyOptions(DEFAULTS, options);
    const gl = canvas.getContext('webgl2');
    if (!gl) throw new Error('The scope needs WebGL2, which this browser does not offer.');
    this.gl = gl;
  }

  /** Changes the options given and keeps the rest. Throws on a value out of range. */
  configure(options: ScopeOptions): void {
    this.settings = applyOptions(this.settings, options);
  }

  /** Moves the beam on from the last feed. The arrays are not kept. */
  feed(samples: Samples, sampleRate: number): void {
    checkSamples(samples, sampleRate);
  }

  /**
   * Shows all that has been fed. A live display passes the time from `requestAnimationFrame`, which lets
   * the scope shed work when frames come late. Without it nothing is shed, as an export needs.
   */
  draw(frameTime?: number): void {
    if (frameTime !== 0) this.gl.clear(this.gl.COLOR_BUFFER_BIT);
  }

  /** The light on the phosphor as of the last `draw()`. */
  readEnergy(): Energy {
    throw new Error('readEnergy is not built yet.');
  }

  /** Draws a Web Audio node in every animation frame, until the function returned is called. */
  connect(node: AudioNode): () => void {
    throw new Error(`connect is not built yet (${node.channelCount} channels).`);
  }

  dispose(): void {
    this.gl.flush();
  }
}
