import { showParameter, signatureOf } from '../../../library/signature';
import type { Span } from '../../../syntax/diagnostic';
import type { Outline } from '../../../syntax/outline';
import type { Token } from '../../../syntax/tokens';
import { readLiteral } from '../../controls/literal';
import { describeParameter } from '../reference/entries';
import { OPERATORS, UNIT_NOTES } from '../reference/notation';
import type { Borrowed } from '../sources';
import { borrowedNotes, builtinNotes, code, definitionNotes, formatNumber, prose } from '../wording';
import { argumentsRound, knownCall, meaningAt } from './meaning';

export interface Explanation extends Span {
  readonly markdown: string;
}

/** What a hover says of the name, unit or operator at `offset`. */
export function explainAt(outline: Outline, offset: number): Explanation | undefined {
  const token = outline.tokenAt(offset);
  if (!token) return undefined;
  if (token.kind === 'number') return explainNumber(outline, token);
  const operator = OPERATORS.find(({ signs }) => signs?.includes(token.text));
  const markdown = operator
    ? `${code(operator.usage)}\n${builtinNotes(operator)}`
    : explainName(outline, token);
  return markdown === undefined ? undefined : { start: token.start, end: token.end, markdown };
}

/** The definitions that the language itself reads. */
const SPECIAL: ReadonlyMap<string, string> = new Map([
  ['x', 'If nothing else is drawn, this is X: the left speaker.'],
  ['y', 'If nothing else is drawn, this is Y: the right speaker.'],
  ['freq', 'The frequency of every shape and wave that is given none.'],
  ['bpm', 'The tempo, in beats a minute.'],
]);

function explainName(outline: Outline, token: Token): string | undefined {
  const meaning = meaningAt(outline, token.start);
  switch (meaning?.kind) {
    case 'builtin':
      return `${code(signatureOf(token.text, meaning.builtin.params))}\n${builtinNotes(meaning.builtin)}`;
    case 'definition':
      if (meaning.outline) return borrowedNotes(meaning as Borrowed);
      return `${definitionNotes(outline, meaning.definition)}\n${SPECIAL.get(token.text) ?? ''}`;
    case 'parameter':
      return `${code(token.text)}\nA parameter. It has a value only within each call of its function.`;
    case 'note':
      return `${code(token.text)}\nA note: ${formatNumber(meaning.hertz)} Hz, in equal temperament.`;
    case 'label': {
      const { name, params, key } = meaning.call;
      if (key === undefined) return undefined;
      return `${code(signatureOf(name, params))}\n${prose(describeParameter(key, params[key]!))}`;
    }
    case undefined:
      return undefined;
  }
}

function explainNumber(outline: Outline, token: Token): Explanation | undefined {
  const unit = readLiteral(token.text)?.unit ?? '';
  const note = UNIT_NOTES.find(({ signs }) => signs?.includes(unit));
  const leaf = note && outline.placeOf(token)?.leaf;
  if (!note || leaf?.kind !== 'number') return undefined;
  // The leaf of -6dB has the sign in it.
  const equation = `${leaf.start < token.start ? '-' : ''}${token.text} = ${formatNumber(leaf.value)}`;
  return { start: leaf.start, end: leaf.end, markdown: `${code(equation)}\n${prose(note.summary)}` };
}

export interface SignatureHelp {
  readonly label: string;
  readonly summary: string | undefined;
  /** Each with its start and end in the label. */
  readonly parameters: readonly { readonly at: [number, number]; readonly description: string }[];
  /** The index of the one being typed, or -1. */
  readonly active: number;
}

/** The innermost call round `offset` whose function is known. */
export function signatureAt(outline: Outline, offset: number): SignatureHelp | undefined {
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
