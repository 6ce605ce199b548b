import type { Token } from './tokens';

/** The tokens of each argument of a call, given the index of its opening bracket. The call need not be closed. */
export function argumentsAfter(tokens: readonly Token[], opener: number): Token[][] {
  const args: Token[][] = [[]];
  let depth = 0;
  for (let index = opener + 1; index < tokens.length; index++) {
    const token = tokens[index]!;
    if (token.text === '(' || token.text === '[') depth++;
    else if ((token.text === ')' || token.text === ']') && --depth < 0) break;
    if (token.text === ',' && depth === 0) args.push([]);
    else args.at(-1)!.push(token);
  }
  return args;
}
