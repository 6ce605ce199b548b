// Makes a flow incompressible, by multigrid. Jacobi's method alone would need thousands of steps to remove the broadest errors.
import correct from '../../../../shaders/effects/fire-correct.frag?raw';
import divergence from '../../../../shaders/effects/fire-divergence.frag?raw';
import project from '../../../../shaders/effects/fire-project.frag?raw';
import relax from '../../../../shaders/effects/fire-relax.frag?raw';
import restrict from '../../../../shaders/effects/fire-restrict.frag?raw';
import pressure from '../../../../shaders/effects/pressure.glsl?raw';
import type { Gpu, Target } from '../../tube/gpu';
import { PingPong } from '../effect';

const [CORRECT, PROJECT, RELAX, RESTRICT] = [correct, project, relax, restrict].map(
  (pass) => `${pressure}\n${pass}`,
);
/** Relaxation steps before and after the correction from a coarser grid, and on the coarsest grid. */
const [BEFORE, AFTER, COARSEST] = [2, 3, 6];
const CYCLES = 2;

interface Grid {
  readonly pressure: PingPong;
  /** The Laplacian that the pressure should have. */
  readonly wanted: Target;
}

export class Projection {
  /** Each grid has half as many cells along a side as the one before. */
  private readonly grids: Grid[] = [];

  constructor(
    private readonly gpu: Gpu,
    columns: number,
    rows: number,
  ) {
    for (
      let [width, height] = [columns, rows];
      Number.isInteger(width) && Number.isInteger(height) && Math.min(width, height) > 1;
      width /= 2, height /= 2
    )
      this.grids.push({
        pressure: new PingPong(gpu, width, height, false, 'keep'),
        wanted: gpu.target(width, height, false, 'keep'),
      });
  }

  apply(velocity: PingPong): void {
    const { pressure, wanted } = this.grids[0]!;
    this.gpu.cover(wanted, { fragment: divergence, uniforms: { velocity: velocity.now } });
    for (let i = 0; i < CYCLES; i++) this.solve(0, i === 0);
    velocity.update({ fragment: PROJECT!, uniforms: { velocity: velocity.now, pressure: pressure.now } });
  }

  dispose(): void {
    for (const { pressure, wanted } of this.grids) {
      pressure.dispose();
      this.gpu.release(wanted);
    }
  }

  /** One V-cycle. If it is `fresh`, it begins from no pressure. */
  private solve(level: number, fresh: boolean): void {
    const [{ pressure, wanted }, coarser] = [this.grids[level]!, this.grids[level + 1]];
    const smooth = (steps: number, fromNothing: boolean): void => {
      for (let i = 0; i < steps; i++)
        pressure.update({
          fragment: RELAX!,
          defines: { FRESH: fromNothing && i === 0 },
          uniforms: { pressure: pressure.now, wanted },
        });
    };
    smooth(coarser ? BEFORE : COARSEST, fresh);
    if (!coarser) return;
    this.gpu.cover(coarser.wanted, { fragment: RESTRICT!, uniforms: { pressure: pressure.now, wanted } });
    this.solve(level + 1, true);
    pressure.update({
      fragment: CORRECT!,
      uniforms: { before: pressure.now, pressure: coarser.pressure.now },
    });
    smooth(AFTER, false);
  }
}
