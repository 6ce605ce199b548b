import { Mistake, replace, spanning } from './diagnostic';
import { INFIX, type Token } from './tokens';
import { UNITS } from './units';

/** Where the grammar gave up. `found` is missing at the end of the statement. */
interface Scene {
  readonly tokens: readonly Token[];
  readonly before: Token | undefined;
  readonly found: Token | undefined;
  readonly after: Token | undefined;
  /** The innermost bracket that is open there. */
  readonly bracket: Token | undefined;
  /** The `then` or `else` that an `if` in that bracket is still waiting for. */
  readonly awaited: string | undefined;
}
type Explanation = (scene: Scene) => Mistake | undefined;

const OTHER_LANGUAGES: ReadonlyMap<string, readonly [ours: string, meaning: string]> = new Map([
  ['**', ['^', 'A power']],
  ['²', ['^2', 'A square']],
  ['³', ['^3', 'A cube']],
  ['&&', ['and', 'Both being true']],
  ['||', ['or', 'Either being true']],
  ['!', ['not ', 'The opposite']],
  ['===', ['==', 'Being equal']],
  ['!==', ['!=', 'Being different']],
  ['=<', ['<=', '"At most"']],
  [':=', ['=', 'A definition']],
  ['->', ['=>', 'A function']],
  ['|', ['|>', 'Passing a shape on']],
  ['>>', ['|>', 'Passing a shape on']],
  ['...', ['..', 'A range']],
  ['#', ['//', 'A comment']],
]);

const UNIT_SPELLINGS: ReadonlyMap<string, string> = new Map([
  ...[...UNITS.keys()].map((unit) => [unit.toLowerCase(), unit] as const),
  ['degrees', 'deg'],
  ['sec', 's'],
  ['seconds', 's'],
]);

const startsValue = (token: Token): boolean => /^(name|number|string)$/.test(token.kind);

const declaration: Explanation = ({ tokens: [first, second] }) => {
  if (!first || second?.kind !== 'name') return undefined;
  if (/^(function|def|fn)$/.test(first.text)) {
    return new Mistake(first, `A function needs no "${first.text}". Write it as ${second.text}(p) = p * 2.`);
  }
  if (/^for$/.test(first.text)) {
    return new Mistake(
      first,
      'There are no loops. Use repeat(4, i => …) to draw copies, or sum(1..4, k => …) to add.',
    );
  }
  if (!/^(let|const|var|float|return)$/.test(first.text)) return undefined;
  const fix = replace({ start: first.start, end: second.start }, '', `Remove "${first.text}"`);
  return new Mistake(first, `"${first.text}" is not needed here. Leave it out.`, fix);
};

