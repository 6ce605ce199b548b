import { CompileError, replace } from './diagnostic';
import { showCharacter } from './look-alikes';

const MAX_DEPTH = 16;
const CLOSERS: Readonly<Record<string, string>> = { '[': ']', '<': '>', '(': ')', '{': '}' };

const at = (index: number, message: string): CompileError =>
  new CompileError({ start: index, end: index + 1 }, message);

/** Before Ohm sees the text, whose stack a deep one would overflow. */
export function checkBrackets(text: string): void {
  const open: number[] = [];
  for (const { 0: mark, index } of text.matchAll(/[[\]<>(){}]/g)) {
    if (mark in CLOSERS) {
      if (open.push(index) > MAX_DEPTH)
        throw at(index, `A pattern may nest ${MAX_DEPTH} deep, and this goes deeper.`);
      continue;
    }
    const opener = text[open.pop() ?? -1];
    if (!opener) throw at(index, `This "${mark}" closes nothing.`);
    if (CLOSERS[opener] !== mark)
      throw at(index, `The "${opener}" before this is closed by "${CLOSERS[opener]!}".`);
  }
  const last = open.pop();
  if (last !== undefined) throw at(last, `This "${text[last]!}" needs a "${CLOSERS[text[last]!]!}".`);
}

/** The steps of a rhythm that is written as on a drum machine, such as x..x..x. or 10010010. */
export function spacedGrid(word: string): string | undefined {
  const marks = word.replaceAll('…', '...').replaceAll('—', '--');
  const isGrid = /^[xo0.·•~-]{2,}$/i.test(marks)
    ? /x/i.test(marks)
    : /^[01.~-]{4,}$/.test(marks) && !/^-?\d*\.\d+$/.test(marks);
  return isGrid ? Array.from(marks, (mark) => (/[x1]/i.test(mark) ? 'x' : '~')).join(' ') : undefined;
}

/** A rhythm whose marks the grammar stumbles on, such as x~x~, .x.x and x . x . */
function explainGrid(text: string): CompileError | undefined {
  const groups = text.trim().split(/\s+/);
  const steps = /x/i.test(text) ? spacedGrid(groups.join('')) : undefined;
  const whole = { start: 0, end: text.length };
  const message = 'Put spaces between the steps of a rhythm, and write a rest as ~.';
  return steps ? new CompileError(whole, message, replace(whole, steps, 'Space the steps')) : undefined;
}

/** Words for a match that got no further than `index`. */
export function explainPattern(text: string, index: number): CompileError {
  if (!text.trim())
    return new CompileError({ start: 0, end: text.length }, 'A pattern needs a step, as in "c e g".');
  const last = text.slice(0, index).trimEnd().length - 1;
  const [before = '', found = ''] = [text[last], Array.from(text.slice(index, index + 2))[0]];
  const span = { start: index, end: index + found.length };
  if (found === '—' && /^\s?$/.test(text[index - 1] ?? ''))
    return new CompileError(span, 'This is a long dash. A rest is written ~.', replace(span, '~'));
  const grid = explainGrid(text);
  if (grid) return grid;
  if (/^[\p{C}\p{M}]/u.test(found))
    return new CompileError(
      span,
      `${showCharacter(found)} means nothing in a pattern.`,
      replace(span, '', 'Remove it'),
    );
  if (found === '%') return at(index, '"%" follows a "}", as in {a b c}%4.');
  if (found && !'*/:.@_!?,|()[]<>{}~-'.includes(found))
    return new CompileError(span, `"${found}" means nothing in a pattern.`);
  if (before === '*' || before === '/')
    return at(last, `"${before}" needs a number after it, as in a${before}2.`);
  if (before === '%') return at(last, '"%" needs a number after it, as in {a b c}%4.');
  if (before === ':') return at(last, '":" needs a word after it, as in bd:1.');
  if (text.endsWith('..', last + 1)) return at(last, '".." needs a number after it, as in 0 .. 3.');
  const inRhythm = text.lastIndexOf('(', last) > text.lastIndexOf(')', last);
  if (inRhythm) return at(index, 'A rhythm is (hits, steps) or (hits, steps, rotation), as in x(3,8).');
  if (found && '*/:.@_!?('.includes(found)) return at(index, `"${found}" needs a step before it.`);
  return at(found ? index : last, 'A step is missing here. For a rest, write ~.');
}
