import { showParameter, signatureOf } from '../../../library/signature';
import type { Outline } from '../../../syntax/outline';
import { describeParameter } from '../reference/entries';
import { argumentsRound, knownCall } from './meaning';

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
  const place = outline.placeAt(offset);
  for (const argument of argumentsRound(place)) {
    const call = knownCall(outline, place!, argument);
    if (!call) continue;
    const { name, callee, params } = call;
    const label = signatureOf(name, params);
    let end = name.length;
    const parameters = Object.entries(params).map(([key, parameter]) => {
      const shown = showParameter(key, parameter);
      const start = label.indexOf(shown, end);
      end = start + shown.length;
      const description = callee.kind === 'builtin' ? describeParameter(key, parameter) : '';
      return { at: [start, end] as [number, number], description };
    });
    const summary = callee.kind === 'builtin' ? callee.builtin.summary : undefined;
    return { label, summary, parameters, active: Object.keys(params).findIndex((key) => key === call.key) };
  }
  return undefined;
}
