import { MULTIPLIER, number, oneOf, type Rule, SWITCH } from '../rules';

export const VIEWS = ['xy', 'time', 'spectrum', 'radial', 'goniometer'] as const;

/** Options for what is plotted, and where. They act on the samples that are fed from then on. */
export interface ViewOptions {
  /** Default 'xy'. */
  view?: (typeof VIEWS)[number];
  /** Seconds a division in the time view, or 0 to suit the signal. Default 0. */
  timebase?: number;
  /** Multiplies both channels: 0 or more. Default 1. */
  gain?: number;
  /** Bring the signal's peak to 0.9 before `gain`. Default false. */
  autogain?: boolean;
  /** Exchange the picture's axes. Default false. */
  swap?: boolean;
  /** Reverse an axis of the screen, after `swap`. Default 'none'. */
  invert?: 'none' | 'x' | 'y' | 'both';
  /** Moves the picture to the right, last of all. The graticule's edge is at 1. Default 0. */
  offsetX?: number;
  /** Moves it up. Default 0. */
  offsetY?: number;
  /** Hold the picture, and ignore the samples that are fed. Default false. */
  freeze?: boolean;
}

export type ViewSettings = Readonly<Required<ViewOptions>>;

export const VIEW_DEFAULTS: ViewSettings = {
  view: 'xy',
  timebase: 0,
  gain: 1,
  autogain: false,
  swap: false,
  invert: 'none',
  offsetX: 0,
  offsetY: 0,
  freeze: false,
};

const OFFSET = number('that is finite', () => true);

export const VIEW_RULES: Record<keyof ViewSettings, Rule> = {
  view: oneOf(VIEWS),
  timebase: MULTIPLIER,
  gain: MULTIPLIER,
  autogain: SWITCH,
  swap: SWITCH,
  invert: oneOf(['none', 'x', 'y', 'both']),
  offsetX: OFFSET,
  offsetY: OFFSET,
  freeze: SWITCH,
};
