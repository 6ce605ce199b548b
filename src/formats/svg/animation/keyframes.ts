// CSS animations (CSS Animations 1, with the timing model of Web Animations 1).
import { GLOBAL_KEYWORDS, hasVariables, PROPERTIES, type StyleContext } from '../css/properties';
import { numberOf } from '../css/quantities';
import { type Declaration, declarationsOf, statementsIn } from '../css/sheet';
import type { TransformStep } from '../css/transforms';
import { complete, type CssValue, type CssValues, only, sizeOf, split, wordOf } from '../css/values';
import { substituted, type Variables } from '../css/variables';
import { EASE, type Easing, easingOf } from './easing';
import { between, mixFor } from './mix';
import { lastAtOrBefore, MAX_SECONDS, type Schedule, type Track } from './track';
import { betweenTransforms } from './transforms';

/** What an element's animations are read with. */
export interface Setting {
  readonly context: StyleContext;
  readonly variables: Variables;
  readonly keyframes: ReadonlyMap<string, CssValues>;
  readonly spend: (steps: number) => void;
  /** Names something that is left out. */
  readonly omit: (what: string) => void;
}

/** The steps that it costs to keep a token of a key frame, so that their limit bounds memory too. */
const KEEPING = 10;

/** Puts times in as plain numbers of seconds. */
const inSeconds = (value: CssValue): CssValue =>
  value.kind === 'number' && /^m?s$/.test(value.text)
    ? { ...value, text: '', number: value.number / (value.text === 's' ? 1 : 1000) }
    : { ...value, inside: value.inside.map(inSeconds) };

const hasTime = ({ kind, text, inside }: CssValue): boolean =>
  (kind === 'number' && /^m?s$/.test(text)) || inside.some(hasTime);

const seconds = (value: CssValue): number | undefined => {
  const amount = hasTime(value) ? numberOf(inSeconds(value)) : undefined;
  return Number.isFinite(amount) ? amount : undefined;
};
const notNegative = (amount: number | undefined): number | undefined => (amount! >= 0 ? amount : undefined);
const word =
  (words: RegExp) =>
  (value: CssValue): string | undefined =>
    words.exec(wordOf(value))?.[0];

/** The longhands, in the order in which the shorthand offers them each of its words. */
const LONGHANDS = {
  duration: (value: CssValue) => notNegative(seconds(value)),
  'timing-function': easingOf,
  delay: seconds,
  'iteration-count': (value: CssValue) =>
    wordOf(value) === 'infinite' ? Infinity : notNegative(numberOf(value)),
  direction: word(/^(normal|reverse|alternate(-reverse)?)$/),
  'fill-mode': word(/^(none|forwards|backwards|both)$/),
  'play-state': word(/^(running|paused)$/),
  name: ({ kind, text }: CssValue) => (kind === 'word' || kind === 'string' ? text.toLowerCase() : undefined),
};
type Longhand = keyof typeof LONGHANDS;
type CssAnimation = { readonly [Key in Longhand]: NonNullable<ReturnType<(typeof LONGHANDS)[Key]>> };
const NAMES = Object.keys(LONGHANDS) as Longhand[];

const INITIAL: CssAnimation = {
  duration: 0,
  'timing-function': EASE,
  delay: 0,
  'iteration-count': 1,
  direction: 'normal',
  'fill-mode': 'none',
  'play-state': 'running',
  name: 'none',
};

/** One animation of a list, in which each word goes to the first of `names` that is free and takes it. */
function layerOf(values: CssValues, names: readonly Longhand[]): CssAnimation | undefined {
  const given: Partial<Record<Longhand, unknown>> = {};
  for (const value of values) {
    const name = names.find((each) => !(each in given) && LONGHANDS[each](value) !== undefined);
    if (!name) return undefined;
    given[name] = LONGHANDS[name](value);
  }
  return values.length > 0 ? ({ ...INITIAL, ...given } as CssAnimation) : undefined;
}

const resolved = (values: CssValues, { variables, spend }: Setting): CssValues =>
  hasVariables(values) ? (substituted(values, (name) => variables[name], spend) ?? []) : values;

function animationsOf(declarations: readonly Declaration[], setting: Setting): CssAnimation[] {
  const lists = new Map(NAMES.map((name) => [name, [INITIAL]]));
  for (const { name: property, values: written } of declarations) {
    const names = NAMES.filter((name) => property === 'animation' || property === `animation-${name}`);
    const values = resolved(written, setting);
    setting.spend(KEEPING * sizeOf(values));
    const resets = GLOBAL_KEYWORDS.test(wordOf(only(values)));
    const layers = resets ? [INITIAL] : complete(split(values).map((layer) => layerOf(layer, names)));
    if (!layers)
      setting.omit(names.length > 0 ? 'an animation that cannot be read' : 'newer CSS animation properties');
    else for (const name of names) lists.set(name, layers);
  }
  return lists.get('name')!.map((_, i) => {
    const parts = Array.from(lists, ([name, layers]) => [name, layers[i % layers.length]![name]]);
    return Object.fromEntries(parts) as CssAnimation;
  });
}

