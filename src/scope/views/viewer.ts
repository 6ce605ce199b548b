import type { ScopeSettings } from '../options';
import type { Samples } from '../samples';
import { VIEW_DEFAULTS, type ViewSettings } from './options';
import { isPlain, place } from './placement';
import { RadialView } from './radial';
import { SpectrumView } from './spectrum';
import { TimeView } from './time';
import { PATH_RATE, type Points, VectorDisplay } from './vector-display';

/** Where the beam goes during one feed. It has a rate of its own, and is empty while no time passes. */
export interface BeamPath {
  readonly samples: Samples;
  readonly sampleRate: number;
  /** Its points are corners, not samples of a signal, so no sinc should join them. */
  readonly straight: boolean;
  /** True if the path does not continue from the one before. */
  readonly detached: boolean;
}

/** The scales that an overlay needs to line up with the picture. `gain`, `timebase` and `freeze` are the values in effect. */
export interface ScopeScales extends ViewSettings {
  /** The time view shows X above Y, each at half size. */
  readonly split: boolean;
  readonly curvature: number;
  readonly graticule: number;
}

/** The reading of a scope that has not been fed. */
export const FIRST_READING: ScopeScales = { ...VIEW_DEFAULTS, split: false, curvature: 0, graticule: 1 };

const VECTOR_VIEWS = { time: TimeView, spectrum: SpectrumView, radial: RadialView };

/** Turns samples into the beam's path. */
export class Viewer {
  /** A new object only when something in it has changed. */
  reading = FIRST_READING;
  private readonly amplifier = new Amplifier();
  private freezer = new Freezer();
  private display: VectorDisplay | undefined;

  follow(fed: Samples, sampleRate: number, settings: ScopeSettings): BeamPath {
    const { view, gain, autogain, swap, invert, offsetX, offsetY } = settings;
    const glass = { curvature: settings.curvature, graticule: Number(settings.graticule) };
    const before = this.reading;
    if (view !== before.view) [this.freezer, this.display] = [new Freezer(), undefined];
    const admitted = this.freezer.admit(fed, sampleRate, settings.freeze);
    const freeze = this.freezer.holding;
    if (freeze && admitted === 0) {
      this.read({ ...before, ...glass, freeze });
      return { samples: { x: [], y: [] }, sampleRate, straight: false, detached: false };
    }

    let samples = freeze ? firstOf(fed, admitted) : fed;
    const plain = view === 'xy' && gain === 1 && !autogain && isPlain(settings);
    if (!plain) samples = this.plot(samples, sampleRate, settings);
    const { timebase = 0, split = false } = this.display?.view ?? {};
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
    const straight = this.display !== undefined;
    const detached =
      before.freeze || view !== before.view || swap !== before.swap || invert !== before.invert;
    return { samples, sampleRate: straight ? PATH_RATE : sampleRate, straight, detached };
  }

  private plot(samples: Samples, sampleRate: number, settings: ScopeSettings): Points {
    const { view } = settings;
    let points: Points = { ...samples, ...this.amplifier.amplify(samples, sampleRate, settings) };
    if (view === 'goniometer') toSideAndMid(points);
    else if (view !== 'xy') {
      if (this.display?.sampleRate !== sampleRate)
        this.display = new VectorDisplay(VECTOR_VIEWS[view], sampleRate);
      points = this.display.follow(points, settings);
    }
    place(points.x, points.y, settings);
    return points;
  }

  private read(reading: ScopeScales): void {
    const names = Object.keys(reading) as (keyof ScopeScales)[];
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
  const cut = (channel: ArrayLike<number>): number[] => Array.from({ length: count }, (_, n) => channel[n]!);
  const colour = r && g && b && { r: cut(r), g: cut(g), b: cut(b) };
  return { x: cut(x), y: cut(y), ...(brightness && { brightness: cut(brightness) }), ...colour };
}

/** Automatic gain brings the peak to TARGET, and amplifies by at most 40 dB. */
const TARGET = 0.9;
const MOST_GAIN = 100;
/** In seconds. A peak is held for one to two times this, so that a steady or slow figure does not swell and shrink. */
const HOLD = 1;
/** The time constant with which the gain then rises, in seconds. */
const RELEASE = 0.4;

/** One gain for both channels, so that figures keep their shape. */
export class Amplifier {
  /** The gain at the last sample. */
  gain = 1;
  private x = new Float64Array(0);
  private y = new Float64Array(0);
  private level = 0;
  private peak = 0;
  private earlierPeak = 0;
  private held = 0;

  /** The arrays are valid until the next call, and the caller may write to them. */
  amplify(
    samples: Samples,
    sampleRate: number,
    settings: ViewSettings,
  ): { x: Float64Array; y: Float64Array } {
    const count = samples.x.length;
    if (count > this.x.length) [this.x, this.y] = [new Float64Array(count), new Float64Array(count)];
    const { gain, autogain } = settings;
    const fall = Math.exp(-1 / (RELEASE * sampleRate));
    if (!autogain) this.gain = gain;
    for (let n = 0; n < count; n++) {
      const x = samples.x[n]!;
      const y = samples.y[n]!;
      if (autogain) {
        const size = Math.max(Math.abs(x), Math.abs(y));
        if (size > this.peak && size < Infinity) this.peak = size;
        this.level = Math.max(this.peak, this.earlierPeak, this.level * fall, TARGET / MOST_GAIN);
        this.gain = (gain * TARGET) / this.level;
        if (++this.held >= HOLD * sampleRate) [this.earlierPeak, this.peak, this.held] = [this.peak, 0, 0];
      }
      this.x[n] = x * this.gain;
      this.y[n] = y * this.gain;
    }
    return { x: this.x.subarray(0, count), y: this.y.subarray(0, count) };
  }
}

/** Seconds of signal after which any view has a picture worth keeping. */
const SETTLING = 0.5;
/** One sample in this many is looked at. A prime keeps out of step with the signal. */
const STRIDE = 1021;
/** The screen counts as blank once this many inspected samples in a row have the beam switched off. */
const BLANK = 8;

/** Carries out the `freeze` option. It waits until there is a picture, or a patch that opens frozen would show nothing. */
export class Freezer {
  holding = false;
  private age = 0;
  private dark = 0;
  private next = 0;

  /** Returns how many of the samples should be drawn before the picture freezes. */
  admit({ x, y, brightness }: Samples, sampleRate: number, freeze: boolean): number {
    this.holding = freeze && this.age >= SETTLING;
    if (this.holding) return 0;
    for (let n = this.next; ; n += STRIDE) {
      if (n >= x.length) {
        this.next = n - x.length;
        return x.length;
      }
      this.dark = brightness?.[n] === 0 && x[n] === 0 && y[n] === 0 ? this.dark + 1 : 0;
      if (this.dark === 0) this.age += STRIDE / sampleRate;
      else if (this.dark >= BLANK) this.age = 0;
      this.holding = freeze && this.age >= SETTLING;
      if (this.holding) return n;
    }
  }
}
