import type { Parameters } from '../../../compiler/calls';
import { BUILTINS } from '../../../library';
import { signatureOf } from '../../../library/signature';
import type { Span } from '../../../syntax/diagnostic';
import { endsValue, type Token } from '../../../syntax/tokens';
import { describeParameter } from '../reference/entries';
import { builtinNotes, definitionNotes, prose } from './markdown';
import { meaningOf, parametersOf } from './meaning';
import type { Outline } from './outline';
import { type OpenCall, type Place, placeAt } from './place';
import { activeKey, freeKeys } from './signature';

export interface Suggestion {
  readonly kind: 'choice' | 'label' | 'field' | 'parameter' | 'value' | 'function' | 'keyword';
  /** What it writes. */
  readonly text: string;
  /** What follows the text in the list: a function's parameters. */
  readonly detail?: string;
  /** Markdown. */
  readonly notes?: string;
  /** Whether brackets should be written after it. */
  readonly call?: boolean;
  /** Whether it is a label that one of a few words must follow. */
  readonly choices?: boolean;
}

/** Suggestions, the likeliest first, and the text that one would replace. */
export interface Completion extends Span {
  readonly suggestions: readonly Suggestion[];
}

/** The groups are what closes each kind. */
const COMMENT = /\/\/[^\n\r]*([\n\r])?|\/\*[^]*?(?:(\*\/)|$)/g;

const endsInComment = (gap: string): boolean =>
  [...gap.matchAll(COMMENT)].some(([, line, block]) => !line && !block);

export function complete(outline: Outline, offset: number): Completion {
  const { tokens, text } = outline;
  const index = tokens.findLastIndex(({ start }) => start < offset);
  const touched = tokens[index];
  const word = touched && touched.end >= offset && touched.kind !== 'symbol' ? touched : undefined;
  const span = { start: word?.start ?? offset, end: word?.end ?? offset };
  const only = (suggestions: readonly Suggestion[]): Completion => ({ ...span, suggestions });

  const gap = text.slice(touched?.end ?? 0, offset);
  if (word?.kind === 'number' || word?.text.startsWith('/*') || endsInComment(gap)) return only([]);

  const place = placeAt(outline, span.start);
  const earlier = place.statement.filter(({ end }) => end <= span.start);
  const [previous, target] = [earlier.at(-1), earlier.at(-2)];
  const call = place.calls.at(-1);
  const params = call && parametersOf(meaningOf(outline, call.callee));
  const choices =
    params && /^[(,:]$/.test(previous?.text ?? '') ? choicesOf(params, activeKey(params, call)) : [];

  if (word?.kind === 'string') return only(offset < word.end ? choices : []);
  if (word?.kind === 'unclosed') return { ...only(choices), end: offset };
  // A dot may also be on its way to `.5` or `0.5`.
  if (previous?.text === '.') return only(endsValue(target) && target?.kind !== 'number' ? FIELDS : []);
  if (endsValue(previous)) return only(keywords('and or then else'));
  if (previous?.text === ':' && choices.length > 0) return only(choices);

  const bracketed = text[span.end] === '(';
  const names = namesAt(outline, place, word).map((each) => (bracketed ? { ...each, call: false } : each));
  if (previous?.text === '|>') return only(afterPipe(names, outline, target));
  const startsArgument = previous && call && startsArgumentOf(call, previous, span.start);
  const labels = params && startsArgument && text[span.end] !== ':' ? labelsOf(params, call) : [];
  return only([...choices, ...labels, ...names, ...keywords('if not')]);
}

const FIELDS = ['x', 'y', 'z'].map((text): Suggestion => ({ kind: 'field', text }));
const keywords = (words: string): Suggestion[] => words.split(' ').map((text) => ({ kind: 'keyword', text }));

/** Functions, with those first whose first parameter takes what is passed on. That is a shape, unless it is plainly text or a list. */
function afterPipe(
  names: readonly Suggestion[],
  { definitions, tokens }: Outline,
  source: Token | undefined,
): Suggestion[] {
  const isList = source?.text === ']' || (source && tokens[tokens.indexOf(source) - 1]?.text === '..');
  const rankOf = ({ kind, text }: Suggestion): number => {
    if (kind === 'parameter' || definitions.has(text)) return 0;
    const [first] = Object.values(BUILTINS.get(text)?.params ?? {});
    const takesShape = /^(shape|point)$/.test(first?.kind ?? '');
    const fits =
      source?.kind === 'string' ? first?.quoted : isList ? first?.kind.startsWith('list') : takesShape;
    return fits ? 0 : takesShape ? 1 : 2;
  };
  return names.filter(({ kind }) => kind !== 'value').sort((first, second) => rankOf(first) - rankOf(second));
}

function startsArgumentOf({ args, current }: OpenCall, previous: Token, start: number): boolean {
  return /^[(,]$/.test(previous.text) && (args[current]?.[0]?.start ?? start) >= start;
}

function choicesOf(params: Parameters, key: string | undefined): Suggestion[] {
  const words = key === undefined ? undefined : params[key]!.words;
  return (words ?? []).map((word) => ({ kind: 'choice', text: `"${word}"` }));
}

function labelsOf(params: Parameters, call: OpenCall): Suggestion[] {
  return freeKeys(params, call)
    .filter((key) => params[key]!.passing !== 'rest')
    .map((key) => ({
      kind: 'label',
      text: `${key}: `,
      notes: prose(describeParameter(key, params[key]!)),
      choices: choicesOf(params, key).length > 0,
    }));
}

/** Every name that can be seen from a place, nearest first. */
function namesAt(outline: Outline, { parameters, statement }: Place, typed?: Token): Suggestion[] {
  const found = new Map<string, Suggestion>();
  const offer = (text: string, params: Parameters | undefined, notes: string): void => {
    if (found.has(text)) return;
    const detail = signatureOf('', params);
    found.set(text, { kind: params ? 'function' : 'value', text, detail, notes, call: Boolean(params) });
  };
  for (const { text } of parameters.toReversed()) found.set(text, { kind: 'parameter', text });
  for (const [name, defined] of outline.definitions) {
    if (defined.name === statement[0] || defined.name === typed) continue;
    offer(name, parametersOf({ kind: 'definition', defined }), definitionNotes(outline, defined));
  }
  for (const [name, builtin] of BUILTINS) offer(name, builtin.params, builtinNotes(builtin));
  return [...found.values()];
}
