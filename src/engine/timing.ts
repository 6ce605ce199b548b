// Seconds. After an edit, or a control coming to rest, all of these have run their course within 0.5 s.
import { BLOCK } from '../wasm/layout';

/** From one version of a patch to the next. */
export const FADE = 0.02;

/** For a control to reach a new value. It outlasts the gap between two pointer events, so a drag is one motion. */
export const GLIDE = 0.03;

/** For an oscillator to reach its fresh-start phase. Half a cycle in this time is a bend of under 2 Hz. */
export const EASE = 0.28;

/** For the output stage to see how large a figure is. */
export const MEASURE = 0.1;

/** For the fit gain to rise to what was measured after a change. */
export const REFIT = 0.05;

export const blocksIn = (seconds: number, sampleRate: number): number =>
  Math.ceil((seconds * sampleRate) / BLOCK);

/** The curve of a fade: from 0 to 1, with no corner at either end. */
export const smooth = (progress: number): number =>
  progress <= 0 ? 0 : progress >= 1 ? 1 : progress ** 2 * (3 - 2 * progress);
