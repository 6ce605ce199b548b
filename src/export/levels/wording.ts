import type { Levels } from '.';

/** With no sign on a zero. */
const fixed = (value: number, digits: number): string => Number(value.toFixed(digits)).toFixed(digits);

/** Each reading by its name, as the page and the command both give them. */
export const readingsOf = ({
  loudness,
  truePeak,
  peakSeconds,
  dc,
}: Levels): [name: string, value: string][] => [
  ['Loudness', loudness === undefined ? 'none (too short or too quiet)' : `${fixed(loudness, 1)} LUFS`],
  [
    'True peak',
    truePeak === 0 ? 'none' : `${fixed(20 * Math.log10(truePeak), 1)} dBTP at ${fixed(peakSeconds, 3)} s`,
  ],
  ['DC', `${fixed(dc[0]!, 4)} left, ${fixed(dc[1]!, 4)} right`],
];
