import type { Builtins } from '../library/builtin';
import { Mistake, replace, type Span } from '../syntax/diagnostic';
import type { Argument, Name } from '../syntax/tree';
import { noteFrequency } from '../syntax/units';
import { nearest } from './spelling';

/** What other languages and instruments call our built-ins. */
const SYNONYMS: ReadonlyMap<string, string> = new Map(
  Object.entries({
    TWO_PI: 'tau',
    time: 't',
    true: '1',
    false: '0',
    osc: 'sine',
    sawtooth: 'saw',
    rand: 'noise',
    lerp: 'mix',
    translate: 'move',
    colour: 'color',
    arcsin: 'asin',
    arccos: 'acos',
    arctan: 'atan',
  }),
);

const OPERATORS: ReadonlyMap<string, string> = new Map([
  ['pow', 'A power is written p ^ q.'],
  ['mod', 'A remainder is written p % q.'],
  ['range', 'A range is written 1..8.'],
]);

export interface Surroundings {
  readonly builtins: Builtins;
  /** The patch's own names that can be seen from here. */
  readonly names: readonly string[];
  readonly called: boolean;
  readonly statement: Span;
}

export function unknownName(node: Name, { builtins, names, called, statement }: Surroundings): Mistake {
  const { name } = node;
  const missing = `There is no "${name}".`;
  const note = name.charAt(0).toUpperCase() + name.slice(1);
  // `size` is one letter from `sine`, but where it is not called it is far likelier a new name.
  const plausible = [...builtins].filter(([, { params }]) => (params ? called || name.length > 5 : !called));
  const meant =
    SYNONYMS.get(name) ??
    (noteFrequency(note) ? note : nearest(name, [...names, ...plausible.map(([key]) => key)]));
  if (meant) return new Mistake(node, `${missing} Did you mean "${meant}"?`, replace(node, meant));
  if (called)
    return new Mistake(node, `${missing} ${OPERATORS.get(name) ?? `Define it first: ${name}(p) = …`}`);
  const above = { start: statement.start, end: statement.start };
  const fix = replace(above, `${name} = slider(0.5, 0, 1)\n`, `Make ${name} a slider`);
  return new Mistake(node, `${missing} Define it, or make it a slider.`, fix);
}

/** `Math.sin` and its kin. */
export function foreignModule(
  whole: Span,
  module: Name,
  member: Name,
  builtins: Builtins,
): Mistake | undefined {
  if (!/^(Math|math|np|numpy)$/.test(module.name)) return undefined;
  const ours = SYNONYMS.get(member.name) ?? member.name.toLowerCase();
  return builtins.has(ours)
    ? new Mistake(whole, `There is no "${module.name}" here. Write just "${ours}".`, replace(whole, ours))
    : new Mistake(
        whole,
        `There is no "${module.name}" here. ${OPERATORS.get(ours) ?? 'Maths needs no prefix.'}`,
      );
}

/** `axis: y`, for `axis: "y"`. */
export function unquotedChoice(
  callee: Name,
  { label, value }: Argument,
  builtins: Builtins,
): Mistake | undefined {
  const words = label && builtins.get(callee.name)?.params?.[label.name]?.words;
  if (value.kind !== 'name' || !words?.includes(value.name)) return undefined;
  const quoted = `"${value.name}"`;
  return new Mistake(
    value,
    `The ${label!.name} of ${callee.name} goes in quotes: ${quoted}.`,
    replace(value, quoted),
  );
}
