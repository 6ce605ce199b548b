import { clean } from '../../syntax/clean';

/** What a learner has typed, in the exercise's unit. */
export interface TypedNumber {
  readonly value: number;
  /** Whether it came with no unit. */
  readonly bare: boolean;
}

const DEGREES = 180 / Math.PI;
const NUMBER = String.raw`\d+\.?\d*|\.\d+`;
const QUANTITY = new RegExp(`^([+-]?)(${NUMBER})?\\*?(pi|π)?(?:/(${NUMBER}))?(\\D*)$`);

type Units = readonly (readonly [names: RegExp, size: number])[];

function read(typed: string, units: Units, pi: number): TypedNumber | undefined {
  const text = clean(typed)
    .text.normalize('NFKC')
    .toLowerCase()
    .replace(/\s|^.*=/g, '');
  // A comma is a decimal point, except where it separates thousands, as in 1,200 Hz.
  const pointed = /^[1-9]\d?,\d{3}(\.\d*)?(hz|hertz)?$/.test(text)
    ? text.replace(',', '')
    : text.replace(',', '.');
  const [, sign, digits, half, divisor = '1', unit = ''] = QUANTITY.exec(pointed) ?? [];
  const size = units.find(([names]) => names.test(unit))?.[1];
  if (size === undefined || (digits ?? half) === undefined) return undefined;
  const value = (Number(sign! + (digits ?? '1')) * (half ? pi : size)) / Number(divisor);
  return Number.isFinite(value) ? { value, bare: unit === '' && !half } : undefined;
}

/** Reads hertz from text such as `450`, `450,5 Hz` or `1.2 kHz`. */
export const readFrequency = (typed: string): TypedNumber | undefined =>
  read(
    typed,
    [
      [/^(hz|hertz)?$/, 1],
      [/^khz?$/, 1000],
    ],
    NaN,
  );

/** Reads degrees from text such as `−40°`, `0.7 rad` or `2π/3`. */
export const readAngle = (typed: string): TypedNumber | undefined =>
  read(
    typed,
    [
      [/^(°|deg|degrees?)?$/, 1],
      [/^rad(ian)?s?$/, DEGREES],
    ],
    180,
  );
