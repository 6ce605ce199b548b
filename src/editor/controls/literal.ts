import { clean } from '../../syntax/clean';
import { noteFrequency, UNITS } from '../../syntax/units';

/** The unit of `A4`. Its amounts are semitones above C0. */
export const NOTE = 'note';
/** B9, the last note that has a name. */
export const HIGHEST_NOTE = 119;
const A4 = 57;

/** A number as it is written. */
export interface Literal {
  /** In hertz, seconds or radians. */
  readonly value: number;
  /** Empty for a plain number. */
  readonly unit: string;
  readonly written: string;
}

export function readLiteral(written: string): Literal | undefined {
  const { text } = clean(written);
  const frequency = noteFrequency(text);
  if (frequency !== undefined) return { value: frequency, unit: NOTE, written };
  const [, sign, digits, unit = ''] = /^(-?) *(\d*\.?\d+(?:[eE][+-]?\d+)?)(\D*)$/.exec(text) ?? [];
  if (digits === undefined || (unit !== '' && !UNITS.has(unit))) return undefined;
  const value = valueOf(Number(sign! + digits), unit);
  return Number.isFinite(value) ? { value, unit, written } : undefined;
}

export function valueOf(amount: number, unit: string): number {
  return unit === NOTE ? 440 * 2 ** ((amount - A4) / 12) : (UNITS.get(unit)?.(amount) ?? amount);
}

export function amountOf(value: number, unit: string): number {
  if (unit === NOTE) return A4 + 12 * Math.log2(value / 440);
  return unit === 'dB' ? 20 * Math.log10(value) : value / valueOf(1, unit);
}

export const isLogarithmic = (unit: string): boolean => unit === NOTE || unit === 'dB';

/** The minus sign that a number begins with, so that a pasted one is kept. */
export const minusOf = (written: string): string => /^[−–‐‑]/.exec(written)?.[0] ?? '-';

/** `like` is the text that it replaces. */
export function spellAmount(amount: number, decimals: number, unit: string, like: string): string {
  const digits = Math.abs(amount).toFixed(Math.min(Math.max(decimals, 0), 100));
  return (amount < 0 && Number(digits) > 0 ? minusOf(like) : '') + digits + unit;
}

const SHARPS = 'C C# D D# E F F# G G# A A# B'.split(' ');
const FLATS = 'C Db D Eb E F Gb G Ab A Bb B'.split(' ');

/** With a flat if `like` has one. A name that the patch has taken for something else is given in hertz. */
export function spellNote(semitone: number, like: string, taken: ReadonlySet<string>): string {
  const name = `${(/^.[b♭]/.test(like) ? FLATS : SHARPS)[semitone % 12]!}${Math.floor(semitone / 12)}`;
  return taken.has(name) ? `${valueOf(semitone, NOTE).toFixed(2)}Hz` : name;
}
