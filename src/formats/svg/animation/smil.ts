// What a SMIL animation does to its target's value, however far it has got (SMIL Animation, section 3).
import { BLACK } from '../css/colour';
import { isAttribute, type Paint, PROPERTIES, type StyleContext, VERBATIM } from '../css/properties';
import { stepFrom, type TransformStep } from '../css/transforms';
import { complete, valuesIn, verbatim } from '../css/values';
import { callsIn, DEGREE, IDENTITY, type Matrix, product, stepOf, translation } from '../matrix';
import { NumberScanner } from '../numbers';
import type { Element } from '../xml';
import { bezier } from './easing';
import { listIn, type Progress } from './intervals';
import type { MotionPath } from './lengths';
import { between, type Mix, mixFor, mixNumbers } from './mix';
import { lastAtOrBefore } from './track';

export type SmilEffect = (progress: Progress, under: unknown) => unknown;

/** The key of `Style` that it animates. Nothing, if that has no bearing on the lines. */
export function propertyOf({ name, attributes: { attributeName = '' } }: Element): string | undefined {
  const property = attributeName.trim();
  if (name === 'animateMotion') return 'motion';
  if (name === 'animateTransform' || property === 'transform')
    return name === 'animateTransform' && property === 'transform' ? property : undefined;
  return isAttribute(property) || /^(points|viewBox)$/.test(property) ? property : undefined;
}

const numbersIn = (written: string): number[] => new NumberScanner(written).numbers();
const sharesIn = (written: string | undefined): number[] | undefined =>
  written?.trim() ? listIn(written).map(Number) : undefined;

/** Which value it has passed, and its share of the way to the next. */
type Pace = (share: number) => readonly [index: number, onward: number];

function modeOf({ name, attributes: { calcMode = '' } }: Element): string {
  if (/^(discrete|linear|paced|spline)$/.test(calcMode)) return calcMode;
  return name === 'animateMotion' ? 'paced' : 'linear';
}

/** `distances` are from each value to the next. Nothing, if the keys do not suit the values: a browser then ignores it. */
function paceOf(element: Element, mode: string, distances: readonly number[]): Pace | undefined {
  const { keyTimes, keySplines = '' } = element.attributes;
  const count = distances.length + 1;
  if (count === 1) return () => [0, 0];
  const gaps = mode === 'paced' && distances.some((each) => each > 0) ? distances : distances.map(() => 1);
  const whole = gaps.reduce((sum, gap) => sum + gap, mode === 'discrete' ? 1 : 0);
  let passed = 0;
  const given = mode === 'paced' ? undefined : sharesIn(keyTimes);
  const times = given ?? [0, ...gaps.map((gap) => (passed += gap) / whole)];
  const rises = times.every((time, i) => time >= (times[i - 1] ?? 0) && time <= 1);
  if (times.length !== count || times[0] !== 0 || !rises) return undefined;
  if (mode === 'discrete') return (share) => [lastAtOrBefore(times, share + 1e-9), 0];
  const splines =
    mode === 'spline' ? complete(listIn(keySplines).map((each) => bezier(numbersIn(each)))) : [];
  if (times.at(-1) !== 1 || !splines || (mode === 'spline' && splines.length !== count - 1)) return undefined;
  return (share) => {
    const index = Math.min(lastAtOrBefore(times, share), count - 2);
    const span = times[index + 1]! - times[index]!;
    const onward = span > 0 ? (share - times[index]!) / span : 1;
    return [index, splines[index]?.(onward) ?? onward];
  };
}

/** How one kind of value is read and summed. */
interface Kind<Value> {
  readonly read: (written: string) => Value | undefined;
  readonly mix: Mix<Value> | undefined;
  /** The numbers by which distance is measured, to keep an even pace. */
  readonly place: (value: Value) => readonly number[];
}

interface Curve<Value> {
  /** `under` is where one that has only `to` starts from. The two values that it is between come after its own. */
  readonly at: (progress: Progress, under: Value) => readonly [value: Value, from: Value, to: Value];
  readonly adds: boolean;
}

