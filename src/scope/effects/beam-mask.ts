import type { ScopeSettings } from '../options';
import type { Raster } from '../raster';
import type { Samples } from '../samples';
import type { Gpu } from '../tube/gpu';
import { TICKS } from './effect';

/** Cells across the canvas's shorter side, whatever its size in pixels. */
const SIDE = 288;
/** Each side is a multiple of this, so that the fire's grids can be halved again and again. */
const BLOCK = 96;
const MOST_CELLS = 4 * SIDE;
/** The mask's shortest time constant, in seconds, so that a slow cycle does not flicker. */
const LEAST_LIFE = 0.07;
const FULL = 0xff;

/** Where the beam has lately been, from 0 to 1, on a grid that covers the canvas. It does not depend on the beam's speed. */
export class BeamMask {
  readonly width: number;
  readonly height: number;
  readonly texture: WebGLTexture;
  /** The share of the grid that the canvas shows, about the middle. */
  readonly shown: readonly number[];
  private readonly cells: Uint8Array;
  private readonly cellsPerUnit: number;
  private x = NaN;
  private y = NaN;

  constructor(
    private readonly gpu: Gpu,
    { width, height, pixelsPerUnit }: Raster,
  ) {
    const scale = Math.min(SIDE / Math.min(width, height), MOST_CELLS / Math.max(width, height));
    const [across, up] = [width, height].map((pixels) => BLOCK * Math.ceil((pixels * scale) / BLOCK - 1e-6));
    [this.width, this.height] = [across!, up!];
    this.shown = [(width * scale) / this.width, (height * scale) / this.height];
    this.cellsPerUnit = pixelsPerUnit * scale;
    this.cells = new Uint8Array(this.width * this.height);
    this.texture = gpu.texture(this.width, this.height, gpu.gl.R8, gpu.gl.LINEAR);
  }

  follow({ x, y, brightness }: Samples, { z }: ScopeSettings): void {
    for (let i = 0; i < x.length; i++) {
      const toX = x[i]! * this.cellsPerUnit + (this.width - 1) / 2;
      const toY = y[i]! * this.cellsPerUnit + (this.height - 1) / 2;
      const level = FULL * Math.min(1 + z * ((brightness?.[i] ?? 1) - 1), 1);
      const steps = Math.min(Math.ceil(1.5 * Math.hypot(toX - this.x, toY - this.y) + 1e-6), 2 * MOST_CELLS);
      for (let step = 1; step <= steps && level > 0; step++)
        this.plot(this.x + ((toX - this.x) * step) / steps, this.y + ((toY - this.y) * step) / steps, level);
      this.x = toX;
      this.y = toY;
    }
  }

  /** Uploads the mask to its texture, and fades it by one tick. */
  step({ persistence }: ScopeSettings): void {
    const { gl } = this.gpu;
    const { cells, width, height } = this;
    gl.bindTexture(gl.TEXTURE_2D, this.texture);
    gl.texSubImage2D(gl.TEXTURE_2D, 0, 0, 0, width, height, gl.RED, gl.UNSIGNED_BYTE, cells);
    const kept = Math.exp(-1 / (TICKS * Math.max(persistence, LEAST_LIFE)));
    for (let i = 0; i < cells.length; i++) cells[i]! *= kept;
  }

  dispose(): void {
    this.gpu.gl.deleteTexture(this.texture);
  }

  private plot(x: number, y: number, level: number): void {
    const { cells, width, height } = this;
    if (!(x >= 0 && y >= 0 && x < width - 1 && y < height - 1)) return;
    for (let row = Math.floor(y); row <= y + 1; row++) {
      for (let column = Math.floor(x); column <= x + 1; column++) {
        const cover = level * Math.min(1.5 * (1 - Math.abs(x - column)) * (1 - Math.abs(y - row)), 1);
        if (cover > cells[row * width + column]!) cells[row * width + column] = cover;
      }
    }
  }
}
