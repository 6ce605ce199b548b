// The compiler's own rules for names and arguments, applied to one statement of a text that need not compile.
import { bind, type Parameters } from '../compiler/calls';
import { type Bindings, type BuiltinLookup, resolve } from '../compiler/names';
import type { Value } from '../graph/value';
import { CompileError } from '../syntax/diagnostic';
import type { Leaf, Outline, SourceStatement, Tree } from '../syntax/outline';
import type { Argument, Call, Definition, Name } from '../syntax/tree';

/** Here only the patch's own names matter, so any other passes for a built-in, and the library need not be loaded. */
const ANY_NAME: BuiltinLookup = { has: () => true, get: () => undefined };

const resolved = new WeakMap<Tree, Bindings>();

function bindingsOf({ definitions }: Outline, { statement, tree }: Leaf): Bindings {
  let bindings = resolved.get(tree);
  if (bindings) return bindings;
  // The other definitions are needed only for their names, so they are not matched.
  const others = new Map<string, Definition>();
  for (const leaf of tree.leaves.values()) {
    const name = leaf.kind === 'name' ? definitions.get(leaf.name)?.name : undefined;
    if (name && name !== statement.name)
      others.set(name.name, {
        ...name,
        kind: 'definition',
        name,
        value: { ...name, kind: 'number', value: 0 },
      });
  }
  resolved.set(tree, (bindings = resolve([...others.values(), tree.root], ANY_NAME).bindings));
  return bindings;
}

/**
 * What a name that is used as a value stands for: a definition, a parameter, or something from outside the patch,
 * such as a built-in or a note. A label, a field and a name that is being declared stand for nothing.
 */
export function binderOf(
  outline: Outline,
  place: Leaf,
  name = place.leaf,
): SourceStatement | Name | 'outside' | undefined {
  if (name.kind !== 'name') return undefined;
  const bindings = bindingsOf(outline, place);
  const binder = bindings.get(name);
  if (!binder) return bindings.has(name) ? 'outside' : undefined;
  const definition = outline.definitions.get(binder.name);
  return definition?.name === binder ? definition : binder;
}

/** Where a built-in is used, in the order of the text. Only the statements that have the word in them are matched. */
export function usesOfBuiltin(outline: Outline, name: string): Leaf[] {
  return outline.placesOf(name).filter((place) => binderOf(outline, place) === 'outside');
}

export function usesOfDefinition(outline: Outline, definition: SourceStatement): Leaf[] {
  return outline.placesOf(definition.name!.name).filter((place) => binderOf(outline, place) === definition);
}

/** The call that a name is the function of. */
export function callOf({ leaf, ancestors: [parent] }: Leaf): Call | undefined {
  return parent?.kind === 'call' && parent.callee === leaf ? parent : undefined;
}

/** The parameter that each argument goes to. The call may lack some, and one that the compiler would refuse goes to none. */
export function bindArguments(params: Parameters, args: readonly Argument[]): Map<Argument, string> {
  const entries = Object.entries(params);
  const [rest] = entries.find(([, { passing }]) => passing === 'rest') ?? [];
  const optional: Parameters = Object.fromEntries(
    entries.map(([key, parameter]) => [
      key,
      { ...parameter, absent: { value: undefined }, passing: key === rest ? 'named' : parameter.passing },
    ]),
  );
  // Each span is the argument's index, so that both a result and a refusal lead back to it.
  let given = args.map(({ label }, index) => {
    const span = { start: index, end: index };
    return { label: label && { ...label, ...span }, value: undefined as unknown as Value, span };
  });
  const keys = new Map<Argument, string>();
  for (;;) {
    try {
      for (const [key, { span }] of bind('', optional, given, { start: 0, end: 0 }))
        keys.set(args[span.start]!, key);
      return keys;
    } catch (error) {
      if (!(error instanceof CompileError)) throw error;
      const refused = error.fault.start;
      const dropped = args[refused]!.label
        ? [args[refused]!]
        : args.slice(refused).filter(({ label }) => !label);
      if (rest !== undefined) for (const arg of dropped) if (!arg.label) keys.set(arg, rest);
      const gone = new Set(dropped);
      given = given.filter(({ span }) => !gone.has(args[span.start]!));
    }
  }
}
