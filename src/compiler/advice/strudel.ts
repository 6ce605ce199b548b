// What is written with patterns out of habit from Strudel, and how it is said here.
import { WrongKind } from '../../graph/value';
import { type Fault, replace, spanning } from '../../syntax/diagnostic';
import { type Advice, say } from '../../syntax/failure';
import type { Token } from '../../syntax/tokens';
import type { TokenFacts } from './source';

interface Call {
  readonly before: Token | undefined;
  readonly name: Token;
  readonly open: Token;
  readonly close: Token;
}

/** The calls in a statement, innermost first. */
function callsIn(tokens: readonly Token[]): Call[] {
  const [calls, opened] = [[] as Call[], [] as number[]];
  tokens.forEach((close, i) => {
    if (close.text === '(') opened.push(i);
    const at = close.text === ')' ? (opened.pop() ?? 0) : 0;
    const name = tokens[at - 1];
    if (name?.kind === 'name') calls.push({ before: tokens[at - 2], name, open: tokens[at]!, close });
  });
  return calls;
}

/** Advice with a fix is given only if that turns out to work. */
export function strudelHabits(fault: Fault, source: TokenFacts): Advice[] {
  const { text, builtins, defined } = source;
  const tried = (...advice: Parameters<typeof say>): Advice[] => [{ ...say(...advice), strict: true }];
  const calls = callsIn(source.statementAt(fault.start)).filter(({ name }) => !defined.has(name.text));
  const [inner, outer] = calls.filter(
    ({ name, close }) => name.start <= fault.start && fault.end <= close.end,
  );
  const whole = inner && spanning(inner.name, inner.close);
  const written = whole ? text.slice(whole.start, whole.end) : '';

  if (
    whole &&
    /^(every|off|sometimes)$/.test(outer?.name.text ?? '') &&
    builtins.get(inner.name.text)?.params?.pattern
  )
    return tried(
      whole,
      `${outer!.name.text} takes a function. Write p => p |> ${written}.`,
      replace(whole, `p => p |> ${written}`),
    );
  if (whole && /^(stack|cat)$/.test(inner.name.text)) {
    const listed = `${inner.name.text}([${text.slice(inner.open.end, inner.close.start)}])`;
    return tried(
      whole,
      `${inner.name.text} takes one list. Put the patterns in square brackets.`,
      replace(whole, listed),
    );
  }

  const [next, after] = source.statementAt(fault.start).filter(({ start }) => start >= fault.end);
  const piped = calls.find(
    ({ before, name }) => before?.text === '|>' && name.text === 'euclid' && name.start > fault.start,
  );
  if (piped && !(fault.cause instanceof WrongKind)) {
    const call = spanning(piped.name, piped.close);
    const struck = `struct(${text.slice(call.start, call.end)})`;
    return tried(
      call,
      `euclid makes a rhythm. To strike a pattern with it, write ${struck}.`,
      replace(call, struck),
    );
  }
  if (!(fault.cause instanceof WrongKind) || !/^(string|pattern)$/.test(fault.cause.found.type)) return [];
  if (next?.text === '+')
    return [say(fault, `${fault.message} To add to the notes of a pattern, write |> add(12).`)];
  if (next?.text === '|>' && after?.text === 'scale')
    return [say(fault, `${fault.message} A musical scale is an argument of play or seq: scale: "C minor".`)];
  return [];
}
