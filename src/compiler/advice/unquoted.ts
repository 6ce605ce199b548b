// Text that was written without its quotes: seq(c3 e3), svg(logo.svg), axis: y.
import type { Parameter } from '../../library/parameters';
import { argumentsAfter } from '../../syntax/arguments';
import { replace, type Span, spanning } from '../../syntax/diagnostic';
import { type Advice, say } from '../../syntax/failure';
import type { Token } from '../../syntax/tokens';
import type { TokenFacts } from './source';

type Tokens = readonly Token[];

interface Argument {
  readonly label: string | undefined;
  readonly tokens: Tokens;
}

const NOTE = /^[a-g][#sb]?\d?$/i;

const spanOf = (tokens: Tokens): Span => spanning(tokens[0]!, tokens.at(-1)!);
const holds = (tokens: Tokens, { start }: Span): boolean =>
  tokens.length > 0 && tokens[0]!.start <= start && start <= tokens.at(-1)!.end;

/** The advice for a fault, if it lies in what should be text. */
export function unquoted(fault: Span, source: TokenFacts): Advice[] {
  const statement = source.statementAt(fault.start);
  const open: number[] = [];
  statement.forEach(({ text, end }, i) => {
    if (end > fault.start) return;
    if (text === '(') open.push(i);
    else if (text === ')') open.pop();
  });
  // A pattern has brackets of its own, as in x(3,8), but only one level of them.
  const inCall = open.slice(-2).flatMap((opener) => inArguments(fault, statement, opener, source));
  if (inCall.length > 0) return inCall;

  const value = statement.slice(2);
  const notes = value.filter(({ kind }) => kind === 'name').map(({ text }) => text);
  const isTune = notes.length > 1 && notes.every((text) => NOTE.test(text) && !source.defined.has(text));
  const inRow = value.some(
    ({ kind, start }, i) => kind === 'name' && value[i - 1]?.kind === 'name' && value[i - 1]!.end < start,
  );
  return statement[1]?.text === '=' && isTune && inRow && holds(value, fault)
    ? [quote('A pattern', spanOf(value), source)]
    : [];
}

function inArguments(fault: Span, statement: Tokens, opener: number, source: TokenFacts): Advice[] {
  const callee = statement[opener - 1]?.text ?? '';
  const params = source.defined.has(callee) ? undefined : source.builtins.get(callee)?.params;
  if (!params) return [];
  const args = argumentsFrom(statement, opener);
  const unnamed = args.filter(({ label }) => label === undefined);
  const free = Object.keys(params)
    .filter((key) => !args.some(({ label }) => label === key))
    .slice(statement[opener - 2]?.text === '|>' ? 1 : 0);

  // seq(c3, e3, g3) and seq([c3, e3, g3])
  const steps = unnamed.flatMap(({ tokens }) => tokens);
  if (free[0] === 'pattern' && holds(steps, fault) && couldBeText(steps, params.pattern!, source)) {
    const listed = source.text.slice(steps[0]!.start, steps.at(-1)!.end).replace(/^\[([^[\]]*)\]$/, '$1');
    const words = listed.split(',').map((word) => word.trim());
    if (words.length > 1 && words.every((word) => /^[\w#.~-]+$/.test(word)))
      return [quote(`The pattern of ${callee}`, spanOf(steps), source, words.join(' '))];
  }

  const arg = args.find(({ tokens }) => holds(tokens, fault));
  const key = arg && (arg.label ?? free[unnamed.indexOf(arg)]);
  const parameter = key !== undefined && Object.hasOwn(params, key) ? params[key] : undefined;
  if (!arg || !parameter || !couldBeText(arg.tokens, parameter, source)) return [];
  return [quote(`The ${key!} of ${callee}`, spanOf(arg.tokens), source)];
}

/** Whether an argument reads as the words of a text, and not as a formula that went wrong. */
function couldBeText(
  tokens: Tokens,
  { quoted, words, kind }: Parameter<unknown>,
  { defined }: TokenFacts,
): boolean {
  if (words) return tokens.length === 1 && words.includes(tokens[0]!.text);
  if (kind !== 'pattern' && tokens.every((token) => token.kind === 'number')) return false;
  // x is both a hit and a speaker.
  const isOwn = ({ text }: Token): boolean => defined.has(text) && (tokens.length === 1 || text.length > 1);
  const isCode = (token: Token, i: number): boolean =>
    /^(string|unclosed)$/.test(token.kind) ||
    /^(=>|\|>|then)$/.test(token.text) ||
    (kind.includes('number') && /^[-+*/%^[]$/.test(token.text)) ||
    (i === 0 && isOwn(token) && tokens[1]?.text !== '.') ||
    (tokens[i + 1]?.text === '(' &&
      (kind !== 'pattern' || token.text.length > 3 || tokens[i + 3]?.text !== ','));
  return Boolean(quoted) && !tokens.some(isCode);
}

function argumentsFrom(statement: Tokens, opener: number): Argument[] {
  return argumentsAfter(statement, opener).map((tokens) =>
    tokens[0]?.kind === 'name' && tokens[1]?.text === ':'
      ? { label: tokens[0].text, tokens: tokens.slice(2) }
      : { label: undefined, tokens },
  );
}

function quote(
  subject: string,
  span: Span,
  { text }: TokenFacts,
  words = text.slice(span.start, span.end),
): Advice {
  const quoted = `"${words.replace(/^`|`$/g, '').replace(/\s+/g, ' ')}"`;
  const shown = quoted.length > 60 ? '' : `: ${quoted}`;
  return say(
    span,
    `${subject} ${subject.includes(' rules ') ? 'go' : 'goes'} in quotes${shown}.`,
    replace(span, quoted, 'Put it in quotes'),
  );
}