const otherLanguage: Explanation = ({ before, found }) => {
  if (!found) return undefined;
  if (found.text === '|' && (!before || INFIX.has(before.text) || /^[([,]$/.test(before.text))) {
    return new Mistake(found, 'A size without its sign is written abs(p), not |p|.');
  }
  const [ours, meaning] = OTHER_LANGUAGES.get(found.text) ?? [];
  if (ours) {
    return new Mistake(
      found,
      `${meaning!} is written "${ours.trim()}", not "${found.text}".`,
      replace(found, ours),
    );
  }
  if (found.text === '?') return new Mistake(found, 'A choice is written: if c then p else q.');
  if (/^[{}]$/.test(found.text))
    return new Mistake(found, 'There are no braces. Group with ( ), and list with [ ].');
  if (/^[-+*/]=$/.test(found.text)) {
    return new Mistake(found, 'A name is defined once and never changes. Give the result a new name.');
  }
  return undefined;
};

const numberThenWord: Explanation = ({ before, found }) => {
  if (!found) return undefined;
  const glued = found.kind === 'number' && /^([\d.]+(?:e[+-]?\d+)?π?)(\D.*)$/i.exec(found.text);
  const apart =
    before?.kind === 'number' && (found.kind === 'name' || found.text === '°') && !found.startsLine;
  if (!glued && !apart) return undefined;
  const [digits, word] = glued ? [glued[1]!, glued[2]!] : [before!.text, found.text];
  const span = glued ? found : spanning(before!, found);
  const unit = /\d$/.test(digits) ? UNIT_SPELLINGS.get(word.toLowerCase()) : undefined;
  if (unit && digits + unit === found.text) return undefined;
  const text = unit ? digits + unit : `${digits} * ${word}`;
  return new Mistake(
    span,
    unit ? `This is written ${text}.` : `To multiply, write ${text}.`,
    replace(span, text),
  );
};

const reservedWord: Explanation = ({ tokens: [first, second] }) =>
  first?.kind === 'keyword' && second?.text === '='
    ? new Mistake(first, `"${first.text}" is a word of the language, so it cannot be a name.`)
    : undefined;

const strayEquals: Explanation = ({ tokens, before, found, bracket, awaited }) => {
  if (found?.text !== '=' || !before) return undefined;
  if (awaited === 'then') return new Mistake(found, 'To compare, write "==".', replace(found, '=='));
  if (bracket && before.kind === 'name') {
    return new Mistake(found, `A named argument takes a colon: ${before.text}: …`, replace(found, ':'));
  }
  const dangling = before.startsLine ? tokens[tokens.indexOf(before) - 1] : undefined;
  if (dangling) return new Mistake(dangling, `A value is missing after "${dangling.text}".`);
  return new Mistake(
    found,
    'Only a name, or a name with parameters, can stand before "=". Define one thing a line.',
  );
};

const missingValue: Explanation = ({ before, found, after }) => {
  if (before && (INFIX.has(before.text) || before.kind === 'keyword' || before.text === ':')) {
    if (before.text === '|>') return new Mistake(before, 'After "|>" comes a call, such as scale(0.5).');
    return new Mistake(before, `A value is missing after "${before.text}".`);
  }
  if (before?.text === '.')
    return new Mistake(before, 'After "." comes x, y or z, or the digits of a number.');
  if (!found || (before && !/^[([,]$/.test(before.text))) return undefined;
  if (found.text === '+' && after) {
    return new Mistake(found, 'A value is missing before "+".', replace(found, '', 'Remove the "+"'));
  }
  if (found.text === '.')
    return new Mistake(found, 'To pass a shape on, begin the line with "|>".', replace(found, '|> '));
  return INFIX.has(found.text) || /^[,\]]$/.test(found.text)
    ? new Mistake(found, `A value is missing before "${found.text}".`)
    : undefined;
};

const unfinishedChoice: Explanation = ({ tokens, found, awaited }) => {
  if (!awaited) return undefined;
  const keyword = tokens.findLast(({ text, start }) => text === 'if' && start < (found?.start ?? Infinity))!;
  return new Mistake(keyword, `This "if" has no "${awaited}". Write: if c then p else q.`);
};

const missingOperator: Explanation = ({ before, found, bracket }) => {
  if (!before || !found) return undefined;
  if (found.text === ',' && !bracket) {
    return new Mistake(found, 'A comma belongs in brackets: (x, y) is a point. Decimals take a dot: 0.5.');
  }
  if (found.text === ';')
    return new Mistake(found, 'Inside brackets, items are parted by ",".', replace(found, ','));
  if (!startsValue(found)) return undefined;
  if (bracket) {
    const fix = replace({ start: before.end, end: before.end }, ',', 'Add a comma');
    return new Mistake(found, `A comma or an operator is missing before "${found.text}".`, fix);
  }
  return before.kind === 'name'
    ? new Mistake(
        found,
        `Brackets or an operator are missing: ${before.text}(${found.text}) calls, and ${before.text} * ${found.text} multiplies.`,
      )
    : new Mistake(found, `An operator is missing before "${found.text}": "+" adds shapes, "&" draws both.`);
};

/** The most particular first. */
const EXPLANATIONS = [
  declaration,
  reservedWord,
  otherLanguage,
  numberThenWord,
  strayEquals,
  missingValue,
  unfinishedChoice,
  missingOperator,
];

/** Says in the user's words why a statement does not parse, given the offset where the grammar gave up. */
export function explain(tokens: readonly Token[], offset: number): Mistake {
  const scene = survey(tokens, offset);
  for (const explanation of EXPLANATIONS) {
    const mistake = explanation(scene);
    if (mistake) return mistake;
  }
  const { found, before } = scene;
  if (!found) return new Mistake(before!, 'This line is unfinished.');
  const code = found.text.codePointAt(0)!.toString(16).toUpperCase().padStart(4, '0');
  const shown = /^\p{C}/u.test(found.text) ? `The character U+${code}` : `"${found.text}"`;
  return new Mistake(found, `${shown} does not belong here.`);
}

function survey(tokens: readonly Token[], offset: number): Scene {
  const passed = tokens.filter(({ end }) => end <= offset);
  const levels: { bracket?: Token; awaited: string[] }[] = [{ awaited: [] }];
  for (const token of passed) {
    const { awaited } = levels.at(-1)!;
    if (/^[([]$/.test(token.text)) levels.push({ bracket: token, awaited: [] });
    else if (/^[)\]]$/.test(token.text)) levels.pop();
    else if (token.text === 'if') awaited.push('else', 'then');
    else if (token.text === awaited.at(-1)) awaited.pop();
  }
  const { bracket, awaited } = levels.at(-1)!;
  const [found, after] = tokens.slice(passed.length, passed.length + 2);
  return { tokens, before: passed.at(-1), found, after, bracket, awaited: awaited.at(-1) };
}
