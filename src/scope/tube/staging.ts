import sum from '../../../shaders/sum.frag?raw';
import { type Batch, FLOATS_PER_SEGMENT } from '../batch';
import type { Gpu, Target } from './gpu';
import { Overlap } from './overlap';
import type { Quads } from './quads';

/** Deposits on one half float. A device that rounds down loses about 0.018% of the total with each. */
const MOST_DEPOSITS = 24;
/** What the brightest pixel possible is stored as: near the top of a half float's range. */
const PEAK = 2 ** 15;
/** Its multiples, less their whole parts, spread evenly between 0 and 1. */
const GOLDEN_RATIO = (1 + Math.sqrt(5)) / 2;

/**
 * Adds light where only half floats can be blended. They round each deposit to 11 bits of the total, up or
 * down as the device likes, so no one of them may take many. New light gathers on black, shared out among
 * as many half floats as there are for each pixel: the four channels, unless it is coloured, and copies of a
 * small figure side by side. A pass then adds them all to the old light. What does not fit takes more passes.
 */
export class Staging {
  private readonly fresh: Target;
  private readonly overlap: Overlap;
  private spare: Target;
  private dither = 0;

  constructor(
    private readonly gpu: Gpu,
    private readonly quads: Quads,
    { width, height, coloured }: Target,
  ) {
    // It has four channels even when they do not hold a colour.
    this.fresh = { ...gpu.target(width, height, true, 'blend'), coloured };
    this.spare = gpu.target(width, height, coloured, 'keep');
    this.overlap = new Overlap(width, height);
  }

  /**
   * Takes `old` in exchange for a target that holds it times `factor`, plus the batch times `gain`.
   * The quads must have the batch loaded. If it needs more than `mostPasses`, it is less exact.
   */
  add(
    old: Target,
    factor: number,
    batch: Batch,
    gain: number,
    mostPasses: number,
  ): { target: Target; passes: number } {
    const { gpu, fresh, overlap } = this;
    const tiling = overlap.tiling(batch);
    const floatsForPixel = tiling.tiles[0] * tiling.tiles[1] * (fresh.coloured ? 1 : 4);
    let ends = overlap.runs(batch, MOST_DEPOSITS * floatsForPixel);
    if (ends.length > mostPasses)
      ends = Array.from({ length: mostPasses }, (_, i) => Math.ceil(((i + 1) * batch.count) / mostPasses));
    const scale = PEAK / brightestPossible(batch);
    let first = 0;
    for (const end of ends) {
      gpu.gl.bindFramebuffer(gpu.gl.FRAMEBUFFER, fresh.framebuffer);
      gpu.gl.clear(gpu.gl.COLOR_BUFFER_BIT);
      this.quads.draw(fresh, scale, first, end - first, tiling);
      this.dither = (this.dither + GOLDEN_RATIO) % 1;
      gpu.cover(this.spare, {
        fragment: sum,
        defines: { COLOUR: fresh.coloured, HALF: !gpu.floats.keep },
        uniforms: { old, fresh, oldGain: factor, freshGain: gain / scale, dither: this.dither, ...tiling },
      });
      [old, this.spare, factor, first] = [this.spare, old, 1, end];
    }
    return { target: old, passes: ends.length };
  }

  dispose(): void {
    this.gpu.release(this.fresh);
    this.gpu.release(this.spare);
  }
}

/** The light on a pixel if every segment were a dot upon it. It is never 0, so that it can divide. */
function brightestPossible({ data, count }: Batch): number {
  let total = 1e-20;
  for (let at = 0; at < count * FLOATS_PER_SEGMENT; at += FLOATS_PER_SEGMENT)
    total += data[at + 6]! / (2 * Math.PI * data[at + 4]! ** 2);
  return total;
}
