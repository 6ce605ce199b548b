// Custom properties, and var().
import { checkLimit } from '../../reader';
import { hasVariables } from './properties';
import { type CssValue, type CssValues, isCall, only, sizeOf, wordOf } from './values';

/** An element's own, with those that it inherits as its prototype. One that has no value is `undefined`. */
export type Variables = Readonly<Record<string, CssValues | undefined>>;

/** Variables that are defined by each other, and the brackets between them. */
const MAX_DEPTH = 256;

type Find = (name: string, depth: number) => CssValues | undefined;

/** Puts in what each var() stands for. Nothing, if one has neither a value nor a fallback. */
export function substituted(
  values: CssValues,
  find: Find,
  spend: (steps: number) => void,
  depth = 0,
): CssValues | undefined {
  checkLimit(depth, MAX_DEPTH, 'style variables inside each other');
  const result: CssValue[] = [];
  spend(values.length);
  for (const value of values) {
    const inner = (part: CssValues): CssValues | undefined => substituted(part, find, spend, depth + 1);
    if (isCall(value, 'var')) {
      const [name, comma, ...fallback] = value.inside;
      const found = find(wordOf(name), depth + 1) ?? (comma && inner(fallback));
      if (!found) return undefined;
      spend(sizeOf(found));
      for (const each of found) result.push(each);
    } else {
      const inside = value.inside.length > 0 ? inner(value.inside) : value.inside;
      if (!inside) return undefined;
      result.push(inside === value.inside ? value : { ...value, inside, size: 1 + sizeOf(inside) });
    }
  }
  return result;
}

/** `declared` has the winning declaration of each that the element sets. Those that are defined in a circle have no value. */
export function variablesOf(
  declared: ReadonlyMap<string, { readonly values: CssValues }>,
  outer: Variables,
  spend: (steps: number) => void,
): Variables {
  if (declared.size === 0) return outer;
  const variables = Object.create(outer) as Record<string, CssValues | undefined>;
  const [open, circular] = [[] as string[], new Set<string>()];
  const find: Find = (name, depth) => {
    const values = declared.get(name)?.values;
    if (!values || Object.hasOwn(variables, name)) return variables[name];
    if (open.includes(name)) {
      for (const each of open.slice(open.indexOf(name))) circular.add(each);
      return undefined;
    }
    spend(values.length);
    const word = wordOf(only(values));
    if (/^(inherit|unset|revert)$/.test(word)) return outer[name];
    open.push(name);
    const found = hasVariables(values) ? substituted(values, find, spend, depth) : values;
    open.pop();
    return (variables[name] = word === 'initial' || circular.has(name) ? undefined : found);
  };
  for (const name of declared.keys()) find(name, 0);
  return variables;
}