function curveOf<Value>(element: Element, { read, mix, place }: Kind<Value>): Curve<Value> | undefined {
  const { values, from, to, by, keyTimes, additive, accumulate } = element.attributes;
  const isSet = element.name === 'set';
  const listed = isSet ? [to ?? ''] : values === undefined ? undefined : listIn(values);
  const onlyTo = !listed && !from && Boolean(to);
  const end = to || by || '';
  const keys = complete((listed ?? [from || end, end]).map(read));
  if (!keys?.length) return undefined;
  const relative = !listed && !to;
  if (relative) {
    const [first, step] = [from ? keys[0] : mix?.(keys[1]!, keys[1]!, 0, 0), keys[1]!];
    const last = first === undefined ? undefined : mix?.(first, step, 1, 1);
    if (first === undefined || last === undefined) return undefined;
    keys.splice(0, 2, first, last);
  }
  const distances = keys.slice(1).map((key, i) => {
    const before = place(keys[i]!);
    return Math.hypot(...place(key).map((part, axis) => part - (before[axis] ?? 0)));
  });
  const mode = mix ? modeOf(element) : 'discrete';
  // Chromium eases from and to only if they have keyTimes.
  const pace = paceOf(element, mode === 'spline' && !listed && !keyTimes ? 'linear' : mode, distances);
  if (!pace) return undefined;
  const sums = !onlyTo && !isSet;
  return {
    adds: sums && (additive === 'sum' || (relative && !from)),
    at({ share, repeats }, under) {
      const [index, onward] = pace(share);
      const [start, next] = [
        onlyTo && mix && index === 0 ? under : keys[index]!,
        keys[index + 1] ?? keys[index]!,
      ];
      const value = onward === 0 ? start : between(mix, start, next, onward);
      const piled =
        sums && accumulate === 'sum' && repeats > 0 ? mix?.(value, keys.at(-1)!, 1, repeats) : value;
      return [piled ?? value, start, next];
    },
  };
}

const vectors = (read: (numbers: number[]) => number[] | undefined): Kind<readonly number[]> => ({
  read: (written) => read(numbersIn(written)),
  mix: mixNumbers,
  place: (value) => value,
});

/** The arguments of each type of transform, in full. */
const ARGUMENTS = new Map(
  Object.entries<(x: number, y?: number, z?: number) => number[]>({
    translate: (x, y = 0) => [x, y],
    scale: (x, y = x) => [x, y],
    rotate: (angle, x = 0, y = 0) => [angle, x, y],
    skewX: (angle) => [angle],
    skewY: (angle) => [angle],
  }),
);

function transformEffect(element: Element, target: Element): SmilEffect | undefined {
  const { type = 'translate' } = element.attributes;
  const full = ARGUMENTS.get(type);
  const curve = curveOf(
    element,
    vectors(([x, y, z]) => (x === undefined ? undefined : full?.(x, y, z))),
  );
  const [name, own = []] = callsIn(target.attributes.transform ?? '')?.[0] ?? [];
  const [x = 0, y, z] = name === type ? own : [];
  return (
    curve &&
    ((progress, under) => {
      const step = stepFrom(stepOf(type, curve.at(progress, full!(x, y, z))[0])!);
      return curve.adds ? [...(under as TransformStep[]), step] : [step];
    })
  );
}

/** After how many repeats an endless animation looks the same again. Only turns that pile up need more than one. */
export function repeatsInLoop({
  attributes: { type, accumulate, values, from = '', to, by = '' },
}: Element): number {
  if (type !== 'rotate' || accumulate !== 'sum') return 1;
  const angleIn = (written = ''): number => numbersIn(written)[0] ?? 0;
  const angle = (values ?? to) ? angleIn(listIn(values ?? to!).at(-1)) : angleIn(from) + angleIn(by);
  for (let repeats = 1; repeats <= 360; repeats++)
    if (Math.abs(Math.sin((repeats * angle * DEGREE) / 2)) < 1e-4) return repeats;
  return 1;
}

