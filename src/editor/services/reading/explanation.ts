import { signatureOf } from '../../../library/signature';
import type { Span } from '../../../syntax/diagnostic';
import { endsValue, type Token } from '../../../syntax/tokens';
import { UNITS } from '../../../syntax/units';
import { figure } from '../figure';
import { describeParameter } from '../reference/entries';
import { OPERATORS, UNIT_NOTES } from '../reference/notation';
import { builtinNotes, code, definitionNotes, prose } from './markdown';
import { keyFor, meaningOf, parametersOf } from './meaning';
import { type Outline, tokenAt } from './outline';
import { placeAt } from './place';

export interface Explanation extends Span {
  readonly markdown: string;
}

/** What a hover says of the name, unit or operator at `offset`. */
export function explainAt(outline: Outline, offset: number): Explanation | undefined {
  const token = tokenAt(outline, offset);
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
  const meaning = meaningOf(outline, token);
  switch (meaning?.kind) {
    case 'builtin':
      return `${code(signatureOf(token.text, meaning.builtin.params))}\n${builtinNotes(meaning.builtin)}`;
    case 'definition':
      return `${definitionNotes(outline, meaning.defined)}\n${SPECIAL.get(token.text) ?? ''}`;
    case 'parameter':
      return `${code(token.text)}\nA parameter. It has a value only within each call of its function.`;
    case 'note':
      return `${code(token.text)}\nA note: ${figure(meaning.hertz)} Hz, in equal temperament.`;
    case 'label': {
      const params = parametersOf(meaningOf(outline, meaning.callee));
      const key = params && keyFor(params, token.text);
      if (!params || key === undefined) return undefined;
      return `${code(signatureOf(meaning.callee.text, params))}\n${prose(describeParameter(key, params[key]!))}`;
    }
    case undefined:
      return undefined;
  }
}

function explainNumber(outline: Outline, token: Token): Explanation | undefined {
  const [, digits, unit = ''] = /^([\d.]+(?:[eE][+-]?\d+)?)(.*)$/.exec(token.text)!;
  const [convert, note] = [UNITS.get(unit), UNIT_NOTES.find(({ signs }) => signs?.includes(unit))];
  if (!convert || !note) return undefined;
  const { statement } = placeAt(outline, token.start);
  const index = statement.indexOf(token);
  // The sign of -6dB belongs to the level, unless it is a subtraction.
  const sign = statement[index - 1];
  const signed = unit === 'dB' && sign?.text === '-' && !endsValue(statement[index - 2]);
  const value = convert(signed ? -Number(digits) : Number(digits));
  const equation = `${signed ? '-' : ''}${token.text} = ${figure(value)}`;
  return {
    start: signed ? sign.start : token.start,
    end: token.end,
    markdown: `${code(equation)}\n${prose(note.summary)}`,
  };
}
