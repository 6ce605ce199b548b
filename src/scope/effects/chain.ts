import type { ScopeSettings } from '../options';
import type { Raster } from '../raster';
import type { Samples } from '../samples';
import type { Tube } from '../tube/tube';
import { type Effect, type EffectClass, type Moment, ResizableTarget, TICKS } from './effect';

interface EffectLoader {
  readonly wanted: (settings: ScopeSettings) => boolean;
  readonly load: () => Promise<{ default: EffectClass }>;
  /** How many ticks the effect keeps running after it is turned off, so that a fire can die down. */
  readonly lingers?: number;
}

/** From the back of the picture to the front. */
const LOADERS: readonly EffectLoader[] = [
  {
    wanted: ({ backdrop, sky }) => backdrop !== 'none' && Math.max(...sky) > 0,
    load: () => import('./voxels/backdrop'),
  },
  { wanted: ({ fire }) => fire > 0, load: () => import('./fire/fire'), lingers: 2 * TICKS },
  { wanted: ({ water }) => water > 0, load: () => import('./water'), lingers: TICKS / 2 },
  { wanted: ({ edges }) => edges > 0, load: () => import('./edges') },
  { wanted: ({ tear }) => tear > 0, load: () => import('./tear') },
];

/** The most steps in one frame of a live display. A slower display runs its effects slowly, instead of falling further behind. */
const MOST_STEPS = 3;
/** A sum of sample times may fall short of a tick by this share of one, through rounding. */
const ROUNDING = 1e-5;
/** Effects restart when the canvas's aspect ratio changes by this share. */
const RESHAPED = 0.02;
/** The share of the trace that is gone at a `water` of 1. */
const DISSOLVED = 0.97;

const loading = new Map<EffectLoader, Promise<void>>();
const classes = new Map<EffectLoader, EffectClass>();

const missing = (settings: ScopeSettings): EffectLoader[] =>
  LOADERS.filter((loader) => loader.wanted(settings) && !classes.has(loader));

/** The effects of one tube. It loads each when it is first wanted, and steps them on the ticks of the sample clock. */
export class EffectChain {
  private readonly running = new Map<EffectLoader, { effect: Effect; until: number }>();
  private readonly pictures: readonly ResizableTarget[];
  private shape = NaN;
  private steps = 0;

  constructor(private readonly tube: Tube) {
    this.pictures = [new ResizableTarget(tube.gpu, 'show'), new ResizableTarget(tube.gpu, 'show')];
  }

  get idle(): boolean {
    return this.running.size === 0;
  }

  /** Whether every effect that the settings turn on has loaded. */
  hasLoaded(settings: ScopeSettings): boolean {
    return missing(settings).length === 0;
  }

  /** Loads the effects that the settings turn on. Resolves to whether any of them was not loaded yet. */
  static async load(settings: ScopeSettings): Promise<boolean> {
    const wanted = missing(settings);
    for (const loader of wanted.filter((each) => !loading.has(each)))
      loading.set(
        loader,
        loader.load().then((module) => void classes.set(loader, module.default)),
      );
    await Promise.all(wanted.map((loader) => loading.get(loader)!));
    return wanted.length > 0;
  }

  /** Passes the samples to `beam` in pieces that end on ticks, and passes the path that it returns to the effects. */
  feed(
    samples: Samples,
    rate: number,
    seconds: number,
    still: Omit<Moment, 'tick'>,
    beam: (piece: Samples) => Samples,
  ): void {
    for (let from = 0; from < samples.x.length;) {
      const tick = tickAt(seconds + from / rate);
      const due = Math.max(from + 1, Math.ceil(((tick + 1 - ROUNDING) / TICKS - seconds) * rate));
      const effects = this.updateRunning(still.settings, still.raster, tick);
      const path = beam(pieceOf(samples, from, due));
      from = due;
      if (still.settings.freeze) continue;
      for (const effect of effects) effect.follow?.(path, still.settings);
      if (due > samples.x.length || (still.frameTime !== undefined && ++this.steps > MOST_STEPS)) continue;
      for (const effect of effects) effect.step?.({ ...still, tick: tick + 1 });
    }
  }

  show(seconds: number, still: Omit<Moment, 'tick'>): void {
    const { settings, raster } = still;
    const moment = { ...still, tick: tickAt(seconds) };
    const effects = this.updateRunning(settings, raster, moment.tick);
    const scenery = effects.reduce<Parameters<Tube['show']>[1]>(
      (under, effect) => effect.behind?.(moment, under) ?? under,
      undefined,
    );
    const filters = effects.filter((effect) => effect.over !== undefined);
    const picture = (i: number): ReturnType<ResizableTarget['sized']> =>
      this.pictures[i % 2]!.sized(raster.width, raster.height);
    const canvas = { framebuffer: null, ...raster };
    const intensity = settings.intensity * (1 - DISSOLVED * settings.water);
    this.tube.show({ ...settings, intensity }, scenery, filters.length > 0 ? picture(0) : canvas);
    filters.forEach((effect, i) =>
      effect.over!(moment, picture(i), i === filters.length - 1 ? canvas : picture(i + 1)),
    );
    if (filters.length === 0) for (const target of this.pictures) target.dispose();
    this.steps = 0;
  }

  dispose(): void {
    for (const { effect } of this.running.values()) effect.dispose?.();
    for (const target of this.pictures) target.dispose();
    this.running.clear();
  }

  /** Starts the effects that are wanted and loaded, disposes of those that have ended, and returns those that are running. */
  private updateRunning(settings: ScopeSettings, raster: Raster, tick: number): Effect[] {
    const shape = raster.width / raster.height;
    if (!(Math.abs(shape / this.shape - 1) < RESHAPED)) {
      this.dispose();
      this.shape = shape;
    }
    return LOADERS.flatMap((loader) => {
      const [Class, run] = [classes.get(loader), this.running.get(loader)];
      if (Class && loader.wanted(settings)) {
        const effect = run?.effect ?? new Class(this.tube.gpu, raster);
        this.running.set(loader, { effect, until: tick + (loader.lingers ?? 0) });
        return effect;
      }
      if (run && tick < run.until) return run.effect;
      run?.effect.dispose?.();
      this.running.delete(loader);
      return [];
    });
  }
}

const tickAt = (seconds: number): number => Math.floor(seconds * TICKS + ROUNDING);

function pieceOf(samples: Samples, from: number, to: number): Samples {
  const cut = (channel: ArrayLike<number> | undefined): number[] | undefined =>
    channel && (Array.prototype.slice.call(channel, from, to) as number[]);
  const { x, y, brightness, r, g, b } = samples;
  return { x: cut(x), y: cut(y), brightness: cut(brightness), r: cut(r), g: cut(g), b: cut(b) } as Samples;
}
