import type { Samples } from '../samples';
import { VIEW_DEFAULTS, type ViewSettings } from './options';
import { Sweep } from './sweep';

/** Where the beam goes during one feed. It has a rate of its own, and is empty while no time passes. */
export interface Path {
  readonly samples: Samples;
  readonly sampleRate: number;
  /** Its points are corners, not samples of a signal, so no sinc should join them. */
  readonly straight: boolean;
  /** It does not go on from the path before. */
  readonly detached: boolean;
}

/** The scales of the picture. */
export type Reading = Pick<ViewSettings, 'view'>;

/** Turns samples into the beam's path. */
export class Viewer {
  /** A new object only when something in it has changed. */
  reading: Reading = VIEW_DEFAULTS;
  private readonly sweep = new Sweep();
  private level = NaN;

  follow(samples: Samples, sampleRate: number, { view }: ViewSettings): Path {
    const detached = view !== this.reading.view;
    if (detached) this.reading = { view };
    if (view === 'xy') return { samples, sampleRate, straight: false, detached };
    const y = Float64Array.from(samples.x, (left, n) => (left + samples.y[n]!) / 2);
    const x = y.map((level) => {
      const lit = this.sweep.advance(this.level, level, 1 / sampleRate);
      this.level = level;
      return lit ? this.sweep.x : NaN;
    });
    return { samples: { ...samples, x, y }, sampleRate, straight: false, detached };
  }
}
