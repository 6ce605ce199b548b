/** Each unit, as a conversion to hertz, seconds or radians. */
export const UNITS: ReadonlyMap<string, (amount: number) => number> = new Map([
  ['Hz', (amount: number) => amount],
  ['kHz', (amount) => amount * 1000],
  ['s', (amount) => amount],
  ['ms', (amount) => amount / 1000],
  ['deg', (amount) => (amount / 180) * Math.PI],
  ['°', (amount) => (amount / 180) * Math.PI],
  ['turn', (amount) => amount * 2 * Math.PI],
  ['turns', (amount) => amount * 2 * Math.PI],
  ['pi', (amount) => amount * Math.PI],
  ['π', (amount) => amount * Math.PI],
  ['dB', (amount) => 10 ** (amount / 20)],
]);

const SEMITONES: Readonly<Record<string, number>> = { C: 0, D: 2, E: 4, F: 5, G: 7, A: 9, B: 11 };

/** The frequency of a name such as `A4`, `C#3` or `Eb2`, in equal temperament. */
export function noteFrequency(name: string): number | undefined {
  const [, letter, accidental, octave] = /^([A-G])([#b]?)(\d)$/.exec(name) ?? [];
  if (letter === undefined) return undefined;
  const semitone = SEMITONES[letter]! + (accidental === '#' ? 1 : accidental === 'b' ? -1 : 0);
  return 440 * 2 ** (Number(octave) - 4 + (semitone - 9) / 12);
}
