import type { Parameters } from '../../../compiler/calls';
import { showParameter, signatureOf } from '../../../library/signature';
import { describeParameter } from '../reference/entries';
import { keyFor, meaningOf, parametersOf } from './meaning';
import type { Outline } from './outline';
import { labelOf, type OpenCall, placeAt } from './place';

export interface Signature {
  readonly label: string;
  readonly summary: string | undefined;
  /** Each with its start and end in the label. */
  readonly parameters: readonly { readonly at: [number, number]; readonly description: string }[];
  /** The index of the one being typed, or -1. */
  readonly active: number;
}

/** The innermost call round `offset` whose function is known. */
export function signatureAt(outline: Outline, offset: number): Signature | undefined {
  for (const call of placeAt(outline, offset).calls.toReversed()) {
    const meaning = meaningOf(outline, call.callee);
    const params = parametersOf(meaning);
    if (!params || (meaning?.kind === 'definition' && meaning.defined.name === call.callee)) continue;
    const active = activeKey(params, call);
    const label = signatureOf(call.callee.text, params);
    let end = call.callee.text.length;
    const parameters = Object.entries(params).map(([key, parameter]) => {
      const shown = showParameter(key, parameter);
      const start = label.indexOf(shown, end);
      end = start + shown.length;
      const description = meaning?.kind === 'builtin' ? describeParameter(key, parameter) : '';
      return { at: [start, end] as [number, number], description };
    });
    const summary = meaning?.kind === 'builtin' ? meaning.builtin.summary : undefined;
    return { label, summary, parameters, active: Object.keys(params).findIndex((key) => key === active) };
  }
  return undefined;
}

/** The parameters that neither a label elsewhere in the call nor an earlier argument has taken. */
export function freeKeys(params: Parameters, { args, current, piped }: OpenCall): string[] {
  const labelled = args.filter((_, i) => i !== current).map((arg) => keyFor(params, labelOf(arg)));
  let unnamed = Number(piped) + args.slice(0, current).filter((arg) => !labelOf(arg)).length;
  return Object.keys(params).filter(
    (key) => !labelled.includes(key) && (params[key]!.passing !== undefined || unnamed-- <= 0),
  );
}

/** The parameter that the argument in hand goes to. */
export function activeKey(params: Parameters, call: OpenCall): string | undefined {
  const label = labelOf(call.args[call.current] ?? []);
  if (label !== undefined) return keyFor(params, label);
  return freeKeys(params, call).find((key) => params[key]!.passing !== 'named');
}
