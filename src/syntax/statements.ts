import { INFIX, type Token } from './tokens';

/** Cuts a patch at each `;` and at each line break that does not continue. */
export function splitStatements(tokens: readonly Token[], text: string): Token[][] {
  const statements: Token[][] = [[]];
  let depth = 0;
  for (const token of tokens) {
    const last = statements.at(-1)!.at(-1);
    const parts = token.text === ';' || (token.startsLine && last && !continues(last, token, text));
    if (depth === 0 && parts) statements.push([]);
    if (depth === 0 && token.text === ';') continue;
    if (token.text === '(' || token.text === '[') depth++;
    else if ((token.text === ')' || token.text === ']') && depth > 0) depth--;
    statements.at(-1)!.push(token);
  }
  return statements.filter(({ length }) => length > 0);
}

function continues(last: Token, next: Token, text: string): boolean {
  if (INFIX.has(last.text) || last.kind === 'keyword') return true;
  // A minus is the one operator that can also begin a statement: the space after it decides.
  return next.text === '-' ? /\s/.test(text[next.end] ?? ' ') : INFIX.has(next.text);
}
