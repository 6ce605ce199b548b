// Effects import only types from the rest of the scope, so that the bundler keeps the scope in one file and loads each effect separately.
import type { ScopeSettings } from '../options';
import type { Raster } from '../raster';
import type { Samples } from '../samples';
import type { Gpu, Pass, Surface, Target } from '../tube/gpu';

/** Simulation steps per second of samples. */
export const TICKS = 60;

export interface Moment {
  readonly settings: ScopeSettings;
  readonly raster: Raster;
  /** The last tick of the sample clock. */
  readonly tick: number;
  /** From `requestAnimationFrame`, while the display is live. */
  readonly frameTime: number | undefined;
}

export interface Effect {
  /** Receives the beam's path, in screen coordinates. */
  follow?(path: Samples, settings: ScopeSettings): void;
  step?(moment: Moment): void;
  /** Returns linear light to show behind the trace, drawn over `under`. */
  behind?(moment: Moment, under: Target | undefined): Target;
  /** Draws a filtered copy of the finished picture. */
  over?(moment: Moment, picture: Target, onto: Surface): void;
  dispose?(): void;
}

/** An instance works for one WebGL context and one aspect ratio. */
export type EffectClass = new (gpu: Gpu, raster: Raster) => Effect;

/** The noise repeats after this many ticks. That is an hour, within which float32 can still tell one tick from the next. */
const NOISE_PERIOD = 3600 * TICKS;

export const tickOf = ({ tick }: Moment): number => tick % NOISE_PERIOD;

export const texelOf = ({ width, height }: Surface): number[] => [1 / width, 1 / height];

/** The size of a target that has the canvas's aspect ratio, and whose shorter side is at most `side` pixels. */
export function sizeWithin({ width, height }: Raster, side: number): [number, number] {
  const scale = Math.min(1, side / Math.min(width, height));
  return [Math.ceil(width * scale), Math.ceil(height * scale)];
}

/** A target that is made again whenever another size is asked for. */
export class ResizableTarget {
  private target: Target | undefined;

  constructor(
    private readonly gpu: Gpu,
    private readonly use: Parameters<Gpu['target']>[3],
  ) {}

  sized(width: number, height: number): Target {
    if (this.target?.width !== width || this.target.height !== height) this.dispose();
    return (this.target ??= this.gpu.target(width, height, true, this.use));
  }

  dispose(): void {
    if (this.target) this.gpu.release(this.target);
    this.target = undefined;
  }
}

/** A simulation's grid, in two targets: each pass reads one and writes the other. */
export class PingPong {
  now: Target;
  private spare: Target;

  constructor(
    private readonly gpu: Gpu,
    ...target: Parameters<Gpu['target']>
  ) {
    [this.now, this.spare] = [gpu.target(...target), gpu.target(...target)];
  }

  update(pass: Pass): void {
    this.gpu.cover(this.spare, pass);
    [this.now, this.spare] = [this.spare, this.now];
  }

  dispose(): void {
    this.gpu.release(this.now);
    this.gpu.release(this.spare);
  }
}
