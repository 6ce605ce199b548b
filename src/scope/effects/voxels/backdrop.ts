import lens from '../../../../shaders/effects/lens.glsl?raw';
import marching from '../../../../shaders/effects/octree.glsl?raw';
import noise from '../../../../shaders/effects/simplex.glsl?raw';
import sky from '../../../../shaders/effects/sky.frag?raw';
import voxels from '../../../../shaders/effects/voxels.frag?raw';
import type { ScopeSettings } from '../../options';
import type { Gpu, Target } from '../../tube/gpu';
import { type Effect, type Moment, ResizableTarget, sizeWithin, texelOf } from '../effect';
import { type CameraView, viewOf, World } from './world';

const TRACE = [noise, marching, lens, voxels].join('\n');
const SKY = [lens, sky].join('\n');
/** Pixels along the shorter side of the picture, at most. */
const SIDE = 720;
/** Samples per pixel in an exported frame. A moving camera gets the fewest, and each tick at rest adds one, up to the most. */
const [FEWEST, MOST] = [4, 64];
/** While the camera moves, a live picture's shorter side is a multiple of this many pixels. */
const SIZE_STEP = 16;
const BRIGHTEST = 1000;

/** A voxel scene, path-traced. While the camera rests, each sample is averaged into those before it. */
export default class Backdrop implements Effect {
  private readonly world: World;
  private readonly budget = new PathBudget();
  private readonly mean: ResizableTarget;
  /** A low-resolution picture, which a live display shows until the mean has a sample in every row. */
  private readonly preview: ResizableTarget;
  private readonly light: ResizableTarget;
  /** The scene's key at the last tick, and for how many ticks it had been the same. */
  private ticked = '';
  private rested = 0;
  /** The key and size of the picture in `mean`, and the total of rows traced into it over all passes. */
  private traced = '';
  private rows = 0;
  private previewed: Target | undefined;

  constructor(private readonly gpu: Gpu) {
    this.world = new World(gpu);
    [this.mean, this.preview, this.light] = [
      new ResizableTarget(gpu, 'blend'),
      new ResizableTarget(gpu, 'blend'),
      new ResizableTarget(gpu, 'filter'),
    ];
  }

  step({ settings }: Moment): void {
    const key = this.keyOf(settings);
    this.rested = key === this.ticked ? this.rested + 1 : 0;
    this.ticked = key;
  }

  behind({ settings, raster, frameTime }: Moment): Target {
    const key = this.keyOf(settings);
    const view = viewOf(settings, this.world, raster);
    const mean = this.mean.sized(...sizeWithin(raster, SIDE));
    const subject = `${key} ${mean.width} ${mean.height}`;
    if (subject !== this.traced) [this.traced, this.rows, this.previewed] = [subject, 0, undefined];

    if (frameTime === undefined) {
      const samples = Math.min(FEWEST + (key === this.ticked ? this.rested : 0), MOST);
      this.accumulate(mean, view, samples * mean.height);
    } else if (this.rows >= MOST * mean.height) this.budget.rest();
    else {
      this.budget.recordFrame(frameTime);
      const rows = Math.ceil(this.budget.paths / mean.width);
      if (this.previewed || this.rows + rows >= mean.height)
        this.accumulate(mean, view, Math.min(this.rows + rows, MOST * mean.height));
      else {
        const side = Math.min(mean.width, mean.height) * Math.sqrt(rows / mean.height);
        this.previewed = this.preview.sized(...sizeWithin(raster, SIZE_STEP * Math.ceil(side / SIZE_STEP)));
        this.trace(this.previewed, view, 0, 0, this.previewed.height);
      }
    }

    const paths = this.rows < mean.height ? this.previewed! : mean;
    const light = this.light.sized(paths.width, paths.height);
    const colour = settings.sky.map((part) => Math.min(Math.max(part, 0), BRIGHTEST));
    this.gpu.cover(light, {
      fragment: SKY,
      uniforms: { ...view, paths, texel: texelOf(paths), sky: colour },
    });
    return light;
  }

  dispose(): void {
    for (const part of [this.world, this.mean, this.preview, this.light]) part.dispose();
  }

  /** A key that changes whenever the samples so far become useless. The sky's colour is left out, because it is applied afterwards. */
  private keyOf(settings: ScopeSettings): string {
    return [this.world.choose(settings), settings.camera, settings.gaze].join();
  }

  private accumulate(mean: Target, view: CameraView, rows: number): void {
    while (this.rows < rows) {
      const first = this.rows % mean.height;
      const count = Math.min(mean.height - first, rows - this.rows);
      this.trace(mean, view, Math.floor(this.rows / mean.height), first, count);
      this.rows += count;
    }
  }

  /** Averages one more sample into `count` rows, which have `sampleIndex` samples already. */
  private trace(target: Target, view: CameraView, sampleIndex: number, first: number, count: number): void {
    const { gl } = this.gpu;
    const { octree, tiled } = this.world;
    this.gpu.prepare(target, {
      fragment: TRACE,
      defines: { TILED: tiled },
      uniforms: { ...view, octree, bounds: octree.bounds, texel: texelOf(target), sampleIndex },
    });
    gl.enable(gl.BLEND);
    gl.enable(gl.SCISSOR_TEST);
    gl.blendColor(0, 0, 0, 1 / (sampleIndex + 1));
    gl.blendFunc(gl.CONSTANT_ALPHA, gl.ONE_MINUS_CONSTANT_ALPHA);
    gl.scissor(0, first, target.width, count);
    gl.drawArrays(gl.TRIANGLES, 0, 3);
    gl.disable(gl.SCISSOR_TEST);
    gl.disable(gl.BLEND);
  }
}

/** Frame times in milliseconds. A frame slower than LATE had too many paths, and one faster than PROMPT could have had more. */
const [LATE, PROMPT] = [45, 25];
const [FEWEST_PATHS, FIRST_PATHS, MOST_PATHS] = [64 ** 2, 160 ** 2, 4 * 720 ** 2];

/** How many paths a live display can trace in one frame. */
export class PathBudget {
  paths = FIRST_PATHS;
  private lastTime = NaN;

  /** Call this in each frame that traces paths. The time since the last such frame measures that frame's work. */
  recordFrame(frameTime: number): void {
    const interval = frameTime - this.lastTime;
    this.lastTime = frameTime;
    const factor = interval > LATE ? Math.max(0.5, LATE / interval) : interval < PROMPT ? 1.06 : 1;
    this.paths = Math.min(Math.max(this.paths * factor, FEWEST_PATHS), MOST_PATHS);
  }

  /** Call this in a frame that traces no paths. */
  rest(): void {
    this.lastTime = NaN;
  }
}
