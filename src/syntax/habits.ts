// What people bring from JavaScript, Python, GLSL and Strudel, and how it is written here.
import { replace, spanning } from './diagnostic';
import { type Advice, type Explainer, say } from './failure';
import { endsValue, INFIX, type Token } from './tokens';

export const NO_LOOPS =
  'There are no loops. Use repeat(4, i => …) to draw copies, or sum(1..4, k => …) to add.';
export const NO_PRINTING =
  'Nothing is printed. To see a value, hover over it in the editor, or draw it on a line of its own.';
const NO_CHANGE = 'A name is defined once and never changes. Give the result a new name.';
const CHOICE = 'A choice is written: if c then p else q.';

const MEANINGS: Readonly<Record<string, string>> = {
  '^': 'A power',
  '^2': 'A square',
  '^3': 'A cube',
  and: 'Both being true',
  or: 'Either being true',
  not: 'The opposite',
  '&': 'Drawing both',
  '==': 'Being equal',
  '!=': 'Being different',
  '<=': '"At most"',
  '=': 'A definition',
  '=>': 'A function',
  '|>': 'Passing a shape on',
  '..': 'A range',
  '//': 'A comment',
  '-': 'A minus',
};

/** Other languages' signs, each with those of ours that it may stand for. */
const SIGNS: ReadonlyMap<string, readonly string[]> = new Map([
  ['**', ['^']],
  ['²', ['^2']],
  ['³', ['^3']],
  ['&&', ['and', '&']],
  ['||', ['or', '&']],
  ['!', ['not']],
  ['===', ['==']],
  ['!==', ['!=']],
  ['=<', ['<=']],
  [':=', ['=']],
  ['->', ['=>', '|>']],
  ['→', ['=>', '|>']],
  ['|', ['|>', 'or', '&']],
  ['>>', ['|>']],
  ['...', ['..']],
  ['#', ['//']],
  ['—', ['-']],
]);

const DECLARING = /^(let|const|var|val|local|return|export|uniform|float|double|int|bool|vec[234])$/;

/** A patch may call a value `for`, but would not then follow it with a name or a head in brackets. */
const loop: Explainer = ({ tokens, found }) => {
  const word = tokens.find(({ text, start }, i) => {
    const next = tokens[i + 1];
    if (start > (found?.start ?? Infinity)) return false;
    if (/^(do|loop)$/.test(text)) return next?.text === '{' || next?.text === ':';
    return (
      /^(for|foreach|forEach|while)$/.test(text) &&
      next !== undefined &&
      !INFIX.has(next.text) &&
      !/^[,)\]]$/.test(next.text)
    );
  });
  return word && say(word, NO_LOOPS);
};

