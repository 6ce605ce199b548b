// Finds in a patch's text what its timeline came from. The text need not compile.
import { binderOf, bindArguments, callOf, usesOfBuiltin, usesOfDefinition } from '../../editor/resolve';
import { number } from '../../library/parameters';
import type { Span } from '../../syntax/diagnostic';
import { type Outline, SourceStatement } from '../../syntax/outline';
import type { Call, Expression } from '../../syntax/tree';

/** The parameters that matter here, in order. Binding reads no values, so any kind does, and the family need not be loaded. */
const PARAMETERS = {
  arrange: { sections: number(), bars: number() },
  keys: { position: number(), at: number() },
};

/** As much of a section's text as is its name: the start of its first line. */
const NAME = /^.{0,40}/u;

export interface WrittenCall {
  readonly node: Call;
  /** The definition that it is in. */
  readonly owner: string | undefined;
  /** By parameter. What a pipe gives is there if it is the pipe's source. */
  readonly args: ReadonlyMap<string, Expression>;
}

/** The call of a built-in that starts at an offset. */
export function callAt(
  outline: Outline,
  name: keyof typeof PARAMETERS,
  offset: number,
): WrittenCall | undefined {
  const place = usesOfBuiltin(outline, name).find(({ leaf }) => leaf.start === offset);
  const node = place && callOf(place);
  if (!node) return undefined;
  const pipe = place.ancestors.find((each) => each.kind === 'pipe');
  const piped = pipe?.stages[0]!.start === offset ? pipe.source : undefined;
  const args = [...bindArguments(PARAMETERS[name], node.args)].map(
    ([{ value }, key]) => [key, value.kind === 'piped' ? (piped ?? value) : value] as const,
  );
  return { node, owner: place.statement.name?.name, args: new Map(args) };
}

/** What an expression comes to through brackets and names, and whether one of those names is also used elsewhere. */
export function follow(outline: Outline, start: Expression): { value: Expression; shared: boolean } {
  const seen = new Set<SourceStatement>();
  let [value, shared] = [start, false];
  for (;;) {
    while (value.kind === 'group') value = value.inner;
    const place = value.kind === 'name' ? outline.placeOf(outline.tokenAt(value.start)) : undefined;
    const binder = place && binderOf(outline, place);
    const tree = binder instanceof SourceStatement && !seen.has(binder) && binder.treeAt(binder.start);
    if (!tree) return { value, shared };
    seen.add(binder);
    shared ||= usesOfDefinition(outline, binder).length > 1;
    value = tree.root.value;
  }
}

/** The items of a list that is written out, if there are so many. */
export function itemsOf(
  outline: Outline,
  list: Expression | undefined,
  count: number,
): readonly Expression[] | undefined {
  const value = list && follow(outline, list).value;
  return value?.kind === 'list' && value.items.length === count ? value.items : undefined;
}

export const textOf = ({ text }: Outline, { start, end }: Span): string => text.slice(start, end);

/** Each section as the text has it, or its number if the list is worked out. */
export function sectionNames(outline: Outline, call: WrittenCall | undefined, count: number): string[] {
  const items = itemsOf(outline, call?.args.get('sections'), count);
  return Array.from({ length: count }, (_, i) => {
    const written = items ? textOf(outline, items[i]!) : String(i + 1);
    const line = NAME.exec(written)![0].trim();
    return line === written ? line : `${line}…`;
  });
}
