import type { Parameters } from '../../../compiler/calls';
import { BUILTINS } from '../../../library';
import type { Builtin } from '../../../library/builtin';
import { anything } from '../../../library/parameters';
import type { Span } from '../../../syntax/diagnostic';
import type { Leaf, Outline, SourceStatement } from '../../../syntax/outline';
import type { Argument, Call, Name } from '../../../syntax/tree';
import { noteFrequency } from '../../../syntax/units';
import { bindArguments, binderOf } from '../../resolve';

export type Meaning =
  | { readonly kind: 'definition'; readonly definition: SourceStatement }
  | { readonly kind: 'parameter'; readonly declared: Name }
  | { readonly kind: 'builtin'; readonly builtin: Builtin }
  | { readonly kind: 'note'; readonly hertz: number }
  /** The name of an argument. */
  | { readonly kind: 'label'; readonly call: KnownCall };

/** A call whose parameters are known, seen from one of its arguments. */
export interface KnownCall {
  readonly node: Call;
  readonly name: string;
  readonly callee: Meaning;
  readonly params: Parameters;
  readonly argument: Argument;
  /** The parameter that the argument goes to. */
  readonly key: string | undefined;
}

/** What a name stands for: the one at a place, or another in the same tree. */
export function meaningOf(outline: Outline, place: Leaf, name = place.leaf): Meaning | undefined {
  if (name.kind !== 'name') return undefined;
  const binder = binderOf(outline, place, name);
  if (binder === 'outside') {
    const [builtin, hertz] = [BUILTINS.get(name.name), noteFrequency(name.name)];
    return builtin ? { kind: 'builtin', builtin } : hertz === undefined ? undefined : { kind: 'note', hertz };
  }
  if (binder)
    return 'tokens' in binder
      ? { kind: 'definition', definition: binder }
      : { kind: 'parameter', declared: binder };

  const parent = place.tree.parents.get(name);
  if (parent?.kind === 'function') return { kind: 'parameter', declared: name };
  if (parent?.kind === 'definition')
    return { kind: 'definition', definition: outline.definitions.get(name.name) ?? place.statement };
  const call = parent?.kind === 'argument' ? knownCall(outline, place, parent) : undefined;
  return call && { kind: 'label', call };
}

export function meaningAt(outline: Outline, offset: number): Meaning | undefined {
  const token = outline.tokenAt(offset);
  const place = token?.kind === 'name' ? outline.placeOf(token) : undefined;
  return place && meaningOf(outline, place);
}

/** The arguments that hold a place, innermost first. */
export const argumentsRound = (place: Leaf | undefined): Argument[] =>
  place?.ancestors.filter((node) => node.kind === 'argument') ?? [];

export function knownCall(outline: Outline, place: Leaf, argument: Argument): KnownCall | undefined {
  const node = place.tree.parents.get(argument) as Call;
  const callee = meaningOf(outline, place, node.callee);
  const params = parametersOf(callee);
  if (node.callee.kind !== 'name' || !callee || !params) return undefined;
  return {
    node,
    name: node.callee.name,
    callee,
    params,
    argument,
    key: bindArguments(params, node.args).get(argument),
  };
}

/** The parameters of what is meant, if it is known to be a function. */
export function parametersOf(meaning: Meaning | undefined): Parameters | undefined {
  if (meaning?.kind === 'builtin') return meaning.builtin.params;
  const names = meaning?.kind === 'definition' ? meaning.definition.parameters : undefined;
  return names && Object.fromEntries(names.map(({ name }) => [name, anything('value')]));
}

/** Where the patch brings in the name at `offset`. */
export function findDefinition(outline: Outline, offset: number): Span | undefined {
  const meaning = meaningAt(outline, offset);
  if (meaning?.kind === 'definition') return meaning.definition.name;
  if (meaning?.kind === 'parameter') return meaning.declared;
  if (meaning?.kind !== 'label' || meaning.call.callee.kind !== 'definition') return undefined;
  return meaning.call.callee.definition.parameters?.find(({ name }) => name === meaning.call.key);
}