const declaration: Explainer = ({ tokens }) => {
  const [first, second, third] = tokens as [Token, ...(Token | undefined)[]];
  if (first.text === '$' && second?.text === ':')
    return say(
      spanning(first, second),
      'Every line is played, and needs no "$:".',
      replace({ start: first.start, end: third?.start ?? second.end }, '', 'Remove "$:"'),
    );
  if (first.text === '#' && second?.text === 'define' && second.start === first.end)
    return say(spanning(first, second), 'A name is defined with "=", as in size = 0.5.');
  if (/^(import|from|require|using)$/.test(first.text) && second && !/^[=(]$/.test(second.text))
    return say(first, 'Nothing needs importing: every built-in is always there. Leave this line out.');
  if (first.text === 'print' && second && !/^[=(]$/.test(second.text)) return say(first, NO_PRINTING);
  if (second?.kind !== 'name') return undefined;
  const isTyped =
    third?.text === '(' &&
    (first.text === 'void' || (DECLARING.test(first.text) && tokens.some(({ text }) => text === '{')));
  if (/^(function|def|fn|func)$/.test(first.text) || (isTyped && first.text !== 'return'))
    return say(first, `A function needs no "${first.text}". Write it as ${second.text}(p) = p * 2.`);
  if (!DECLARING.test(first.text)) return undefined;
  const name = DECLARING.test(second.text) && third?.kind === 'name' ? third : second;
  const fix = replace({ start: first.start, end: name.start }, '', `Remove "${first.text}"`);
  return say(first, `"${first.text}" is not needed here. Leave it out.`, fix);
};

const unnamedFunction: Explainer = ({ tokens, found }) => {
  const at = tokens.findIndex(({ text }) => text === 'lambda' || text === 'function');
  const [word, next] = [tokens[at], tokens[at + 1]];
  if (!word || !next || !found || word.start > found.start || INFIX.has(next.text)) return undefined;
  const message = 'A function is written k => k * 2.';
  const colon = tokens[at + 2];
  const isSimple = word.text === 'lambda' && colon?.text === ':';
  return say(word, message, isSimple ? replace(spanning(word, colon), `${next.text} =>`) : undefined);
};

const choice: Explainer = ({ tokens, before, found, awaited }) => {
  if (found?.text === '?') return say(found, CHOICE);
  if (found?.text === 'if' && endsValue(before)) return say(found, CHOICE);
  if (found && awaited === 'then' && /^[{:]$/.test(found.text)) return say(found, CHOICE);
  const [first] = tokens;
  const elif = found?.text === 'elif' ? found : first?.text === 'elif' ? first : undefined;
  return (
    elif &&
    say(
      elif,
      '"elif" is written "else if", in one choice: if c then p else if d then q else r.',
      replace(elif, 'else if'),
    )
  );
};

const sign: Explainer = ({ text, tokens, before, found, after }) => {
  if (!found) return undefined;
  if (found.text === '#' && after?.start === found.end && /^[(,:=]$/.test(before?.text ?? ''))
    return say(
      spanning(found, after),
      'A colour is three numbers from 0 to 1, as in color(shape, 1, 0.5, 0).',
    );
  if (found.text === '|' && (!before || INFIX.has(before.text) || /^[([,]$/.test(before.text)))
    return say(found, 'A size without its sign is written abs(p), not |p|.');
  const options = SIGNS.get(found.text);
  if (!options) return undefined;
  const written = (ours: string, places: readonly Token[]): Advice => {
    const spelled = (place: Token): string =>
      /^\w/.test(ours)
        ? `${/\w/.test(text[place.start - 1] ?? '') ? ' ' : ''}${ours}${/\s/.test(text[place.end] ?? '') ? '' : ' '}`
        : ours;
    const mended = places
      .map((place, i) => spelled(place) + text.slice(place.end, places[i + 1]?.start ?? 0))
      .join('');
    const fix = replace(spanning(found, places.at(-1)!), mended, `Write ${ours}`);
    return say(found, `${MEANINGS[ours]!} is written "${ours}", not "${found.text}".`, fix);
  };
  if (options.length === 1) return written(options[0]!, [found]);
  // The kinds of the operands decide, and they are known only once every such sign in the statement is mended.
  const all = tokens.filter((token) => token.text === found.text && token.start >= found.start);
  const compares = tokens.some((token) => /^([<>]=?|[=!]==?|if)$/.test(token.text));
  const guesses = found.text === '&&' && !compares ? options.toReversed() : options;
  return [
    ...options.map((ours) => ({ ...written(ours, all), strict: true })),
    ...guesses.map((ours) => written(ours, [found])),
  ];
};

const punctuation: Explainer = ({ tokens, before, found, after }) => {
  if (before?.text === '+' && found?.text === '+' && before.end === found.start)
    return say(spanning(before, found), NO_CHANGE);
  const number = before?.text === '.' ? tokens[tokens.indexOf(before) - 1] : undefined;
  if (before && number?.end === before.start && /^\d+$/.test(number.text) && found && found.kind !== 'number')
    return say(
      before,
      `A number does not end in a dot. Write ${number.text}.`,
      replace(before, '', 'Remove the dot'),
    );
  if (!found) return undefined;
  if (/^[{}]$/.test(found.text)) return say(found, 'There are no braces. Group with ( ), and list with [ ].');
  if (/^[-+*/]=$/.test(found.text)) return say(found, NO_CHANGE);
  if (found.text === '`') return say(found, 'Text goes in "double" or \'single\' quotes.');
  if (found.text === ':' && before === tokens[0] && before?.kind === 'name' && after)
    return say(found, 'A definition is written "=", not ":".', replace(found, ' =', 'Write ='));
  return undefined;
};

/** The most particular first. */
export const HABITS = [loop, declaration, unnamedFunction, choice, sign, punctuation];
