import { replace, spanning } from './diagnostic';
import { type Advice, type Explainer, failureAt, say } from './failure';
import { HABITS } from './habits';
import { endsValue, INFIX, type Token } from './tokens';
import { UNITS } from './units';

const UNIT_SPELLINGS: ReadonlyMap<string, string> = new Map([
  ...[...UNITS.keys()].map((unit) => [unit.toLowerCase(), unit] as const),
  ['degrees', 'deg'],
  ['sec', 's'],
  ['seconds', 's'],
]);

const startsValue = (token: Token | undefined): boolean => /^(name|number|string)$/.test(token?.kind ?? '');

const numberThenWord: Explainer = ({ before, found }) => {
  if (!found) return undefined;
  const glued = found.kind === 'number' && /^([\d.]+(?:e[+-]?\d+)?π?)(\D.*)$/i.exec(found.text);
  const apart =
    before?.kind === 'number' && (found.kind === 'name' || found.text === '°') && !found.startsLine;
  if (!glued && !apart) return undefined;
  const [digits, word] = glued ? [glued[1]!, glued[2]!] : [before!.text, found.text];
  const span = glued ? found : spanning(before!, found);
  const unit = /\d$/.test(digits) ? UNIT_SPELLINGS.get(word.toLowerCase()) : undefined;
  if (unit && digits + unit === found.text) return undefined;
  if (unit) return say(span, `This is written ${digits + unit}.`, replace(span, digits + unit));
  const product = say(span, `To multiply, write ${digits} * ${word}.`, replace(span, `${digits} * ${word}`));
  const bare = say(span, `"${word}" is no unit. Write just ${digits}.`, replace(span, digits));
  if (/^(bpm|rad|radians)$/i.test(word)) return bare;
  return word === 'f' ? [product, bare] : product;
};

const reservedWord: Explainer = ({ tokens: [first, second] }) =>
  first?.kind === 'keyword' && second?.text === '='
    ? say(first, `"${first.text}" is a word of the language, so it cannot be a name.`)
    : undefined;

const strayEquals: Explainer = ({ tokens, before, found, bracket, awaited }) => {
  if (found?.text !== '=' || !before) return undefined;
  if (awaited === 'then') return say(found, 'To compare, write "==".', replace(found, '=='));
  if (bracket && before.kind === 'name') {
    return say(found, `A named argument takes a colon: ${before.text}: …`, replace(found, ':'));
  }
  const dangling = before.startsLine ? tokens[tokens.indexOf(before) - 1] : undefined;
  if (dangling) return say(dangling, `A value is missing after "${dangling.text}".`);
  return say(found, 'Only a name, or a name with parameters, can stand before "=". Define one thing a line.');
};

const missingValue: Explainer = ({ before, found, after }) => {
  if (before && (INFIX.has(before.text) || before.kind === 'keyword' || before.text === ':')) {
    if (before.text === '|>') return say(before, 'After "|>" comes a call, such as scale(0.5).');
    return say(before, `A value is missing after "${before.text}".`);
  }
  if (before?.text === '.') return say(before, 'After "." comes x, y or z, or the digits of a number.');
  if (!found || (before && !/^[([,]$/.test(before.text))) return undefined;
  if (found.text === '+' && after) {
    return say(found, 'A value is missing before "+".', replace(found, '', 'Remove the "+"'));
  }
  if (found.text === '.')
    return say(found, 'To pass a shape on, begin the line with "|>".', replace(found, '|> '));
  return INFIX.has(found.text) || /^[,\]]$/.test(found.text)
    ? say(found, `A value is missing before "${found.text}".`)
    : undefined;
};

const unfinishedChoice: Explainer = ({ tokens, found, awaited }) => {
  if (!awaited) return undefined;
  const keyword = tokens.findLast(({ text, start }) => text === 'if' && start < (found?.start ?? Infinity))!;
  return say(keyword, `This "if" has no "${awaited}". Write: if c then p else q.`);
};

const missingOperator: Explainer = ({ text, tokens, before, found, bracket }) => {
  if (!before || !found) return undefined;
  if (found.text === ',' && !bracket) {
    return say(found, 'A comma belongs in brackets: (x, y) is a point. Decimals take a dot: 0.5.');
  }
  if (found.text === ';') return say(found, 'Inside brackets, items are parted by ",".', replace(found, ','));
  if (!startsValue(found)) return undefined;
  if (bracket) {
    const message = `A comma or an operator is missing before "${found.text}".`;
    const gaps = tokens.filter(
      (token, i) => token.end >= before.end && endsValue(token) && startsValue(tokens[i + 1]),
    );
    const parted = gaps.map(({ end }, i) => `,${text.slice(end, gaps[i + 1]?.end ?? 0)}`).join('');
    const one = say(found, message, replace({ start: before.end, end: before.end }, ',', 'Add a comma'));
    if (gaps.length < 2 || gaps[0] !== before) return one;
    const all = replace({ start: before.end, end: gaps.at(-1)!.end }, parted, 'Add the commas');
    return [{ ...say(found, message, all), strict: true }, one];
  }
  return before.kind === 'name'
    ? say(
        found,
        `Brackets or an operator are missing: ${before.text}(${found.text}) calls, and ${before.text} * ${found.text} multiplies.`,
      )
    : say(found, `An operator is missing before "${found.text}": "+" adds shapes, "&" draws both.`);
};

/** The most particular first. */
const EXPLANATIONS = [
  reservedWord,
  ...HABITS,
  numberThenWord,
  strayEquals,
  missingValue,
  unfinishedChoice,
  missingOperator,
];

/** Says in the user's words why a statement does not parse, given the offset where the grammar gave up. The likeliest comes first. */
export function explain(text: string, tokens: readonly Token[], offset: number): Advice[] {
  const failure = failureAt(text, tokens, offset);
  for (const explanation of EXPLANATIONS) {
    const advice = explanation(failure);
    if (advice) return [advice].flat();
  }
  const { found, before } = failure;
  if (!found) return [say(before!, 'This line is unfinished.')];
  const code = found.text.codePointAt(0)!.toString(16).toUpperCase().padStart(4, '0');
  const shown = /^\p{C}/u.test(found.text) ? `The character U+${code}` : `"${found.text}"`;
  return [say(found, `${shown} does not belong here.`)];
}
