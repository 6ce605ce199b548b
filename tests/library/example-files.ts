import { TAU, wavOf } from '../play';

/** The files that the records' examples and the manual name. */
export const EXAMPLE_FILES = {
  'song.wav': wavOf(
    22_050,
    2205,
    (t) => 0.7 * Math.sin(TAU * 100 * t),
    (t) => 0.5 * Math.sin(TAU * 150 * t),
  ),
};
