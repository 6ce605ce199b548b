// The conditions of @media and @supports. A drawing is taken to be alone on a light, ordinary screen that is the size of its page.
import type { ViewportSize } from '../matrix';
import { DEFAULT_FONT_SIZE, lengthOf, numberOf, resolutionOf } from './quantities';
import { complete, type CssValue, type CssValues, is, only, split, wordOf } from './values';

/** Nothing is "unknown", which "not" leaves as it is, and which counts as false in the end. */
type Truth = boolean | undefined;

/** Tests in brackets, with "not", "and" and "or". */
export function truthOf(values: CssValues, test: (value: CssValue) => Truth): Truth {
  const operand = (value: CssValue | undefined): Truth => {
    if (value?.kind !== '(') return value?.kind === 'function' ? test(value) : undefined;
    const [first] = value.inside;
    const nested =
      is(first, 'not') || first?.kind === '(' || (first?.kind === 'function' && first.text !== 'calc');
    return nested ? truthOf(value.inside, test) : test(value);
  };
  if (is(values[0], 'not')) {
    const truth = operand(only(values.slice(1)));
    return truth === undefined ? undefined : !truth;
  }
  const either = is(values[1], 'or');
  const truths = complete(split(values, either ? 'or' : 'and').map(only))?.map(operand) ?? [undefined];
  return truths.includes(either) ? either : truths.includes(undefined) ? undefined : !either;
}

const SCREEN = {
  'prefers-color-scheme': 'light',
  'prefers-contrast': 'no-preference',
  'prefers-reduced-motion': 'no-preference',
  'prefers-reduced-transparency': 'no-preference',
  'forced-colors': 'none',
  'color-gamut': 'srgb',
  'dynamic-range': 'standard',
  'display-mode': 'browser',
  'overflow-block': 'scroll',
  'overflow-inline': 'scroll',
  hover: 'hover',
  'any-hover': 'hover',
  pointer: 'fine',
  'any-pointer': 'fine',
  scripting: 'none',
  update: 'fast',
  color: 8,
  'color-index': 0,
  monochrome: 0,
  grid: 0,
  resolution: 1,
  'pixel-ratio': 1,
};

function featureOf(name: string, [width, height]: ViewportSize): string | number | undefined {
  const orientation = width > height ? 'landscape' : 'portrait';
  const all: Record<string, string | number> = {
    ...SCREEN,
    width,
    height,
    orientation,
    'aspect-ratio': width / height,
  };
  const key = name.replace(/^device-/, '');
  return Object.hasOwn(all, key) ? all[key] : undefined;
}

function boundOf(name: string, values: CssValues, page: ViewportSize): number | undefined {
  if (name === 'resolution') return resolutionOf(only(values));
  if (/width|height/.test(name))
    return lengthOf(only(values), { fontSize: DEFAULT_FONT_SIZE, rootFontSize: DEFAULT_FONT_SIZE, page })?.(
      0,
    );
  const [over, under = 1] = complete(split(values, '/').map((part) => numberOf(only(part)))) ?? [];
  return over === undefined ? undefined : over / under;
}

const compares = (left: number, sign: string, right: number): boolean =>
  sign.includes(left < right ? '<' : left > right ? '>' : '=');

/** Such as "width >= 40em" or "1 < aspect-ratio < 2". */
function inRange(values: CssValues, page: ViewportSize): Truth {
  const [sides, signs]: [CssValue[][], string[]] = [[[]], []];
  for (const value of values) {
    if (value.kind !== 'mark' || !'<=>'.includes(value.text)) sides.at(-1)!.push(value);
    else if (sides.at(-1)!.length === 0 && signs.length > 0) signs.push(signs.pop()! + value.text);
    else [sides[sides.length], signs[signs.length]] = [[], value.text];
  }
  const name = wordOf(values.find(({ kind }) => kind === 'word'));
  const actual = featureOf(name, page);
  if (typeof actual !== 'number' || signs.length === 0) return undefined;
  const amounts = complete(sides.map((side) => (is(only(side), name) ? actual : boundOf(name, side, page))));
  return amounts && signs.every((sign, i) => compares(amounts[i]!, sign, amounts[i + 1]!));
}

function hasFeature(values: CssValues, page: ViewportSize): Truth {
  if (values.length > 1 && !is(values[1], ':')) return inRange(values, page);
  const [, limit, name = ''] = /^(?:-webkit-)?(min-|max-)?(.*)/.exec(wordOf(values[0]))!;
  const [actual, wanted] = [featureOf(name, page), values.slice(2)];
  if (actual === undefined) return undefined;
  if (values.length === 1) return ![0, 'none', 'no-preference'].includes(actual);
  if (typeof actual === 'string') return is(only(wanted), actual);
  const bound = boundOf(name, wanted, page);
  return bound === undefined
    ? undefined
    : compares(actual, limit === 'min-' ? '>=' : limit ? '<=' : '=', bound);
}

function matchesQuery(query: CssValues, page: ViewportSize): Truth {
  const test = ({ kind, inside }: CssValue): Truth => (kind === '(' ? hasFeature(inside, page) : undefined);
  const negated = is(query[0], 'not');
  const [type, and, ...condition] = query.slice(negated || is(query[0], 'only') ? 1 : 0);
  if (type?.kind !== 'word') return truthOf(query, test);
  if (and && !is(and, 'and')) return undefined;
  const truth = (is(type, 'all') || is(type, 'screen')) && (!and || truthOf(condition, test));
  return truth === undefined ? undefined : truth !== negated;
}

export const matchesMedia = (queries: CssValues, page: ViewportSize): boolean =>
  queries.length === 0 || split(queries).some((query) => matchesQuery(query, page));
