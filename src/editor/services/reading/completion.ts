import type { Parameters } from '../../../compiler/calls';
import { BUILTINS } from '../../../library';
import { signatureOf } from '../../../library/signature';
import type { Span } from '../../../syntax/diagnostic';
import type { Leaf, Outline } from '../../../syntax/outline';
import { endsValue } from '../../../syntax/tokens';
import { bindArguments } from '../../resolve';
import { describeParameter } from '../reference/entries';
import { borrowedBy } from '../sources';
import { borrowedNotes, builtinNotes, definitionNotes, prose } from '../wording';
import { argumentsRound, type KnownCall, knownCall, parametersOf } from './meaning';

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

/** `words` are offered in quotes, beside those that the parameter there has. */
export function complete(outline: Outline, offset: number, words: readonly string[] = []): Completion {
  const { tokens, text } = outline;
  const index = outline.indexBefore(offset);
  const touched = tokens[index];
  const word = touched && touched.end >= offset && touched.kind !== 'symbol' ? touched : undefined;
  const span = { start: word?.start ?? offset, end: word?.end ?? offset };
  const only = (suggestions: readonly Suggestion[]): Completion => ({ ...span, suggestions });

  const gap = text.slice(touched?.end ?? 0, offset);
  if (word?.kind === 'number' || word?.text.startsWith('/*') || endsInComment(gap)) return only([]);

  const place = outline.placeAt(span.start);
  const before = outline.indexBefore(span.start);
  const [previous, target] = [before, before - 1].map((i) =>
    place && tokens[i] && tokens[i].start >= place.statement.start ? tokens[i] : undefined,
  );
  const [argument] = argumentsRound(place);
  const call = argument && knownCall(outline, place!, argument);
  const choices =
    call && argument.value.start >= span.start
      ? [...words.map(quoted), ...choicesOf(call.params, call.key)]
      : [];

  if (word?.kind === 'string') return only(offset < word.end ? choices : []);
  if (word?.kind === 'unclosed') return { ...only(choices), end: offset };
  // A dot may also be on its way to `.5` or `0.5`.
  if (previous?.text === '.') return only(endsValue(target) && target?.kind !== 'number' ? FIELDS : []);
  if (endsValue(previous)) return only(keywords('and or then else'));
  if (previous?.text === ':' && choices.length > 0) return only(choices);

  const bracketed = text[span.end] === '(';
  const names = namesAt(outline, place).map((each) => (bracketed ? { ...each, call: false } : each));
  if (previous?.text === '|>') return only(afterPipe(names, outline, place!));
  const labels = call && argument.start >= span.start && text[span.end] !== ':' ? labelsOf(call) : [];
  return only([...choices, ...labels, ...names, ...keywords('if not')]);
}

const FIELDS = ['x', 'y', 'z'].map((text): Suggestion => ({ kind: 'field', text }));
const quoted = (word: string): Suggestion => ({ kind: 'choice', text: JSON.stringify(word) });
const keywords = (words: string): Suggestion[] => words.split(' ').map((text) => ({ kind: 'keyword', text }));

/** Functions, with those first whose first parameter takes what is passed on. That is a shape, unless it is plainly text or a list. */
function afterPipe(names: readonly Suggestion[], outline: Outline, { ancestors, leaf }: Leaf): Suggestion[] {
  const pipe = ancestors.find((node) => node.kind === 'pipe');
  const source = pipe && [pipe.source, ...pipe.stages].findLast(({ end }) => end < leaf.start);
  const isList = source?.kind === 'list' || source?.kind === 'range';
  const rankOf = ({ kind, text }: Suggestion): number => {
    if (kind === 'parameter' || outline.definitions.has(text) || borrowedBy(outline).has(text)) return 0;
    const [first] = Object.values(BUILTINS.get(text)?.params ?? {});
    const takesShape = /^(shape|point)$/.test(first?.kind ?? '');
    const fits =
      source?.kind === 'string' ? first?.quoted : isList ? first?.kind.startsWith('list') : takesShape;
    return fits ? 0 : takesShape ? 1 : 2;
  };
  return names.filter(({ kind }) => kind !== 'value').sort((first, second) => rankOf(first) - rankOf(second));
}

function choicesOf(params: Parameters, key: string | undefined): Suggestion[] {
  const words = key === undefined ? undefined : params[key]!.words;
  return (words ?? []).map(quoted);
}

/** Those that neither an earlier argument nor a label elsewhere in the call has taken. */
function labelsOf({ node, params, argument }: KnownCall): Suggestion[] {
  const index = node.args.indexOf(argument);
  const others = node.args.filter(({ label }, i) => i < index || (i > index && label));
  const taken = new Set(bindArguments(params, others).values());
  return Object.keys(params)
    .filter((key) => !taken.has(key) && params[key]!.passing !== 'rest')
    .map((key) => ({
      kind: 'label',
      text: `${key}: `,
      notes: prose(describeParameter(key, params[key]!)),
      choices: choicesOf(params, key).length > 0,
    }));
}

/** Every name that can be seen from a place, nearest first. */
function namesAt(outline: Outline, place: Leaf | undefined): Suggestion[] {
  const found = new Map<string, Suggestion>();
  const offer = (text: string, params: Parameters | undefined, notes: string): void => {
    if (found.has(text)) return;
    const detail = signatureOf('', params);
    found.set(text, { kind: params ? 'function' : 'value', text, detail, notes, call: Boolean(params) });
  };
  const parameters = place?.ancestors.flatMap((node) =>
    node.kind === 'function' ? node.parameters.toReversed() : [],
  );
  for (const parameter of parameters ?? []) {
    if (parameter.name && parameter !== place!.leaf)
      found.set(parameter.name, { kind: 'parameter', text: parameter.name });
  }
  for (const [name, definition] of outline.definitions) {
    if (definition === place?.statement) continue;
    offer(name, parametersOf({ kind: 'definition', definition }), definitionNotes(outline, definition));
  }
  for (const [name, borrowed] of borrowedBy(outline))
    offer(name, parametersOf({ kind: 'definition', ...borrowed }), borrowedNotes(borrowed));
  for (const [name, builtin] of BUILTINS) offer(name, builtin.params, builtinNotes(builtin));
  return [...found.values()];
}
