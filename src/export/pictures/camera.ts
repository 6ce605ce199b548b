import type { Samples } from '../../engine/engine';
import type { ScreenHistory } from '../../playback/display';
import { memoryOf, screenOptions } from '../../playback/screen-options';
import { Scope, type ScopeOptions } from '../../scope';
import { TICKS } from '../../scope/effects/effect';
import { usesEffects } from '../../scope/effects/options';
import { DEFAULTS } from '../../scope/options';
import { hasWebgl, NO_WEBGL_IN_WORKERS } from '../abilities';
import type { Job } from '../job';
import { ExportError, frameCount } from '../plan';
import type { ChunkReader, SampleChunk } from '../sample-source';

/** The playground exports in a worker, and the command in a page. */
const NO_WEBGL =
  typeof document === 'undefined'
    ? NO_WEBGL_IN_WORKERS
    : 'Pictures need WebGL2, which this browser does not offer. Set BOWDITCH_CHROME to another Chrome or Chromium.';

/** Seconds. There is no past before 0, so this much of the opening, over and over, stands in for it. */
const OPENING = 0.04;
/** The most repeats of the opening. */
const REPEATS = 25;
/** Seconds between changes of the settings, as on a live screen. Earlier in the warm-up they are fewer. */
const STEP = 1 / 60;

/** The scope on a canvas that nobody sees, moved on by samples alone, so that its pictures repeat exactly. */
export class Camera {
  readonly canvas: OffscreenCanvas;
  private readonly scope: Scope;
  private readonly gl: WebGL2RenderingContext;
  private read: ChunkReader | undefined;
  /** A screen that is frozen from the first runs until the warm-up ends, so that it holds the moment asked for. */
  private mayFreeze = false;
  /** Whether the patch has effects. They step on ticks, so the settings are then read on each, whatever the frame rate. */
  private ticks = false;
  private position = 0;
  private wasLost = false;

  constructor(private readonly job: Job) {
    try {
      this.canvas = new OffscreenCanvas(...job.plan.size);
      this.scope = new Scope(this.canvas);
    } catch (cause) {
      throw new ExportError(hasWebgl() ? (cause as Error).message : NO_WEBGL, { cause });
    }
    this.gl = this.canvas.getContext('webgl2')!;
    this.canvas.addEventListener('webglcontextlost', () => (this.wasLost = true));
  }

  /** A context that has come back is no better: the light on its phosphor is gone. */
  get lost(): boolean {
    return this.wasLost || this.gl.isContextLost();
  }

  /** Brings the phosphor to the state that it would have on a screen that had run up to a time. */
  async warmUp(seconds: number): Promise<void> {
    const { plan, play } = this.job;
    const samplesIn = (span: number): number => Math.round(span * plan.rate);
    const opening = await (await play(0, plan.rate))(samplesIn(OPENING));
    this.ticks = opening.lanes.names.some((name) => usesEffects({ ...DEFAULTS, [name]: 1 }));
    const span = memoryOf(this.optionsFor(opening));
    if (seconds < OPENING) for (let i = 0; i < REPEATS; i++) await this.feedOpening(opening);

    const first = samplesIn(Math.max(0, seconds - span));
    this.read = await play(first, plan.rate);
    this.position = first;
    this.scope.seek(first / plan.rate);
    for (let left = samplesIn(seconds) - first; left > 0;) {
      const count = Math.min(left, plan.rate, Math.max(samplesIn(STEP), Math.floor(left / 2)));
      await this.advance(count);
      left -= count;
    }
    this.mayFreeze = true;
  }

  /** Brings the phosphor to the state of another scope's, by giving it what that one was given. */
  async replay({ chunks, options: last }: ScreenHistory): Promise<void> {
    const { scope } = this;
    for (const { options, seconds, samples, rate } of chunks) {
      scope.configure(options);
      await scope.ready;
      scope.seek(seconds);
      scope.feed(samples, rate);
    }
    scope.configure(last);
    await scope.ready;
  }

  /** Moves the beam on. `hear` is given what it drew. */
  async advance(count: number, hear?: (samples: SampleChunk['samples']) => Promise<void>): Promise<void> {
    const { rate } = this.job.plan;
    const end = this.position + count;
    do {
      const tick = Math.ceil(((Math.floor((this.position * TICKS) / rate) + 1) * rate) / TICKS);
      const next = this.ticks ? Math.min(tick, end) : end;
      const chunk = await this.read!(next - this.position);
      this.position = next;
      await this.feed(chunk);
      await hear?.(chunk.samples);
    } while (this.position < end);
  }

  /** Puts the picture on the canvas. */
  draw(): void {
    this.scope.draw();
    this.checkPicture();
  }

  /** Copies the canvas's picture as RGBA, bottom row first. */
  readPixels(into: Uint8Array): void {
    const { gl, canvas } = this;
    gl.bindFramebuffer(gl.FRAMEBUFFER, null);
    gl.readPixels(0, 0, canvas.width, canvas.height, gl.RGBA, gl.UNSIGNED_BYTE, into);
    this.checkPicture();
  }

  dispose(): void {
    this.scope.dispose();
  }

  private optionsFor(chunk: SampleChunk): ScopeOptions {
    return screenOptions(chunk, chunk.assets ?? this.job.assets, this.job.overrides);
  }

  private checkPicture(): void {
    const { gl, canvas } = this;
    if (this.lost || gl.drawingBufferWidth < canvas.width || gl.drawingBufferHeight < canvas.height)
      throw new ExportError('The graphics processor could not hold the picture. Try a smaller size.');
  }

  /** The beam goes back to the beginning in the dark. */
  private async feedOpening(opening: SampleChunk): Promise<void> {
    await this.feed(opening);
    this.scope.feed({ x: [NaN], y: [NaN] }, this.job.plan.rate);
  }

  private async feed(chunk: SampleChunk): Promise<void> {
    const options = this.optionsFor(chunk);
    this.mayFreeze ||= !options.freeze;
    this.scope.configure(this.mayFreeze ? options : { ...options, freeze: false });
    await this.scope.ready;
    this.scope.feed(chunk.samples, this.job.plan.rate);
  }
}

/**
 * Puts each frame on the camera's canvas, and yields its number. A frame shows the screen in the middle of
 * its time, so that nothing is seen more than half a frame from where it is heard. `hear` gets every sample.
 */
export async function* drawFrames(
  { plan, progress }: Job,
  camera: Camera,
  hear?: (samples: Samples) => Promise<void>,
): AsyncGenerator<number> {
  const total = frameCount(plan);
  let position = 0;
  async function advanceTo(frames: number): Promise<void> {
    const next = Math.round((frames * plan.rate) / plan.fps);
    await camera.advance(next - position, hear);
    position = next;
  }

  await camera.warmUp(plan.start);
  for (let frame = 0; frame < total; frame++) {
    progress(frame / total);
    await advanceTo(frame + 0.5);
    camera.draw();
    yield frame;
  }
  await advanceTo(total);
}
