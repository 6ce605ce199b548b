import { CompileError, type Fix, LimitError, replace, type Span } from './diagnostic';
import { MAX_NESTING, TOO_DEEP } from './limits';
import { endsValue, INFIX, type Token } from './tokens';

/** One pair of brackets, and what is open within it. */
interface Level {
  readonly bracket?: Token;
  /** The depth just inside the bracket. */
  readonly base: number;
  /** Functions and choices, which reach to the next comma. */
  clauses: number;
  /** Signs and powers, which reach to the next looser operator. */
  prefixes: number;
  /** Calls, fields and indices, which reach to the next operator. */
  suffixes: number;
}

const depthOf = (level: Level): number => level.base + level.clauses + level.prefixes;
const closerOf = ({ text }: Token): string => (text === '(' ? ')' : ']');

/** Checks what the grammar could only stumble on: unmatched brackets and quotes, and depth. */
export function checkNesting(statement: readonly Token[]): void {
  const levels: Level[] = [{ base: 0, clauses: 0, prefixes: 0, suffixes: 0 }];
  statement.forEach((token, i) => {
    const { text } = token;
    const previous = statement[i - 1];
    const level = levels.at(-1)!;
    if (token.kind === 'unclosed') throw unclosed(token);
    if (/^[([.]$/.test(text) && endsValue(previous)) level.suffixes++;

    if (text === '(' || text === '[') {
      levels.push({ bracket: token, base: depthOf(level) + 1, clauses: 0, prefixes: 0, suffixes: 0 });
    } else if (text === ')' || text === ']') {
      checkPair(levels.pop()!.bracket, token);
    } else if (text === '=>' || (text === 'if' && previous?.text !== 'else')) {
      Object.assign(level, { clauses: level.clauses + level.prefixes + 1, prefixes: 0, suffixes: 0 });
    } else if (text === '^' || text === 'not' || (text === '-' && !endsValue(previous))) {
      Object.assign(level, { prefixes: level.prefixes + 1, suffixes: 0 });
    } else if (text === ',' || INFIX.has(text)) {
      Object.assign(level, { clauses: text === ',' ? 0 : level.clauses, prefixes: 0, suffixes: 0 });
    }
    if (Math.max(depthOf(levels.at(-1)!), level.suffixes) > MAX_NESTING)
      throw new LimitError(token, TOO_DEEP);
  });

  const { bracket } = levels.at(-1)!;
  if (bracket) {
    const closer = closerOf(bracket);
    const lineEnd = statement.find(
      (token, i) => token.start >= bracket.start && statement[i + 1]?.startsLine !== false,
    );
    const onLine =
      statement.findLast((token) => token.startsLine && token.start <= bracket.start)?.start ?? 0;
    const open = levels.flatMap((level) =>
      level.bracket && level.bracket.start >= onLine ? closerOf(level.bracket) : [],
    );
    throw new CompileError(
      bracket,
      `This "${bracket.text}" is never closed. Add a "${closer}".`,
      append(lineEnd!, open.reverse().join('')),
    );
  }
}

function checkPair(opener: Token | undefined, closer: Token): void {
  if (!opener) {
    throw new CompileError(closer, `This "${closer.text}" closes nothing.`, replace(closer, '', 'Remove it'));
  }
  const wanted = closerOf(opener);
  if (closer.text !== wanted) {
    const message = `A "${opener.text}" is closed by "${wanted}", not "${closer.text}".`;
    throw new CompileError(closer, message, replace(closer, wanted));
  }
}

function unclosed(token: Token): CompileError {
  return token.text.startsWith('/*')
    ? new CompileError(
        { start: token.start, end: token.start + 2 },
        'This comment is never closed. End it with "*/".',
      )
    : new CompileError(token, `This text is never closed. End it with a ${token.text[0]!} on the same line.`);
}

function append({ end }: Span, text: string): Fix {
  return replace({ start: end, end }, text, `Add "${text}"`);
}
