// The notations of CSS Color 4 and 5. culori knows the names and the spaces; formulas and mixing are worked out here.
import {
  type Color,
  converter,
  type Mode,
  modeA98,
  modeHsl,
  modeHwb,
  modeLab,
  modeLch,
  modeLrgb,
  modeOklab,
  modeOklch,
  modeP3,
  modeProphoto,
  modeRec2020,
  modeRgb,
  modeXyz50,
  modeXyz65,
  parse,
  useMode,
} from 'culori/fn';
import { WHITE } from '../../../library/drawing/wire';
import { angleOf, MAX_FORMULA, numberOf } from './quantities';
import { complete, contains, type CssValue, type CssValues, is, only, split, wordOf } from './values';

/** Red, green and blue in sRGB, and opacity, from 0 to 1. A colour of a wider gamut goes beyond. */
export type Colour = readonly [number, number, number, number];

/** A colour, given what `currentColor` is where it is used. */
export type Ink = (current: Colour) => Colour;

export const BLACK: Colour = [0, 0, 0, 1];
/** A colour whose channels differ by less than this is a grey. */
const GREY = 0.1;

const RGB_MODES = [modeRgb, modeLrgb, modeP3, modeA98, modeProphoto, modeRec2020];
const OTHER_MODES = [modeHsl, modeHwb, modeLab, modeLch, modeOklab, modeOklch, modeXyz50, modeXyz65];
for (const mode of [...RGB_MODES, ...OTHER_MODES]) useMode(mode);

interface Space {
  readonly mode: Mode;
  /** A letter for each. "h" is a hue. */
  readonly channels: string;
  /** What 100% of each is, as CSS writes it. */
  readonly full: readonly number[];
  /** How many times larger CSS's numbers are than culori's. */
  readonly scale: number;
}

const space = (mode: Mode, channels: string, full = [1, 1, 1], scale = 1): Space => ({
  mode,
  channels,
  full,
  scale,
});

/** Those that have a function of their own. */
const NOTATIONS = new Map(
  Object.entries({
    rgb: space('rgb', 'rgb', [255, 255, 255], 255),
    hsl: space('hsl', 'hsl', [0, 100, 100], 100),
    hwb: space('hwb', 'hwb', [0, 100, 100], 100),
    lab: space('lab', 'lab', [100, 125, 125]),
    lch: space('lch', 'lch', [100, 150, 0]),
    oklab: space('oklab', 'lab', [1, 0.4, 0.4]),
    oklch: space('oklch', 'lch', [1, 0.4, 0]),
  }),
);
/** Those that color() takes. */
const PROFILES = new Map(
  Object.entries({
    srgb: space('rgb', 'rgb'),
    'srgb-linear': space('lrgb', 'rgb'),
    'display-p3': space('p3', 'rgb'),
    'a98-rgb': space('a98', 'rgb'),
    'prophoto-rgb': space('prophoto', 'rgb'),
    rec2020: space('rec2020', 'rgb'),
    xyz: space('xyz65', 'xyz'),
    'xyz-d65': space('xyz65', 'xyz'),
    'xyz-d50': space('xyz50', 'xyz'),
  }),
);

/** The colours of a browser's own parts, in a light theme. Every grey is drawn alike. */
const SYSTEM_COLOURS: readonly [RegExp, string][] = [
  [/^(canvas|field|window)(text)?$|^button(face|text|border)$/, 'gray'],
  [/^(gray|mark|highlight|selecteditem|accentcolor)text$/, 'gray'],
  [/^(linktext|highlight|selecteditem|accentcolor)$/, 'blue'],
  [/^visitedtext$/, '#551a8b'],
  [/^activetext$/, 'red'],
  [/^mark$/, 'yellow'],
];

const clamped = (value: number, most = 1): number => Math.min(Math.max(value, 0), most);

/** Three channels as CSS writes them, and opacity. NaN is a missing one: "none", or the hue of a grey. */
function channelsOf(colour: Color, { mode, channels, scale }: Space): number[] {
  const converted = converter(mode)(colour) as unknown as Record<string, number | undefined>;
  const amounts = Array.from(channels, (name) => (converted[name] ?? NaN) * (name === 'h' ? 1 : scale));
  return [...amounts, colour.alpha ?? 1];
}

function colourIn({ mode, channels, scale }: Space, amounts: readonly number[]): Color {
  const given = Array.from(channels, (name, i) => [name, amounts[i]! / (name === 'h' ? 1 : scale)] as const);
  const known = Object.fromEntries(given.filter(([, amount]) => !Number.isNaN(amount)));
  return { mode, ...known, alpha: clamped(amounts[3]! || 0) } as Color;
}