/** Its share of the way through its key frames, and whether it has yet to begin. Nothing, while it has no effect. */
function progressOf(animation: CssAnimation, time: number): [share: number, waiting: boolean] | undefined {
  const { duration, delay, direction, 'iteration-count': count, 'fill-mode': fill } = animation;
  const elapsed = (animation['play-state'] === 'paused' ? 0 : time) - delay;
  const [before, after] = [elapsed < -1e-9, elapsed >= (duration * count || 0) - 1e-9];
  if (fill !== 'both' && (before ? fill !== 'backwards' : after && fill !== 'forwards')) return undefined;
  const turns = before ? 0 : after ? Math.min(count, 2 ** 30) : elapsed / duration;
  const turn = after && !before ? Math.max(Math.ceil(turns) - 1, 0) : Math.floor(turns + 1e-9);
  const backward = direction.endsWith('reverse') !== (direction.startsWith('alternate') && turn % 2 === 1);
  const share = Math.max(turns - turn, 0);
  return [backward ? 1 - share : share, backward ? after && !before : before];
}

function scheduleOf(animation: CssAnimation): Schedule {
  const { duration, delay, direction, 'iteration-count': count } = animation;
  if (animation['play-state'] === 'paused') return { settles: 0 };
  const end = Math.max(delay + (duration * count || 0), 0);
  // Some write a large count in place of "infinite".
  if (count <= 1 || end <= MAX_SECONDS) return { settles: end, sudden: duration === 0 };
  return { settles: Math.max(delay, 0), period: duration * (direction.startsWith('alternate') ? 2 : 1) };
}

/** One that has no value takes the element's own. */
interface Key {
  readonly value?: unknown;
  readonly easing: Easing;
}

const offsetOf = (value: CssValue | undefined): number | undefined => {
  const offset = value?.text === '%' ? value.number / 100 : ['from', 'to'].indexOf(wordOf(value));
  return offset >= 0 && offset <= 1 ? offset : undefined;
};

/** Each property's keys, by their share of the way. */
function keysIn(block: CssValues, easing: Easing, setting: Setting): Map<string, Map<number, Key>> {
  const properties = new Map<string, Map<number, Key>>();
  setting.spend(KEEPING * sizeOf(block));
  for (const rule of statementsIn(block, false)) {
    const offsets = complete(split(rule.slice(0, -1)).map((each) => offsetOf(only(each)))) ?? [];
    const declarations = split(rule.at(-1)?.inside ?? [], ';')
      .flatMap((statement) => declarationsOf(statement, 'style', setting.spend))
      .filter(({ important }) => !important);
    setting.spend(KEEPING * offsets.length * declarations.length);
    const timing = declarations.findLast(({ name }) => name === 'animation-timing-function');
    const own = (timing && easingOf(resolved(timing.values, setting)[0])) ?? easing;
    for (const { name, values: written } of declarations) {
      if (name.startsWith('animation')) continue;
      const [property, values] = [PROPERTIES.get(name), resolved(written, setting)];
      const keyword = wordOf(only(values));
      if (!property || name === 'clip-path') {
        setting.omit(`animation of ${property ? name : 'style variables'}`);
        continue;
      }
      const value =
        keyword === 'initial' ? property.initial : values[0] && property.read(values, setting.context);
      if (value === undefined) {
        if (!GLOBAL_KEYWORDS.test(keyword)) setting.omit(`a value of ${name} that cannot be read`);
        continue;
      }
      if (!properties.has(name)) properties.set(name, new Map([0, 1].map((offset) => [offset, { easing }])));
      for (const offset of offsets) properties.get(name)!.set(offset, { value, easing: own });
    }
  }
  return properties;
}

type Blend = (from: unknown, to: unknown, share: number) => unknown;

function blendFor(property: string): Blend {
  if (/^(transform|translate|rotate|scale)$/.test(property))
    return (from, to, share) => betweenTransforms(from as TransformStep[], to as TransformStep[], share);
  // What is shown at either end is shown all the way between.
  if (property === 'visibility' || property === 'display')
    return (from, to, share) =>
      share <= 0 || (share < 1 && /hidden|collapse|none/.test(to as string)) ? from : to;
  const mix = mixFor(property);
  return (from, to, share) => between(mix, from, to, share);
}

function trackOf(animation: CssAnimation, property: string, keys: ReadonlyMap<number, Key>): Track {
  const [offsets, blend] = [[...keys.keys()].sort((p, q) => p - q), blendFor(property)];
  return {
    property,
    effect(time, under) {
      const [share, waiting] = progressOf(animation, time) ?? [];
      if (share === undefined) return under;
      const i = Math.min(lastAtOrBefore(offsets, share + 1e-9), offsets.length - 2);
      const [start, end] = [offsets[i]!, offsets[i + 1]!];
      const [{ value: from = under, easing }, { value: to = under }] = [keys.get(start)!, keys.get(end)!];
      return blend(from, to, easing(Math.max(share - start, 0) / (end - start), waiting));
    },
  };
}

/** An element's CSS animations, from the weakest to the strongest. */
export function cssTracksOf(declarations: readonly Declaration[], setting: Setting): (Track & Schedule)[] {
  return animationsOf(declarations, setting).flatMap((animation) => {
    const keys = keysIn(setting.keyframes.get(animation.name) ?? [], animation['timing-function'], setting);
    return Array.from(keys, ([property, each]) => ({
      ...trackOf(animation, property, each),
      ...scheduleOf(animation),
    }));
  });
}
