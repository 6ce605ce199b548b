// Finds in a patch's text what its timeline came from. The text need not compile.
import { binderOf, bindArguments, callOf, usesOfBuiltin, usesOfDefinition } from '../../editor/resolve';
import { number } from '../../library/parameters';
import type { Span } from '../../syntax/diagnostic';
import { type Node, Outline, outlineOf, SourceStatement } from '../../syntax/outline';
import { sourcePath } from '../../syntax/paths';
import type { Call, Expression } from '../../syntax/tree';

/** The parameters that matter here, in order. Binding reads no values, so any kind does, and the family need not be loaded. */
const PARAMETERS = {
  arrange: { sections: number(), bars: number() },
  keys: { position: number(), at: number() },
};

/** The patch's own text, or that of another of its files. */
export interface Source {
  readonly file: string | undefined;
  readonly outline: Outline;
}

export interface WrittenCall {
  readonly source: Source;
  readonly statement: SourceStatement;
  readonly node: Call;
  /** Innermost first. */
  readonly ancestors: readonly Node[];
  /** By parameter. What a pipe gives is there if it is the pipe's source. */
  readonly args: ReadonlyMap<string, Expression>;
}

/** The call of a built-in that starts at an offset. */
export function callAt(
  source: Source,
  name: keyof typeof PARAMETERS,
  offset: number,
): WrittenCall | undefined {
  const place = usesOfBuiltin(source.outline, name).find(({ leaf }) => leaf.start === offset);
  const node = place && callOf(place);
  if (!node) return undefined;
  const pipe = place.ancestors.find((each) => each.kind === 'pipe');
  const piped = pipe?.stages[0]!.start === offset ? pipe.source : undefined;
  const args = [...bindArguments(PARAMETERS[name], node.args)].map(
    ([{ value }, key]) => [key, value.kind === 'piped' ? (piped ?? value) : value] as const,
  );
  return { source, statement: place.statement, node, ancestors: place.ancestors, args: new Map(args) };
}

/** What an expression comes to through brackets and names, and whether one of those names is also used elsewhere, here or in `others`. */
export function follow(
  outline: Outline,
  start: Expression,
  others: readonly Source[] = [],
): { value: Expression; shared: boolean } {
  const seen = new Set<SourceStatement>();
  let [value, shared] = [start, false];
  for (;;) {
    while (value.kind === 'group') value = value.inner;
    const place = value.kind === 'name' ? outline.placeOf(outline.tokenAt(value.start)) : undefined;
    const binder = place && binderOf(outline, place);
    const tree = binder instanceof SourceStatement && !seen.has(binder) && binder.treeAt(binder.start);
    if (!tree) return { value, shared };
    seen.add(binder);
    shared ||=
      usesOfDefinition(outline, binder).length > 1 ||
      others.some((other) => usesOfBuiltin(other.outline, binder.name!.name).length > 0);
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

/** All the files of a patch, as they were compiled. */
export class PatchText {
  /** The patch's own is first. */
  readonly sources: readonly Source[];

  constructor(text: string, texts: ReadonlyMap<string, string> = new Map()) {
    const others = [...texts].map(([file, each]) => ({ file, outline: new Outline(each) }));
    this.sources = [{ file: undefined, outline: outlineOf(text) }, ...others];
  }

  callAt(name: keyof typeof PARAMETERS, { start, file }: Span): WrittenCall | undefined {
    const source = this.sources.find((each) => each.file === file);
    return source && callAt(source, name, start);
  }

  /** As `follow`, but it goes on into the files that are used. Those cannot use each other, so it ends. */
  trace(source: Source, start: Expression): { source: Source; value: Expression } {
    const { outline } = source;
    const { value } = follow(outline, start);
    const place = value.kind === 'name' ? outline.placeOf(outline.tokenAt(value.start)) : undefined;
    if (value.kind === 'name' && place && binderOf(outline, place) === 'outside')
      for (const kit of this.usedBy(source)) {
        const definition = kit.outline.definitions.get(value.name);
        const tree = definition?.treeAt(definition.start);
        if (tree) return this.trace(kit, tree.root.value);
      }
    return { source, value };
  }

  private usedBy({ outline, file }: Source): Source[] {
    return usesOfBuiltin(outline, 'use').flatMap((place) => {
      const name = callOf(place)?.args[0]?.value;
      return this.sources.filter(
        (each) => name?.kind === 'string' && each.file === sourcePath(file, name.value),
      );
    });
  }
}
