import { sharedResources, type SharedResources } from '../../playback/shared-resources';
import type { Scope } from '../../scope';

/** Device pixels to a CSS pixel, and along a side. More would only cost time. */
const MAX_DENSITY = 2;
const MAX_SIDE = 1200;
/** The share of the page's time that all its figures together may take. The rest is for the site that embeds them. */
const SHARE = 0.7;

/** What a canvas view shows. It is asked for a frame only while it is moving, or when the canvas is resized. */
export interface Animated {
  readonly moving: boolean;
  frame(time: number, scope: Scope): void;
}

/** Shows a figure on a plain square canvas, by drawing it on the shared one and copying it from there. */
export class CanvasView {
  private readonly lifetime = new AbortController();
  private readonly resizes = new ResizeObserver(
    (entries) => (this.width = entries.at(-1)!.contentRect.width),
  );
  private width: number;
  private tube: { readonly shared: SharedResources; readonly scope: Scope } | undefined;
  /** The resources whose count of moving figures includes this one. */
  private countedIn: SharedResources | undefined;
  private restUntil = 0;
  private request = requestAnimationFrame((time) => this.frame(time));

  /** `onFault` is called, and the drawing ends, if the browser has no WebGL2. */
  constructor(
    private readonly canvas: HTMLCanvasElement,
    private readonly figure: Animated,
    private readonly onFault: () => void,
  ) {
    this.width = canvas.clientWidth;
    this.resizes.observe(canvas);
    addEventListener('pagehide', ({ persisted }) => persisted || this.close(), {
      signal: this.lifetime.signal,
    });
  }

  /** Frees what is on the GPU. The last picture stays. */
  close(): void {
    cancelAnimationFrame(this.request);
    this.lifetime.abort();
    this.resizes.disconnect();
    this.countIn(undefined);
    this.tube?.scope.dispose();
    this.tube = undefined;
  }

  private frame(time: number): void {
    this.request = requestAnimationFrame((next) => this.frame(next));
    const { canvas, figure } = this;
    const shared = sharedResources();
    const side = Math.min(Math.round(this.width * Math.min(devicePixelRatio, MAX_DENSITY)), MAX_SIDE);
    this.countIn(figure.moving ? shared : undefined);
    const resized = this.tube !== undefined && canvas.width !== side;
    if (side === 0 || time < this.restUntil || !(figure.moving || resized)) return;

    for (const each of [shared.canvas, canvas])
      if (each.width !== side || each.height !== side) each.width = each.height = side;
    const fresh = this.tube?.shared !== shared;
    const scope = this.scopeIn(shared);
    if (!scope) return;
    const began = performance.now();
    figure.frame(time, scope);
    // A scope that had nothing new to paint has left another's picture there.
    if (!scope.still) canvas.getContext('2d', { alpha: false })!.drawImage(shared.canvas, 0, 0);
    // The first frame compiles shaders, so its time is no guide to the next.
    if (!fresh && shared.moving > 1)
      this.restUntil = time + ((performance.now() - began) * shared.moving) / SHARE;
  }

  private scopeIn(shared: SharedResources): Scope | undefined {
    try {
      if (this.tube?.shared !== shared) this.tube = { shared, scope: shared.createScope() };
      return this.tube.scope;
    } catch {
      this.close();
      this.onFault();
      return undefined;
    }
  }

  private countIn(shared: SharedResources | undefined): void {
    if (this.countedIn) this.countedIn.moving--;
    if (shared) shared.moving++;
    this.countedIn = shared;
  }
}
