// The `camera` calls that can be orbited, and how a view is written into one.
import type { Edit } from '../../document/edit';
import { perText } from '../../editor/controls/calls';
import { addArgument } from '../../editor/controls/layout';
import { NOTE, readLiteral, spellAmount } from '../../editor/controls/literal';
import { bindArguments, callOf, usesOfBuiltin, usesOfDefinition } from '../../editor/resolve';
import { anything } from '../../library/parameters';
import type { Span } from '../../syntax/diagnostic';
import { MAX_TEXT } from '../../syntax/limits';
import type { Leaf, Outline } from '../../syntax/outline';
import type { Call, Expression } from '../../syntax/tree';
import { decimalsFor, type Vector, type View } from './view';

/** As the built-in has them. Its record would bring the signal kernels to the page, so a test holds the two together. */
export const PARAMETERS = ['shape', 'from', 'to', 'fov', 'roll'];
export const DEFAULT_VIEW: View = { from: [0, 0, 3], to: [0, 0, 0], fov: Math.PI / 3, roll: 0 };

/** Definitions that a patch draws without naming them again. */
const OUTPUTS = ['x', 'y'];

export interface CameraCall {
  readonly node: Call;
  /** Counted from 1. */
  readonly line: number;
  readonly view: View;
  readonly args: ReadonlyMap<string, Expression>;
}

function numberIn(text: string, { start, end }: Span): number | undefined {
  const literal = readLiteral(text.slice(start, end));
  return literal?.unit === NOTE ? undefined : literal?.value;
}

function vectorIn(text: string, value: Expression): Vector | undefined {
  const numbers = value.kind === 'point' ? value.items.map((item) => numberIn(text, item)) : [undefined];
  return numbers.includes(undefined) ? undefined : [numbers[0]!, numbers[1]!, numbers[2] ?? 0];
}

function isUnused(outline: Outline, { statement }: Leaf): boolean {
  const { name } = statement;
  return !!name && !OUTPUTS.includes(name.name) && usesOfDefinition(outline, statement).length === 0;
}

function read(outline: Outline, place: Leaf): CameraCall | undefined {
  const [{ text }, node] = [outline, callOf(place)];
  if (!node || place.tree.repaired || isUnused(outline, place)) return undefined;
  const bound = bindArguments(Object.fromEntries(PARAMETERS.map((name) => [name, anything('')])), node.args);
  if (bound.size < node.args.length) return undefined;
  const args = new Map([...bound].map(([{ value }, name]) => [name, value]));
  const [from, to] = (['from', 'to'] as const).map((name) =>
    args.has(name) ? vectorIn(text, args.get(name)!) : DEFAULT_VIEW[name],
  );
  // These two are never written, so they may be anything. They only make the scene follow the pointer more closely.
  const angle = (name: 'fov' | 'roll'): number =>
    (args.has(name) ? numberIn(text, args.get(name)!) : undefined) ?? DEFAULT_VIEW[name];
  const [fov, roll] = [angle('fov'), angle('roll')];
  if (!from || !to || !args.has('shape') || fov <= 0 || fov >= Math.PI) return undefined;
  const line = text.slice(0, place.leaf.start).split('\n').length;
  return { node, line, args, view: { from, to, fov, roll } };
}

/** Those whose `from` and `to` are plain numbers or left out, in the order of the text. */
export const camerasIn = perText((outline): readonly CameraCall[] =>
  outline.text.length > MAX_TEXT
    ? []
    : usesOfBuiltin(outline, 'camera').flatMap((place) => read(outline, place) ?? []),
);

/** Edits that give a camera of the text a view. A number that has not changed keeps its spelling. */
export function writeView(text: string, { node, args, view: before }: CameraCall, view: View): Edit[] {
  const decimals = decimalsFor(view);
  const spell = (value: number, like = ''): string =>
    spellAmount(value, decimals, '', like).replace(/\.0*$|(\.\d*?)0+$/, '$1');
  const edits: Edit[] = [];
  const added: string[] = [];
  for (const name of ['from', 'to'] as const) {
    const changed = view[name].map((value, axis) => spell(value) !== spell(before[name][axis]!));
    if (!changed.includes(true)) continue;
    const [given, whole] = [args.get(name), `(${view[name].map((value) => spell(value)).join(', ')})`];
    if (given?.kind !== 'point') added.push(`${name}: ${whole}`);
    else if (given.items.length < 3) edits.push({ start: given.start, end: given.end, text: whole });
    else
      given.items.forEach(({ start, end }, axis) => {
        if (changed[axis]) edits.push({ start, end, text: spell(view[name][axis]!, text.slice(start, end)) });
      });
  }
  if (added.length > 0) edits.push(...addArgument(text, node, added.join(', ')));
  return edits.sort((first, second) => first.start - second.start);
}
