import sum from '../../../shaders/sum.frag?raw';
import type { Gpu, Target } from './gpu';
import type { Quads } from './quads';

/** A batch is staged in parts of at least this many segments, and in at most this many parts. */
const SMALLEST_PART = 2048;
const MOST_PARTS = 4;

/**
 * Adds light where only half floats can be blended. They round each deposit to 11 bits of the total, which
 * loses a faint one on a bright trace. So new light gathers on black, and a pass then adds it to the old.
 */
export class Staging {
  private readonly fresh: Target;
  private spare: Target;

  constructor(
    private readonly gpu: Gpu,
    private readonly quads: Quads,
    { width, height, coloured }: Target,
  ) {
    this.fresh = gpu.target(width, height, coloured, 'blend');
    this.spare = gpu.target(width, height, coloured, 'keep');
  }

  /** Takes `old` in exchange for a target that holds it times `factor`, plus the loaded quads times `gain`. */
  add(old: Target, factor: number, gain: number, count: number): Target {
    const { gpu, fresh } = this;
    const part = Math.max(SMALLEST_PART, Math.ceil(count / MOST_PARTS));
    let first = 0;
    do {
      gpu.gl.bindFramebuffer(gpu.gl.FRAMEBUFFER, fresh.framebuffer);
      gpu.gl.clear(gpu.gl.COLOR_BUFFER_BIT);
      this.quads.draw(fresh, gain, first, Math.min(part, count - first));
      gpu.cover(this.spare, { fragment: sum, uniforms: { old, fresh, factor: first === 0 ? factor : 1 } });
      [old, this.spare] = [this.spare, old];
      first += part;
    } while (first < count);
    return old;
  }

  dispose(): void {
    this.gpu.release(this.fresh);
    this.gpu.release(this.spare);
  }
}
