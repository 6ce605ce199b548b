// Weighted sums of the values of properties. They give the values between two key frames, and SMIL's sums.
import { LruCache } from '../../../library/drawing/cache';
import { Pen } from '../../../library/drawing/pen';
import { checkLimit } from '../../reader';
import type { Colour, Ink } from '../css/colour';
import type { Paint } from '../css/properties';
import type { Length, Position } from '../css/quantities';
import { NumberScanner } from '../numbers';
import { drawPath } from '../path';

/** `p` of the first and `q` of the second. Nothing, if they have no values between them. */
export type Mix<Value = unknown> = (first: Value, second: Value, p: number, q: number) => Value | undefined;

/** The most dashes that two patterns are repeated to, to make them equally long. */
const MAX_DASHES = 1000;
const MAX_POINTS = 1_000_000;
/** Texts of one animation that are kept parsed. Frames are made in order, so few are in use at once. */
const KEPT_TEXTS = 8;

export const mixNumbers: Mix<readonly number[]> = (first, second, p, q) =>
  first.length === second.length ? first.map((value, i) => p * value + q * second[i]!) : undefined;

const number: Mix<number> = (first, second, p, q) => p * first + q * second;

/** "auto" counts as 0. */
const length =
  (first: Length | null, second: Length | null, p: number, q: number): Length =>
  (whole) =>
    p * (first?.(whole) ?? 0) + q * (second?.(whole) ?? 0);

/** Each is weighted by its opacity, so that a colour which fades away keeps its hue. */
function colour(first: Colour, second: Colour, p: number, q: number): Colour {
  const opacity = Math.min(p * first[3] + q * second[3], 1);
  const channel = (i: number): number =>
    (p * first[3] * first[i]! + q * second[3] * second[i]!) / opacity || 0;
  return [channel(0), channel(1), channel(2), opacity];
}

const ink =
  (first: Ink, second: Ink, p: number, q: number): Ink =>
  (current) =>
    colour(first(current), second(current), p, q);

const paint: Mix<Paint> = (first, second, p, q) =>
  first.ink && second.ink && !first.server && !second.server
    ? { ink: ink(first.ink, second.ink, p, q) }
    : undefined;

const dashes: Mix<readonly Length[]> = (first, second, p, q) => {
  let count = first.length;
  while (count % second.length > 0 && count < MAX_DASHES) count += first.length;
  if (count === 0 || count % second.length !== 0) return undefined;
  return Array.from({ length: count }, (_, i) =>
    length(first[i % first.length]!, second[i % second.length]!, p, q),
  );
};

const position: Mix<Position | null> = (first, second, p, q) => [
  length(first?.[0] ?? null, second?.[0] ?? null, p, q),
  length(first?.[1] ?? null, second?.[1] ?? null, p, q),
];

const heading: Mix<readonly [number, boolean]> = (first, second, p, q) =>
  first[1] === second[1] ? [p * first[0] + q * second[0], first[1]] : undefined;

/** For values that are kept as text. */
function parsedMix<Parsed>(
  parse: (text: string) => Parsed,
  mix: (first: Parsed, second: Parsed, p: number, q: number) => string | undefined,
): Mix<string> {
  const kept = new LruCache<Parsed>(KEPT_TEXTS);
  const parsed = (text: string): Parsed => kept.get(text, () => parse(text));
  return (first, second, p, q) => mix(parsed(first), parsed(second), p, q);
}

type Command = readonly [name: string, values: readonly number[]];

function commandsIn(data: string): Command[] {
  const commands: Command[] = [];
  let points = 0;
  const pen = new Pen(() => checkLimit(++points, MAX_POINTS, 'points in a path that changes'));
  drawPath(pen, data, (name, _, values) =>
    commands.push([name, /[ST]/.test(name) ? values.slice(2) : values]),
  );
  return commands;
}

/** As in browsers, two paths must have the same commands in the same order. */
function morph(first: Command[], second: Command[], p: number, q: number): string | undefined {
  if (first.length !== second.length || first.some(([name], i) => name !== second[i]![0])) return undefined;
  const written = first.map(([name, values], i) => {
    const other = second[i]![1];
    const mixed = mixNumbers(values, other, p, q)!;
    const flags = (q < 0.5 ? values : other).slice(3, 5);
    return name + (name === 'A' ? mixed.toSpliced(3, 2, ...flags) : mixed).join(' ');
  });
  return written.join('');
}

const numberList = (): Mix<string> =>
  parsedMix(
    (text) => new NumberScanner(text).numbers(),
    (first, second, p, q) => mixNumbers(first, second, p, q)?.join(' '),
  );

const MIXES: readonly (readonly [properties: RegExp, make: () => Mix<never> | object])[] = [
  [/opacity$|miterlimit$/, () => number],
  [/^([cr]?[xy]|r|[xy][12]|width|height|ref[XY]|marker(Width|Height))$/, () => length],
  [/^(stroke-(width|dashoffset)|offset-distance)$/, () => length],
  [/^(fill|stroke)$/, () => paint],
  [/^color$/, () => colour],
  [/^stop-color$/, () => ink],
  [/^stroke-dasharray$/, () => dashes],
  [/^transform-origin$/, () => position],
  [/^offset-rotate$/, () => heading],
  [/^d$/, () => parsedMix(commandsIn, morph)],
  [/^(points|viewBox)$/, numberList],
];

/** Nothing, for a property that only ever switches from one value to the next. */
export const mixFor = (property: string): Mix | undefined =>
  MIXES.find(([properties]) => properties.test(property))?.[1]() as Mix | undefined;

/** Values that cannot be mixed switch half way. */
export const between = <Value>(mix: Mix<Value> | undefined, from: Value, to: Value, share: number): Value =>
  mix?.(from, to, 1 - share, share) ?? (share < 0.5 ? from : to);
