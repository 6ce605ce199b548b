import type { Page } from '@playwright/test';

/** What the page has asked of WebGL. */
interface GpuWork {
  draws: number;
  quads: number;
  /** The distinct channel counts of the targets that it made. */
  channels: number[];
}

declare global {
  var gpuWork: GpuWork;
}

/** Runs in the page, and counts the work of all its contexts. */
export function installMeter(): void {
  const gl = WebGL2RenderingContext.prototype;
  const { drawArrays, drawElements, texStorage2D, framebufferTexture2D } = gl;
  let format = 0;
  globalThis.gpuWork = { draws: 0, quads: 0, channels: [] };
  gl.drawArrays = function (...call) {
    gpuWork.draws++;
    drawArrays.apply(this, call);
  };
  gl.drawElements = function (...call) {
    gpuWork.draws++;
    gpuWork.quads += call[1] / 6;
    drawElements.apply(this, call);
  };
  gl.texStorage2D = function (...call) {
    format = call[2];
    texStorage2D.apply(this, call);
  };
  gl.framebufferTexture2D = function (...call) {
    const channels = format === gl.R32F || format === gl.R16F ? 1 : 4;
    gpuWork.channels = [...new Set([...gpuWork.channels, channels])];
    framebufferTexture2D.apply(this, call);
  };
}

/** The work since the last reading. */
export const readMeter = (page: Page): Promise<GpuWork> =>
  page.evaluate(() => {
    const work = gpuWork;
    globalThis.gpuWork = { draws: 0, quads: 0, channels: [] };
    return work;
  });
