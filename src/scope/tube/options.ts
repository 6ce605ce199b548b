import { MULTIPLIER, number, oneOf, type Rule, SHARE, SWITCH } from '../rules';
import { type PhosphorName, TINTS } from './tints';

/** Options for the light and the glass. They act on the next `draw()`, so they also change a picture that is still. */
export interface TubeOptions {
  /** The beam's strength: 0 or more. More of it burns the trace toward white. Default 1. */
  intensity?: number;
  /** Multiplies the halo and the wide glow: 0 or more, useful up to 2. Default 0.5. */
  glow?: number;
  /** Brightens trace, glass and graticule alike, in stops: −8 to 8. Default 0. */
  exposure?: number;
  /** Turns every colour round the colour wheel, in radians, from red toward green. Default 0. */
  hue?: number;
  /** 'auto' is P31 that also shows the samples' colours, and 'RGB' is white that does. Default 'auto'. */
  phosphor?: PhosphorName;
  /** How far the glass bulges: 0 to 1. Default 0. */
  curvature?: number;
  /** How far the corners darken: 0 to 1. Default 0.3. */
  vignette?: number;
  /** The depth of a television's lines: 0 to 1. Default 0. */
  scanlines?: number;
  /** The room's light on the glass: 0 to 1. Default 0.3. */
  reflection?: number;
  /** The brightness of the 10 × 10 grid: 0 or more, useful up to 8. True is 1 and false is 0. Default 1. */
  graticule?: boolean | number;
}

export type TubeSettings = Readonly<Required<TubeOptions>>;

export const TUBE_DEFAULTS = {
  intensity: 1,
  glow: 0.5,
  exposure: 0,
  hue: 0,
  phosphor: 'auto',
  curvature: 0,
  vignette: 0.3,
  scanlines: 0,
  reflection: 0.3,
  graticule: 1,
} as const satisfies TubeSettings;

export const PHOSPHORS = Object.keys(TINTS) as readonly PhosphorName[];

export const TUBE_RULES: Record<keyof TubeOptions, Rule> = {
  intensity: MULTIPLIER,
  glow: MULTIPLIER,
  exposure: number('of stops from -8 to 8', (value) => Math.abs(value) <= 8),
  hue: number('of radians', () => true),
  phosphor: oneOf(PHOSPHORS),
  curvature: SHARE,
  vignette: SHARE,
  scanlines: SHARE,
  reflection: SHARE,
  graticule: {
    wanted: `true, false or ${MULTIPLIER.wanted}`,
    accepts: (value) => SWITCH.accepts(value) || MULTIPLIER.accepts(value),
  },
};
