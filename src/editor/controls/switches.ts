// Reads and writes the `mute` and `solo` of a statement. Tokens are enough, since `|>` is the loosest operator.
import type { Edit } from '../../document/edit';
import type { Outline, SourceStatement } from '../../syntax/outline';
import type { Token } from '../../syntax/tokens';

export const SWITCHES = ['mute', 'solo'] as const;
export type Switch = (typeof SWITCHES)[number];

/** `mixed` is one that has an `on` of its own, which is left as its author wrote it. */
export type SwitchState = 'on' | 'off' | 'mixed';

type Tokens = readonly Token[];

/** A call of a switch, and the tokens that go if it is taken out. */
interface Use {
  readonly name: string;
  readonly always: boolean;
  readonly tokens: Tokens;
}

/** Statements that are neither drawn nor heard. */
const SETTINGS = ['screen', 'beam', 'use'];
/** The calls that are looked into. */
const WRAPPERS = [...SWITCHES, 'hear'];
/** Deeper than this is left unread, so that a long run of brackets costs little. */
const DEEPEST = 8;

const isOpening = ({ text }: Token): boolean => text === '(' || text === '[';
const isClosing = ({ text }: Token): boolean => text === ')' || text === ']';

/** Those outside any brackets, and the outermost brackets themselves. */
function outermost(tokens: Tokens): Token[] {
  let depth = 0;
  return tokens.filter((token) => (isOpening(token) ? depth++ : isClosing(token) ? --depth : depth) === 0);
}

/** Each part but the first begins with the sign. */
function split(tokens: Tokens, sign: string): Tokens[] {
  const signs = new Set(outermost(tokens).filter(({ text }) => text === sign));
  const parts: Token[][] = [[]];
  for (const token of tokens) {
    if (signs.has(token)) parts.push([]);
    parts.at(-1)!.push(token);
  }
  return parts;
}

/** Whether a `|>` after it would join its last branch, and not the whole. */
const reachesRight = (tokens: Tokens): boolean =>
  outermost(tokens).some(({ text }) => text === 'if' || text === '=>');

/** What is between two round brackets, if they hold all the rest. */
const inside = (tokens: Tokens): Tokens | undefined =>
  tokens[0]?.text === '(' && outermost(tokens).length === 2 ? tokens.slice(1, -1) : undefined;

const spansLines = (tokens: Tokens): boolean => tokens.slice(1).some(({ startsLine }) => startsLine);

/** Whether the arguments after the shape leave a switch on. */
const isAlways = (rest: Tokens): boolean => /^,?((on:)?1,?)?$/.test(rest.map(({ text }) => text).join(''));

function usesIn(tokens: Tokens, outline: Outline, depth = 0): Use[] {
  if (depth > DEEPEST || reachesRight(tokens)) return [];
  const [source = [], ...stages] = split(tokens, '|>');
  const uses = stages.flatMap((stage): Use[] => {
    const args = stage.length === 2 ? [] : inside(stage.slice(2));
    return args ? [{ name: stage[1]!.text, always: isAlways(args), tokens: stage }] : [];
  });

  const name = source[0]?.text ?? '';
  const isWrapper = WRAPPERS.includes(name) && !outline.definitions.has(name);
  const args = inside(isWrapper ? source.slice(1) : source);
  if (!args || args[1]?.text === ':') return uses;
  const [shape = [], ...others] = split(args, ',');
  const rest = others.flat();
  if (isWrapper) {
    const keepsBrackets = spansLines(source) || (reachesRight(shape) && (stages.length > 0 || depth > 0));
    const brackets = keepsBrackets ? [] : [source[1]!, source.at(-1)!];
    uses.push({ name, always: isAlways(rest), tokens: [source[0]!, ...brackets, ...rest] });
  }
  return isWrapper || rest.length === 0 ? [...uses, ...usesIn(shape, outline, depth + 1)] : uses;
}

const usesOf = (outline: Outline, { tokens }: SourceStatement, which: Switch): Use[] =>
  usesIn(tokens, outline).filter(({ name }) => name === which);

/** Whether it is a drawn or heard line, to which a stage can be added. */
export function canSwitch({ definitions }: Outline, statement: SourceStatement): boolean {
  const first = statement.tokens[0]!.text;
  const isSetting = SETTINGS.includes(first) && !definitions.has(first);
  return !statement.name && !statement.unfinished && !isSetting;
}

/** Of some statements together. There is none if the patch has its own meaning for the word. */
export function stateOf(
  outline: Outline,
  statements: readonly SourceStatement[],
  which: Switch,
): SwitchState | undefined {
  if (outline.definitions.has(which)) return undefined;
  const uses = statements.map((statement) => usesOf(outline, statement, which));
  if (uses.every((own) => own.some(({ always }) => always))) return 'on';
  return uses.some((own) => own.length > 0) ? 'mixed' : 'off';
}

function switchOn({ tokens, start, end }: SourceStatement, which: Switch): Edit[] {
  const stage = { start: end, end, text: ` |> ${which}` };
  if (!reachesRight(tokens)) return [stage];
  return [
    { start, end: start, text: '(' },
    { ...stage, text: `)${stage.text}` },
  ];
}

/** Each token takes the space before it along, but never a comment, or what parts it from the last statement. */
function switchOff({ text }: Outline, { tokens }: SourceStatement, uses: readonly Use[]): Edit[] {
  const going = new Set(uses.flatMap((use) => use.tokens));
  const left = tokens.filter((token) => !going.has(token));
  const inner = inside(left);
  if (inner && reachesRight(inner) && split(inner, ',').length === 1) {
    // These are the brackets that `switchOn` adds, unless a line break relies on them.
    const breaks = outermost(inner).filter(({ startsLine }) => startsLine);
    const isSafe = breaks.every(({ text: word }) => /^(then|else|\|>)$/.test(word));
    if (isSafe && !left.at(-1)!.startsLine) going.add(left[0]!).add(left.at(-1)!);
  }
  return tokens.flatMap((token, i) => {
    if (!going.has(token)) return [];
    const after = tokens[i - 1]?.end ?? token.start;
    const start = text.slice(after, token.start).trim() === '' ? after : token.start;
    return [{ start, end: token.end, text: '' }];
  });
}

/** Turns a switch on for all of some statements or, if it is on for all, off. */
export function toggle(outline: Outline, statements: readonly SourceStatement[], which: Switch): Edit[] {
  const state = stateOf(outline, statements, which);
  if (!state) return [];
  return statements.flatMap((statement) => {
    const uses = usesOf(outline, statement, which).filter(({ always }) => always);
    if (state === 'on') return switchOff(outline, statement, uses);
    return uses.length > 0 ? [] : switchOn(statement, which);
  });
}
