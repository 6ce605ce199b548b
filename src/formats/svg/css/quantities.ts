// Numbers, lengths and angles, with their units and with calc() and its relatives (CSS Values 4).
import { DEGREE, type ViewportSize } from '../matrix';
import { complete, type CssValue, type CssValues, is, only, split, wordOf } from './values';

/** What relative units are measured by. */
export interface UnitSizes {
  readonly fontSize: number;
  readonly rootFontSize: number;
  readonly page: ViewportSize;
}

/** In user units, given what 100% is. */
export type Length = (whole: number) => number;

/** Lengths are in user units, and angles in degrees. Multiplying two quantities adds their dimensions. */
type Quantity = readonly [amount: number, dimension: number];
const [NUMBER, LENGTH, ANGLE, RESOLUTION] = [0, 1, 1e3, 1e6];

interface Terms {
  readonly metrics?: UnitSizes;
  /** What 100% is. */
  readonly whole?: Quantity | undefined;
  /** Words that stand for numbers, as a colour's channels do. */
  readonly words?: ReadonlyMap<string, number> | undefined;
}

/** Tokens in one formula. An inherited one is worked out again for each element. */
export const MAX_FORMULA = 200;
export const DEFAULT_FONT_SIZE = 16;

const unitsOf = (dimension: number, sizes: Record<string, number>): [string, Quantity][] =>
  Object.entries(sizes).map(([unit, size]) => [unit, [size, dimension]]);

const FIXED_UNITS = new Map([
  ...unitsOf(NUMBER, { '': 1 }),
  ...unitsOf(LENGTH, { px: 1, in: 96, cm: 96 / 2.54, mm: 96 / 25.4, q: 96 / 101.6, pt: 96 / 72, pc: 16 }),
  ...unitsOf(ANGLE, { deg: 1, rad: 1 / DEGREE, grad: 0.9, turn: 360 }),
  ...unitsOf(RESOLUTION, { dppx: 1, x: 1, dpi: 1 / 96, dpcm: 2.54 / 96 }),
]);
/** In ems. No font is loaded, so these are CSS's values for an unknown one, and usual values for `cap` and `lh`. */
const FONT_UNITS = new Map(Object.entries({ em: 1, ex: 0.5, ch: 0.5, ic: 1, cap: 0.7, lh: 1.15 }));
const CONSTANTS = new Map(
  Object.entries({ pi: Math.PI, e: Math.E, infinity: Infinity, '-infinity': -Infinity }),
);

function unitOf(unit: string, { metrics, whole }: Terms): Quantity | undefined {
  if (unit === '%') return whole && [whole[0] / 100, whole[1]];
  if (FIXED_UNITS.has(unit) || !metrics) return FIXED_UNITS.get(unit);
  const ems = FONT_UNITS.get(unit.replace(/^r/, ''));
  if (ems) return [ems * (unit.startsWith('r') ? metrics.rootFontSize : metrics.fontSize), LENGTH];
  const [w, h] = metrics.page;
  const axis = /^(?:[sld]?v|cq)(w|h|i|b|min|max)$/.exec(unit)?.[1];
  const side = axis && { w, h, i: w, b: h, min: Math.min(w, h), max: Math.max(w, h) }[axis];
  return typeof side === 'number' ? [side / 100, LENGTH] : undefined;
}

type Formula = (...amounts: number[]) => number;

const ROUNDINGS = new Map(
  Object.entries({ nearest: Math.round, up: Math.ceil, down: Math.floor, 'to-zero': Math.trunc }),
);
/** Each with the dimension of its result, where that is not its arguments'. Angles go in and out in radians. */
const FUNCTIONS = new Map(
  Object.entries<[Formula, number?]>({
    calc: [(amount) => amount],
    min: [Math.min],
    max: [Math.max],
    clamp: [(low, amount, high) => Math.max(low, Math.min(amount, high))],
    abs: [Math.abs],
    hypot: [Math.hypot],
    mod: [(amount, step) => amount - step * Math.floor(amount / step)],
    rem: [(amount, step) => amount % step],
    sign: [Math.sign, NUMBER],
    sqrt: [Math.sqrt, NUMBER],
    pow: [Math.pow, NUMBER],
    exp: [Math.exp, NUMBER],
    log: [(amount, base = Math.E) => Math.log(amount) / Math.log(base), NUMBER],
    sin: [Math.sin, NUMBER],
    cos: [Math.cos, NUMBER],
    tan: [Math.tan, NUMBER],
    asin: [Math.asin, ANGLE],
    acos: [Math.acos, ANGLE],
    atan: [Math.atan, ANGLE],
    atan2: [Math.atan2, ANGLE],
  }),
);