/** With keyPoints, these are its values, and each is a share of the whole way. */
function keyPointsOf(element: Element): ((share: number) => number) | undefined {
  const [points, mode] = [sharesIn(element.attributes.keyPoints), modeOf(element)];
  if (!points?.length) return (share) => share;
  const pace = paceOf(element, mode === 'paced' ? 'linear' : mode, points.slice(1));
  if (!pace || points.some(Number.isNaN)) return undefined;
  return (share) => {
    const [index, onward] = pace(share);
    return points[index]! * (1 - onward) + (points[index + 1] ?? 0) * onward;
  };
}

function motionEffect(element: Element, path: MotionPath | undefined): SmilEffect | undefined {
  const { attributes } = element;
  const { rotate = '', additive, accumulate, keyPoints } = attributes;
  const eased = path && !keyPoints && modeOf(element) === 'spline';
  const along = keyPointsOf(
    eased ? { ...element, attributes: { ...attributes, keyPoints: '0;1' } } : element,
  );
  const unkeyed = keyPoints ? { ...element, attributes: { ...attributes, calcMode: 'paced' } } : element;
  const curve = path
    ? undefined
    : curveOf(
        unkeyed,
        vectors(([x, y = 0]) => (x === undefined ? x : [x, y])),
      );
  if (!along || !(path ?? curve)) return undefined;
  const bearingAt = ({ share, ...rest }: Progress): readonly number[] => {
    if (!path) {
      const [place, from, to] = curve!.at({ ...rest, share: along(share) }, [0, 0]);
      return [...place, Math.atan2(to[1]! - from[1]!, to[0]! - from[0]!)];
    }
    const [[x, y, angle], [endX, endY]] = [path.at(along(share) * path.length), path.at(path.length)];
    const piled = accumulate === 'sum' ? rest.repeats : 0;
    return [x + piled * endX, y + piled * endY, angle];
  };
  return (progress, under) => {
    const [x = 0, y = 0, angle = 0] = bearingAt(progress);
    // Chromium ignores a fixed angle.
    const degrees = rotate.startsWith('auto') ? angle / DEGREE + (rotate === 'auto' ? 0 : 180) : 0;
    const base = (curve?.adds ?? additive === 'sum') ? (under as Matrix | undefined) : undefined;
    return product(base ?? IDENTITY, translation(x, y), stepOf('rotate', [degrees])!);
  };
}

/** Unlike CSS, it does not repeat two patterns to make them equally long. */
const mixDashes: Mix = (first, second, p, q) =>
  (first as unknown[]).length === (second as unknown[]).length
    ? mixFor('stroke-dasharray')!(first, second, p, q)
    : undefined;

/** A number, a length or a colour, as numbers. */
function placeOf(value: unknown): readonly number[] {
  const amount = typeof value === 'function' ? (value as (whole: number) => unknown)(100) : value;
  return typeof amount === 'number' ? [amount] : ((value as Paint | null)?.ink?.(BLACK) ?? []);
}

function propertyEffect(element: Element, property: string, context: StyleContext): SmilEffect | undefined {
  const [known, mix] = [
    PROPERTIES.get(property),
    property === 'stroke-dasharray' ? mixDashes : mixFor(property),
  ];
  const read = (written: string): unknown => {
    const values = VERBATIM.test(property) ? [verbatim(written)] : known && valuesIn(written, element.line);
    return values ? (values.length > 0 ? known?.read(values, context) : undefined) : written;
  };
  const curve = curveOf(element, { read, mix, place: placeOf });
  return (
    curve &&
    ((progress, under) => {
      const [value] = curve.at(progress, under);
      return (curve.adds ? mix?.(under, value, 1, 1) : undefined) ?? value;
    })
  );
}

/** Nothing, if it cannot be read. `path` is that of an `animateMotion`, if it has one. */
export function effectOf(
  element: Element,
  target: Element,
  property: string,
  context: StyleContext,
  path: MotionPath | undefined,
): SmilEffect | undefined {
  if (property === 'motion') return motionEffect(element, path);
  return property === 'transform'
    ? transformEffect(element, target)
    : propertyEffect(element, property, context);
}
