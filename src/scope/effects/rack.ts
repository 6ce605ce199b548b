import type { Settings } from '../options';
import type { Raster } from '../raster';
import type { Samples } from '../samples';
import type { Tube } from '../tube/tube';
import { type Effect, type EffectClass, type Moment, Sheet, TICKS } from './effect';

interface Slot {
  readonly wanted: (settings: Settings) => boolean;
  readonly load: () => Promise<{ default: EffectClass }>;
  /** Ticks that it goes on for once it is turned off, as a fire dies down. */
  readonly lingers?: number;
}

/** From the back of the picture to the front. */
const SLOTS: readonly Slot[] = [
  {
    wanted: ({ backdrop, sky }) => backdrop !== 'none' && Math.max(...sky) > 0,
    load: () => import('./voxels/backdrop'),
  },
  { wanted: ({ fire }) => fire > 0, load: () => import('./fire/fire'), lingers: 2 * TICKS },
  { wanted: ({ water }) => water > 0, load: () => import('./water'), lingers: TICKS / 2 },
  { wanted: ({ edges }) => edges > 0, load: () => import('./edges') },
  { wanted: ({ tear }) => tear > 0, load: () => import('./tear') },
];

/** Steps in one frame of a live display. One that is slower runs its fire slowly, and does not fall further behind. */
const MOST_STEPS = 3;
/** Of a tick. A sum of sample times may fall this far short of one. */
const ROUNDING = 1e-5;
/** Effects begin afresh when the canvas's shape changes by this share. */
const RESHAPED = 0.02;
/** The share of the trace that is gone at a `water` of 1. */
const DISSOLVED = 0.97;

const loading = new Map<Slot, Promise<void>>();
const classes = new Map<Slot, EffectClass>();

const missing = (settings: Settings): Slot[] =>
  SLOTS.filter((slot) => slot.wanted(settings) && !classes.has(slot));

/** The effects of one tube. It loads each when it is first wanted, and steps them on the ticks of the sample clock. */
export class Rack {
  private readonly running = new Map<Slot, { effect: Effect; until: number }>();
  private readonly pictures: readonly Sheet[];
  private shape = NaN;
  private steps = 0;

  constructor(private readonly tube: Tube) {
    this.pictures = [new Sheet(tube.gpu, 'show'), new Sheet(tube.gpu, 'show')];
  }

  get idle(): boolean {
    return this.running.size === 0;
  }

  /** Whether every effect that the settings turn on has loaded. */
  serves(settings: Settings): boolean {
    return missing(settings).length === 0;
  }

  /** Gives whether any had to be waited for. */
  static async load(settings: Settings): Promise<boolean> {
    const wanted = missing(settings);
    for (const slot of wanted.filter((each) => !loading.has(each)))
      loading.set(
        slot,
        slot.load().then((module) => void classes.set(slot, module.default)),
      );
    await Promise.all(wanted.map((slot) => loading.get(slot)!));
    return wanted.length > 0;
  }

  /** Hands `beam` the samples in pieces that end on ticks, and gives the effects the path that it returns. */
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
      const effects = this.muster(still.settings, still.raster, tick);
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
    const effects = this.muster(settings, raster, moment.tick);
    const scenery = effects.reduce<Parameters<Tube['show']>[1]>(
      (under, effect) => effect.behind?.(moment, under) ?? under,
      undefined,
    );
    const filters = effects.filter((effect) => effect.over !== undefined);
    const picture = (i: number): ReturnType<Sheet['sized']> =>
      this.pictures[i % 2]!.sized(raster.width, raster.height);
    const canvas = { framebuffer: null, ...raster };
    const intensity = settings.intensity * (1 - DISSOLVED * settings.water);
    this.tube.show({ ...settings, intensity }, scenery, filters.length > 0 ? picture(0) : canvas);
    filters.forEach((effect, i) =>
      effect.over!(moment, picture(i), i === filters.length - 1 ? canvas : picture(i + 1)),
    );
    if (filters.length === 0) for (const sheet of this.pictures) sheet.dispose();
    this.steps = 0;
  }

  dispose(): void {
    for (const { effect } of this.running.values()) effect.dispose?.();
    for (const sheet of this.pictures) sheet.dispose();
    this.running.clear();
  }

  /** Starts those that are wanted and loaded, ends those that are over, and gives what is left. */
  private muster(settings: Settings, raster: Raster, tick: number): Effect[] {
    const shape = raster.width / raster.height;
    if (!(Math.abs(shape / this.shape - 1) < RESHAPED)) {
      this.dispose();
      this.shape = shape;
    }
    return SLOTS.flatMap((slot) => {
      const [Class, run] = [classes.get(slot), this.running.get(slot)];
      if (Class && slot.wanted(settings)) {
        const effect = run?.effect ?? new Class(this.tube.gpu, raster);
        this.running.set(slot, { effect, until: tick + (slot.lingers ?? 0) });
        return effect;
      }
      if (run && tick < run.until) return run.effect;
      run?.effect.dispose?.();
      this.running.delete(slot);
      return [];
    });
  }
}

const tickAt = (seconds: number): number => Math.floor(seconds * TICKS + ROUNDING);

function pieceOf(samples: Samples, from: number, to: number): Samples {
  const cut = (lane: ArrayLike<number> | undefined): number[] | undefined =>
    lane && (Array.prototype.slice.call(lane, from, to) as number[]);
  const { x, y, brightness, r, g, b } = samples;
  return { x: cut(x), y: cut(y), brightness: cut(brightness), r: cut(r), g: cut(g), b: cut(b) } as Samples;
}
