import type { Settings } from '../options';
import type { Samples } from '../samples';
import { Amplifier } from './amplifier';
import { Hold } from './hold';
import { VIEW_DEFAULTS, type ViewSettings } from './options';
import { isPlain, place } from './placement';
import { RadialView } from './radial';
import { PATH_RATE, type Points, Refresh } from './refresh';
import { SpectrumView } from './spectrum';
import { TimeView } from './time';

/** Where the beam goes during one feed. It has a rate of its own, and is empty while no time passes. */
export interface Path {
  readonly samples: Samples;
  readonly sampleRate: number;
  /** Its points are corners, not samples of a signal, so no sinc should join them. */
  readonly straight: boolean;
  /** It does not go on from the path before. */
  readonly detached: boolean;
}

/** What it takes to lay things over the picture. `gain`, `timebase` and `freeze` are those in effect. */
export interface Reading extends ViewSettings {
  /** The time view shows X above Y, each at half size. */
  readonly split: boolean;
  readonly curvature: number;
  readonly graticule: number;
}

/** That of a scope that has not been fed. */
export const FIRST_READING: Reading = { ...VIEW_DEFAULTS, split: false, curvature: 0, graticule: 1 };

const REFRESHED = { time: TimeView, spectrum: SpectrumView, radial: RadialView };

/** Turns samples into the beam's path. */
export class Viewer {
  /** A new object only when something in it has changed. */
  reading = FIRST_READING;
  private readonly amplifier = new Amplifier();
  private hold = new Hold();
  private refresh: Refresh | undefined;

  follow(fed: Samples, sampleRate: number, settings: Settings): Path {
    const { view, gain, autogain, swap, invert, offsetX, offsetY } = settings;
    const glass = { curvature: settings.curvature, graticule: Number(settings.graticule) };
    const before = this.reading;
    if (view !== before.view) [this.hold, this.refresh] = [new Hold(), undefined];
    const admitted = this.hold.admit(fed, sampleRate, settings.freeze);
    const freeze = this.hold.holding;
    if (freeze && admitted === 0) {
      this.read({ ...before, ...glass, freeze });
      return { samples: { x: [], y: [] }, sampleRate, straight: false, detached: false };
    }

    let samples = freeze ? firstOf(fed, admitted) : fed;
    const plain = view === 'xy' && gain === 1 && !autogain && isPlain(settings);
    if (!plain) samples = this.plot(samples, sampleRate, settings);
    const { timebase = 0, split = false } = this.refresh?.view ?? {};
    const placement = { swap, invert, offsetX, offsetY };
    this.read({
      view,
      gain: plain ? 1 : this.amplifier.gain,
      autogain,
      timebase,
      split,
      freeze,
      ...placement,
      ...glass,
    });
    const straight = this.refresh !== undefined;
    const detached =
      before.freeze || view !== before.view || swap !== before.swap || invert !== before.invert;
    return { samples, sampleRate: straight ? PATH_RATE : sampleRate, straight, detached };
  }

  private plot(samples: Samples, sampleRate: number, settings: Settings): Points {
    const { view } = settings;
    let points: Points = { ...samples, ...this.amplifier.amplify(samples, sampleRate, settings) };
    if (view === 'goniometer') toSideAndMid(points);
    else if (view !== 'xy') {
      if (this.refresh?.sampleRate !== sampleRate) this.refresh = new Refresh(REFRESHED[view], sampleRate);
      points = this.refresh.follow(points, settings);
    }
    place(points.x, points.y, settings);
    return points;
  }

  private read(reading: Reading): void {
    const names = Object.keys(reading) as (keyof Reading)[];
    if (names.some((name) => reading[name] !== this.reading[name])) this.reading = reading;
  }
}

/** Mono stands upright, and the left channel alone leans to the left. Halving keeps full scale on the screen. */
function toSideAndMid({ x, y }: Points): void {
  x.forEach((left, n) => {
    x[n] = (y[n]! - left) / 2;
    y[n] = (y[n]! + left) / 2;
  });
}

function firstOf({ x, y, brightness, r, g, b }: Samples, count: number): Samples {
  const cut = (lane: ArrayLike<number>): number[] => Array.from({ length: count }, (_, n) => lane[n]!);
  const colour = r && g && b && { r: cut(r), g: cut(g), b: cut(b) };
  return { x: cut(x), y: cut(y), ...(brightness && { brightness: cut(brightness) }), ...colour };
}