/** The inside of rgb(), color() and the like, which may begin "from" another colour. */
function fromChannels({ text, inside }: CssValue, current: Color): Color | undefined {
  const relative = is(inside[0], 'from');
  const base = relative ? colourOf(inside[1], current) : undefined;
  const rest = inside.slice(relative ? 2 : 0);
  const within =
    text === 'color' ? PROFILES.get(wordOf(rest.shift())) : NOTATIONS.get(text.replace(/a$/, ''));
  if (!within || (relative && !base)) return undefined;
  const names = [...within.channels.split(''), 'alpha'];
  const words = base && new Map(channelsOf(base, within).map((amount, i) => [names[i]!, amount || 0]));

  const [channels, ...opacity] = split(rest, '/');
  const withCommas = /^(rgb|hsl)a?$/.test(text) && is(rest[1], ',');
  const written = withCommas ? split(rest).map(only) : [...channels, ...opacity.map(only)];
  if (written.length > 4 || (withCommas ? written.length < 3 : channels.length !== 3)) return undefined;
  const amounts = complete(
    written.map((value, i) => {
      if (is(value, 'none')) return NaN;
      if (names[i] === 'h') return angleOf(value, true, words);
      const full = within.full[i] ?? 1;
      const amount = numberOf(value, full, words);
      if (amount === undefined || relative) return amount;
      return names[i] === 'c'
        ? clamped(amount, Infinity)
        : within.scale > 1 || names[i] === 'l'
          ? clamped(amount, full)
          : amount;
    }),
  );
  return amounts && colourIn(within, [...amounts, base?.alpha ?? 1]);
}

/** Degrees from one hue to another, by each way round. `ahead` is from 0 to 360. */
const HUE_WAYS = new Map(
  Object.entries<(ahead: number) => number>({
    shorter: (ahead) => (ahead > 180 ? ahead - 360 : ahead),
    longer: (ahead) => (ahead === 0 ? 360 : ahead < 180 ? ahead - 360 : ahead),
    increasing: (ahead) => ahead,
    decreasing: (ahead) => ahead && ahead - 360,
  }),
);

/** The inside of color-mix(). Channels other than a hue are weighted by their opacity. */
function mixed(inside: CssValues, current: Color): Color | undefined {
  const parts = split(inside);
  const [, name = 'oklab', way = 'shorter'] = is(inside[0], 'in') ? parts.shift()!.map(wordOf) : [];
  const [within, turn] = [PROFILES.get(name) ?? NOTATIONS.get(name), HUE_WAYS.get(way)];
  if (!within || !turn || parts.length !== 2 || parts.some(({ length }) => length > 2)) return undefined;
  const [first, second] = parts.map((part) => {
    const percentage = part.find((value) => numberOf(value, 1) !== undefined);
    const colour = colourOf(only(part.filter((value) => value !== percentage)), current);
    return colour && { amounts: channelsOf(colour, within), share: numberOf(percentage, 1) };
  });
  if (!first || !second) return undefined;
  const p = first.share ?? 1 - (second.share ?? 0.5);
  const q = second.share ?? 1 - p;
  if (Math.min(p, q) < 0 || Math.max(p, q) > 1) return undefined;
  const [weight, other] = [p * first.amounts[3]!, q * second.amounts[3]!];
  const amounts = Array.from(within.channels, (channel, i) => {
    const [from, to] = [first.amounts[i]!, second.amounts[i]!];
    if (Number.isNaN(from + to)) return Number.isNaN(from) ? to : from;
    if (channel === 'h') return from + (turn((((to - from) % 360) + 360) % 360) * q) / (p + q);
    return (from * weight + to * other) / (weight + other);
  });
  return colourIn(within, [...amounts, (weight + other) / Math.max(p + q, 1)]);
}

function colourOf(value: CssValue | undefined, current: Color): Color | undefined {
  if (value?.kind === 'hash') return parse(value.text);
  if (value?.kind === 'word') {
    if (value.text === 'currentcolor') return current;
    // culori would take "fade" for hexadecimal, and "constructor" for a name.
    if (/^[\da-f]+$|^constructor$|[^a-z]/.test(value.text)) return undefined;
    return parse(SYSTEM_COLOURS.find(([names]) => names.test(value.text))?.[1] ?? value.text);
  }
  if (value?.kind !== 'function') return undefined;
  if (value.text === 'light-dark') return colourOf(only(split(value.inside)[0]), current);
  return value.text === 'color-mix' ? mixed(value.inside, current) : fromChannels(value, current);
}

/** Nothing, for what is not a colour. */
export function inkOf(value: CssValue | undefined): Ink | undefined {
  if (!value || value.size > MAX_FORMULA) return undefined;
  const srgb = PROFILES.get('srgb')!;
  const given = (current: Colour): Colour | undefined => {
    const colour = colourOf(value, colourIn(srgb, current));
    const [r = 0, g = 0, b = 0, opacity = 1] = colour ? channelsOf(colour, srgb) : [];
    return colour && [r || 0, g || 0, b || 0, opacity];
  };
  const onBlack = given(BLACK);
  if (!onBlack) return undefined;
  if (!contains([value], (each) => is(each, 'currentcolor'))) return () => onBlack;
  let [last, result] = [BLACK, onBlack];
  return (current) => {
    if (current !== last) [last, result] = [current, given(current) ?? BLACK];
    return result;
  };
}

/** A beam cannot draw darkness, so every colour is made as bright as it can be, and black is drawn as white is. */
export function beamColour(colour: Colour): number {
  const channels = colour.slice(0, 3).map((value) => clamped(value));
  const most = Math.max(...channels);
  if (most - Math.min(...channels) < GREY) return WHITE;
  return channels.reduce((packed, value) => packed * 0x100 + Math.round((0xff * value) / most), 0);
}
