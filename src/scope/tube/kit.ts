import { Gpu } from './gpu';
import { Quads } from './quads';

const kits = new WeakMap<WebGL2RenderingContext, Kit>();

/** The shaders and buffers of a context. They are slow to make, so all the scopes on one canvas share them. */
export class Kit {
  readonly gpu: Gpu;
  readonly quads: Quads;
  private borrowers = 0;

  private constructor(gl: WebGL2RenderingContext) {
    this.gpu = new Gpu(gl);
    this.quads = new Quads(this.gpu);
  }

  static borrow(gl: WebGL2RenderingContext): Kit {
    const known = kits.get(gl);
    const kit = known?.quads.alive ? known : new Kit(gl);
    kits.set(gl, kit);
    kit.borrowers++;
    return kit;
  }

  giveBack(): void {
    if (--this.borrowers > 0) return;
    this.quads.dispose();
    this.gpu.dispose();
  }
}