function call({ text, inside }: CssValue, terms: Terms): Quantity | undefined {
  const parts = split(inside);
  const way = text === 'round' ? ROUNDINGS.get(wordOf(only(parts[0]))) : undefined;
  const rounded: Formula = (amount, step = 1) => (way ?? Math.round)(amount / step) * step;
  const [formula, result] = text === 'round' ? [rounded] : (FUNCTIONS.get(text) ?? []);
  const given = complete(parts.slice(way ? 1 : 0).map((part) => sum(part, terms)));
  const dimension = given?.[0]?.[1];
  if (!formula || dimension === undefined || given?.some((each) => each[1] !== dimension) !== false)
    return undefined;
  const scale = dimension === ANGLE && result !== undefined ? DEGREE : 1;
  const amount = formula(...given.map((each) => each[0] * scale));
  return [result === ANGLE ? amount / DEGREE : amount, result ?? dimension];
}

/** Operands with + - * or / between them. */
function sum(values: CssValues, terms: Terms): Quantity | undefined {
  const products: Quantity[] = [];
  for (let i = 0; i <= values.length; i += 2) {
    const [sign, value] = [values[i - 1], values[i]];
    const constant = CONSTANTS.get(wordOf(value));
    const next: Quantity | undefined = constant
      ? [constant, NUMBER]
      : value?.kind === '('
        ? sum(value.inside, terms)
        : quantityOf(value, terms);
    if (!next) return undefined;
    if (is(sign, '*') || is(sign, '/')) {
      const [amount, dimension] = products.pop()!;
      products.push(
        is(sign, '*') ? [amount * next[0], dimension + next[1]] : [amount / next[0], dimension - next[1]],
      );
    } else if (is(sign, '-')) products.push([-next[0], next[1]]);
    else if (!sign || is(sign, '+')) products.push(next);
    else return undefined;
  }
  const dimension = products[0]![1];
  if (products.some((each) => each[1] !== dimension)) return undefined;
  return [products.reduce((total, [amount]) => total + amount, 0), dimension];
}

function quantityOf(value: CssValue | undefined, terms: Terms): Quantity | undefined {
  if (value?.kind === 'function') return value.size > MAX_FORMULA ? undefined : call(value, terms);
  const named = terms.words?.get(wordOf(value));
  if (named !== undefined) return [named, NUMBER];
  const unit = value?.kind === 'number' ? unitOf(value.text, terms) : undefined;
  return value && unit && [value.number * unit[0], unit[1]];
}

function amountOf(value: CssValue | undefined, terms: Terms, ...dimensions: number[]): number | undefined {
  const [amount = NaN, dimension = NaN] = quantityOf(value, terms) ?? [];
  return dimensions.includes(dimension) && !Number.isNaN(amount) ? amount : undefined;
}

const isZero = (value: CssValue | undefined): boolean => value?.number === 0;

/** A percentage is allowed if `whole` says what it is of. */
export const numberOf = (
  value: CssValue | undefined,
  whole?: number,
  words?: Terms['words'],
): number | undefined =>
  amountOf(value, { whole: whole === undefined ? undefined : [whole, NUMBER], words }, NUMBER);

/** In degrees. `bare` allows one with no unit. */
export const angleOf = (
  value: CssValue | undefined,
  bare = false,
  words?: Terms['words'],
): number | undefined => amountOf(value, { words }, ANGLE, bare || isZero(value) ? NUMBER : ANGLE);

/** In device pixels to a CSS pixel. */
export const resolutionOf = (value: CssValue | undefined): number | undefined =>
  amountOf(value, {}, RESOLUTION);

/** `bare` allows one with no unit. */
export function lengthOf(value: CssValue | undefined, metrics: UnitSizes, bare = false): Length | undefined {
  const of = (whole?: Quantity): number | undefined =>
    amountOf(value, { metrics, whole }, LENGTH, bare || isZero(value) ? NUMBER : LENGTH);
  const fixed = of();
  if (fixed !== undefined) return () => fixed;
  return of([1, LENGTH]) === undefined ? undefined : (whole) => of([whole, LENGTH]) ?? 0;
}

/** What a percentage is of, in a length that is neither across nor down. */
export const diagonalOf = ([width, height]: ViewportSize): number => Math.hypot(width, height) / Math.SQRT2;

export type Position = readonly [x: Length, y: Length];

const SIDES = new Map(Object.entries({ left: 0, top: 0, center: 0.5, right: 1, bottom: 1 }));

/** A place in a box, such as "top", "20% 5px" or "right 5px bottom 0". */
export function positionOf(values: CssValues, metrics: UnitSizes, bare = false): Position | undefined {
  if (![1, 2, 4].includes(values.length)) return undefined;
  const parts =
    values.length === 4 ? [values.slice(0, 2), values.slice(2)] : [values.slice(0, 1), values.slice(1)];
  const names = (part: number, sides: RegExp): boolean => sides.test(wordOf(parts[part]![0]));
  if (names(0, /top|bottom/) || names(1, /left|right/)) parts.reverse();
  if (names(0, /top|bottom/) || names(1, /left|right/)) return undefined;
  const [x, y] = parts.map(([side, offset]): Length | undefined => {
    const share = side ? SIDES.get(wordOf(side)) : 0.5;
    if (share === undefined) return offset ? undefined : lengthOf(side, metrics, bare);
    const inward = offset ? lengthOf(offset, metrics, bare) : () => 0;
    return inward && ((whole) => share * whole + (share === 1 ? -1 : 1) * inward(whole));
  });
  return x && y && [x, y];
}
