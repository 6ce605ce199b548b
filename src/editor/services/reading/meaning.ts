import type { Parameters } from '../../../compiler/calls';
import { BUILTINS } from '../../../library';
import type { Builtin } from '../../../library/builtin';
import { anything } from '../../../library/parameters';
import type { Token } from '../../../syntax/tokens';
import { noteFrequency } from '../../../syntax/units';
import { type Defined, type Outline, parametersBefore, tokenAt } from './outline';
import { placeAt } from './place';

export type Meaning =
  | { readonly kind: 'definition'; readonly defined: Defined }
  | { readonly kind: 'parameter'; readonly declared: Token }
  | { readonly kind: 'builtin'; readonly builtin: Builtin }
  | { readonly kind: 'note'; readonly hertz: number }
  /** The name of an argument. */
  | { readonly kind: 'label'; readonly callee: Token };

/** What a name stands for, by the rules of src/compiler/names.ts, in text that need not parse. */
export function meaningOf(outline: Outline, token: Token): Meaning | undefined {
  if (token.kind !== 'name') return undefined;
  const { statement, parameters, calls } = placeAt(outline, token.start);
  const index = statement.indexOf(token);
  if (statement[index - 1]?.text === '.') return undefined;
  if (statement[index + 1]?.text === ':') return calls[0] && { kind: 'label', callee: calls.at(-1)!.callee };

  const declares = statement.some((_, sign) => parametersBefore(statement, sign)?.includes(token));
  const declared = declares ? token : parameters.findLast(({ text }) => text === token.text);
  if (declared) return { kind: 'parameter', declared };
  const defined = outline.definitions.get(token.text);
  // Inside its own definition, a name still means the built-in.
  if (defined && (index === 0 || defined.name !== statement[0])) return { kind: 'definition', defined };
  const builtin = BUILTINS.get(token.text);
  if (builtin) return { kind: 'builtin', builtin };
  const hertz = noteFrequency(token.text);
  return hertz === undefined ? undefined : { kind: 'note', hertz };
}

/** The parameters of what is meant, if it is known to be a function. */
export function parametersOf(meaning: Meaning | undefined): Parameters | undefined {
  if (meaning?.kind === 'builtin') return meaning.builtin.params;
  const names = meaning?.kind === 'definition' ? meaning.defined.parameters : undefined;
  return names && Object.fromEntries(names.map(({ text }) => [text, anything('value')]));
}

/** The parameter that answers to a label. */
export function keyFor(params: Parameters, label: string | undefined): string | undefined {
  if (label === undefined) return undefined;
  return Object.keys(params).find((key) => key === label || params[key]!.alias === label);
}

/** Where the patch brings in the name at `offset`. */
export function findDefinition(outline: Outline, offset: number): Token | undefined {
  const token = tokenAt(outline, offset);
  const meaning = token && meaningOf(outline, token);
  if (meaning?.kind === 'definition') return meaning.defined.name;
  if (meaning?.kind === 'parameter') return meaning.declared;
  const callee = meaning?.kind === 'label' ? meaningOf(outline, meaning.callee) : undefined;
  if (callee?.kind !== 'definition') return undefined;
  return callee.defined.parameters?.find(({ text }) => text === token?.text);
}
