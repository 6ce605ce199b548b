import type { Parameters } from '../../../compiler/calls';
import { BUILTINS } from '../../../library';
import type { Builtin } from '../../../library/builtin';
import { anything } from '../../../library/parameters';
import type { Span } from '../../../syntax/diagnostic';
import type { Leaf, Outline, SourceStatement } from '../../../syntax/outline';
import { sourcePath } from '../../../syntax/paths';
import type { Argument, Call, Name } from '../../../syntax/tree';
import { noteFrequency } from '../../../syntax/units';
import { bindArguments, binderOf } from '../../resolve';
import { type Borrowed, borrowedBy, LinkedOutline } from '../sources';

export type Meaning =
  /** One in a kit has that file's path and outline. */
  | ({ readonly kind: 'definition'; readonly definition: SourceStatement } & Partial<Borrowed>)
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
    const borrowed = borrowedBy(outline).get(name.name);
    if (borrowed) return { kind: 'definition', ...borrowed };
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

/** Whether the argument that holds `offset` is the file of `use` or `patch`. */
export function namesFile(outline: Outline, offset: number): boolean {
  const place = outline.placeAt(offset);
  const [argument] = argumentsRound(place);
  const call = argument && knownCall(outline, place!, argument);
  return call?.callee.kind === 'builtin' && /^(use|patch)$/.test(call.name) && call.key === 'file';
}

/** Where the patch brings in the name at `offset`, or the top of the file that is named there. */
export function findDefinition(outline: Outline, offset: number): Span | undefined {
  const sources = outline instanceof LinkedOutline ? outline.sources : undefined;
  const placed = (span: Span | undefined, file = sources?.file): Span | undefined =>
    span && file !== undefined ? { ...span, file } : span;
  const leaf = outline.placeOf(outline.tokenAt(offset))?.leaf;
  if (leaf?.kind === 'string' && namesFile(outline, offset)) {
    const file = sourcePath(sources?.file, leaf.value);
    return sources?.texts.has(file) ? { file, start: 0, end: 0 } : undefined;
  }
  const meaning = meaningAt(outline, offset);
  if (meaning?.kind === 'definition') return placed(meaning.definition.name, meaning.file);
  if (meaning?.kind === 'parameter') return placed(meaning.declared);
  if (meaning?.kind !== 'label' || meaning.call.callee.kind !== 'definition') return undefined;
  const { definition, file } = meaning.call.callee;
  return placed(
    definition.parameters?.find(({ name }) => name === meaning.call.key),
    file,
  );
}
