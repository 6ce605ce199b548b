import { clean } from '../syntax/clean';
import { type Token, tokenize } from '../syntax/tokens';
import { noteFrequency } from '../syntax/units';

export type TokenRole =
  | 'plain'
  | 'comment'
  | 'string'
  | 'number'
  | 'keyword'
  | 'operator'
  | 'bracket'
  | 'builtin'
  | 'label'
  | 'x'
  | 'y';

/** A role that holds from `start` until the next run. */
export interface ColourRun {
  readonly start: number;
  readonly role: TokenRole;
}

export interface HighlightedLine {
  readonly runs: readonly ColourRun[];
  readonly endsInComment: boolean;
}

export type IsBuiltin = (name: string, called: boolean) => boolean;

/** X and Y keep their colours in sentences too. */
const AXIS_IN_PROSE = /(?<=\s)[XY](?=[\s,.;:]|$)/g;

/** Colours one line by the language's own tokens, so that the two cannot disagree. */
export function highlight(line: string, inComment: boolean, isBuiltin: IsBuiltin): HighlightedLine {
  const opener = inComment ? '/* ' : '';
  const { text, origin } = clean(opener + line);
  const runs: ColourRun[] = [];
  const begin = (offset: number, role: TokenRole): void => {
    if (offset >= text.length || runs.at(-1)?.role === role) return;
    const start = runs.length === 0 ? 0 : origin({ start: offset, end: offset }).start - opener.length;
    runs.push({ start, role });
  };
  // Only spaces and comments lie between tokens.
  const gap = (from: number, to: number): void => {
    const between = text.slice(from, to);
    if (between.trim() === '') return;
    begin(from, 'comment');
    for (const { index, 0: axis } of between.matchAll(AXIS_IN_PROSE)) {
      begin(from + index, axis === 'X' ? 'x' : 'y');
      begin(from + index + 1, 'comment');
    }
  };

  const tokens = tokenize(text);
  tokens.forEach((token, i) => {
    gap(tokens[i - 1]?.end ?? 0, token.start);
    begin(token.start, roleOf(token, tokens[i + 1]?.text, isBuiltin));
  });
  const last = tokens.at(-1);
  gap(last?.end ?? 0, text.length);
  return { runs, endsInComment: last?.kind === 'unclosed' && last.text.startsWith('/*') };
}

function roleOf({ kind, text }: Token, next: string | undefined, isBuiltin: IsBuiltin): TokenRole {
  switch (kind) {
    case 'space':
      return 'plain';
    case 'unclosed':
      return text.startsWith('/*') ? 'comment' : 'string';
    case 'symbol':
      return /^[()[\],;:.]$/.test(text) ? 'bracket' : 'operator';
    case 'name':
      if (text === 'x' || text === 'y') return text;
      if (next === ':') return 'label';
      if (noteFrequency(text) !== undefined) return 'number';
      return next !== '=' && isBuiltin(text, next === '(') ? 'builtin' : 'plain';
    default:
      return kind;
  }
}
