import { argumentsAfter } from '../../../syntax/arguments';
import { MAX_NESTING } from '../../../syntax/limits';
import { INFIX, type Token } from '../../../syntax/tokens';
import { type Outline, parametersBefore } from './outline';

/** A call by name that has not closed yet. */
export interface OpenCall {
  readonly callee: Token;
  /** Whether `|>` gives it its first argument. */
  readonly piped: boolean;
  /** The tokens of every argument, those after the place too. */
  readonly args: readonly (readonly Token[])[];
  /** Which of them holds the place. */
  readonly current: number;
}

/** What surrounds an offset in the text. */
export interface Place {
  readonly statement: readonly Token[];
  /** The parameters that can be seen from here, innermost last. */
  readonly parameters: readonly Token[];
  /** Innermost last. */
  readonly calls: readonly OpenCall[];
}

/** A bracket, or an `if` up to its `else`. A function's body reaches to the end of its part of one. */
interface Level {
  readonly opener: number;
  commas: number;
  parameters: Token[];
}

export function placeAt(outline: Outline, offset: number): Place {
  const statement = outline.statements.findLast(([first]) => first!.start <= offset) ?? [];
  const levels = levelsAfter(statement.filter(({ end }) => end <= offset));
  const last = statement.at(-1);
  const unfinished = levels.length > 1 || last?.kind === 'keyword' || INFIX.has(last?.text ?? '');
  if (!unfinished && /[;\n\r]/.test(outline.text.slice(last?.end, offset)))
    return { statement: [], parameters: [], calls: [] };
  return {
    statement,
    parameters: levels.flatMap(({ parameters }) => parameters),
    // No patch may nest deeper.
    calls: levels.slice(-MAX_NESTING).flatMap((level) => callAt(statement, level) ?? []),
  };
}

export function labelOf([first, second]: readonly Token[]): string | undefined {
  return second?.text === ':' ? first?.text : undefined;
}

function levelsAfter(tokens: readonly Token[]): Level[] {
  const levels: Level[] = [{ opener: -1, commas: 0, parameters: [] }];
  const inChoice = (): boolean => tokens[levels.at(-1)!.opener]?.text === 'if';
  tokens.forEach(({ text }, index) => {
    if (/^[,)\]]$/.test(text)) while (inChoice()) levels.pop();
    const level = levels.at(-1)!;
    if (text === '(' || text === '[' || text === 'if') {
      levels.push({ opener: index, commas: 0, parameters: [] });
    } else if (text === ')' || text === ']' || (text === 'else' && inChoice())) {
      if (levels.length > 1) levels.pop();
    } else if (text === ',' || text === 'then') {
      level.commas++;
      level.parameters = [];
    } else {
      for (const parameter of parametersBefore(tokens, index) ?? []) level.parameters.push(parameter);
    }
  });
  return levels;
}

function callAt(tokens: readonly Token[], { opener, commas }: Level): OpenCall | undefined {
  const callee = tokens[opener - 1];
  if (tokens[opener]?.text !== '(' || callee?.kind !== 'name') return undefined;
  let args: Token[][] | undefined;
  return {
    callee,
    piped: tokens[opener - 2]?.text === '|>',
    get args() {
      return (args ??= argumentsAfter(tokens, opener));
    },
    current: commas,
  };
}
