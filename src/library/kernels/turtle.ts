// Lindenmayer systems: a word that is rewritten by rules, and then walked by a turtle.
import { spend } from '../../graph/counters';
import type { Text } from '../../graph/value';
import { CompileError, replace, type Span } from '../../syntax/diagnostic';
import { latinLetters, plainSigns, showCharacter } from '../../syntax/look-alikes';
import type { Context } from '../builtin';
import type { Place } from '../drawing/simplify';
import { fixInPatch, inPatch } from './quoted';
import type { Stroke } from './strokes';

const MAX_SYMBOLS = 100_000;
const MAX_LINES = 8192;
const MAX_DEPTH = 32;
const RULE = /^(\S)(?:=|--?>|→)(.*)$/u;

/** Autocorrection makes a long dash of two hyphens. */
const spell = (text: string): string =>
  plainSigns(text)
    .replace(/[—―]/g, '--')
    .replace(/[⟶⇒⟹➔➜↦]/g, '→')
    .replace(/[^\S\n]|[\p{Cf}\uFE0F]/gu, '');

/** The first word and the rules, with a warning for what in them has no effect. */
export function readSystem(axiom: Text, written: Text, warn: Context['warn']): [string, Map<string, string>] {
  const rules = new Map<string, string>();
  for (const rule of spell(written.text)
    .split(/[,;\n]/)
    .filter(Boolean)) {
    const [, symbol, replacement] = RULE.exec(rule) ?? [];
    if (!symbol)
      throw new CompileError(
        written.span,
        `"${rule}" is no rule. A rule replaces one letter, as in "F = F+F--F+F".`,
      );
    if (rules.has(symbol))
      warn(written.span, `There are two rules for "${symbol}", and only the last is used.`);
    rules.set(symbol, replacement!);
  }
  checkSymbols(axiom, rules, warn);
  checkSymbols(written, rules, warn, true);
  return [spell(axiom.text), rules];
}

/** Warns of the first symbol that neither moves the turtle nor has a rule. A Latin letter or a digit may just mark a place. */
function checkSymbols(
  source: Text,
  rules: ReadonlyMap<string, string>,
  warn: Context['warn'],
  areRules = false,
): void {
  spend(source.text.length / 2);
  // The rule so far, as far as it may still be a letter and an arrow.
  let head = '';
  let previous = 0;
  for (const { 0: character, index } of source.text.matchAll(/[^]/gu)) {
    const symbol = /[!-~]/.test(character) ? character : spell(character);
    if (symbol === '') continue;
    head = /[,;\n]/.test(symbol) ? '' : (head + symbol).slice(0, 8);
    const tell = (message: string, text: string, title?: string, start = index): void => {
      const span = { start, end: index + character.length };
      warn(inPatch(source, span), message, fixInPatch(source, replace(span, text, title)));
    };
    const isSyntax = areRules && /^(.(=>?|--?>?|→)?)?$/u.test(head);
    const latin = latinLetters(symbol);
    if (isSyntax || rules.has(symbol) || /^[\w+|[\]\n-]$/.test(symbol)) {
      previous = symbol === '-' ? previous : index;
      continue;
    }
    if (symbol === '--') tell('This long dash is read as "--", which is two turns.', '--');
    else if (areRules && /^[=→>]$/.test(symbol) && /[^\S\n]/.test(source.text[previous - 1] ?? ''))
      tell(
        'This begins another rule. Rules are parted by commas.',
        `, ${source.text.slice(previous, index + 1)}`,
        'Add a comma',
        previous - 1,
      );
    else if (latin !== symbol)
      tell(`${showCharacter(character)} only looks like "${latin}", and does nothing.`, latin);
    else
      tell(
        `${showCharacter(character)} has no rule, and does nothing. The turtle knows F G f + - | [ and ].`,
        '',
        'Remove it',
      );
    return;
  }
}

/** `span` is that of the depth, which is what a user can lower. */
export function grow(axiom: string, rules: ReadonlyMap<string, string>, depth: number, span: Span): string {
  if (!Number.isInteger(depth) || depth < 0 || depth > MAX_DEPTH)
    throw new CompileError(
      span,
      `The depth of lsystem must be a whole number from 0 to ${MAX_DEPTH}, but it is ${depth}.`,
    );
  let word = axiom;
  for (let done = 0; done < depth; done++) {
    const parts = Array.from(word, (symbol) => rules.get(symbol) ?? symbol);
    spend(parts.length / 8);
    const tooLong = parts.reduce((sum, { length }) => sum + length, 0) > MAX_SYMBOLS;
    word = tooLong ? '' : parts.join('');
    if (tooLong || word.replace(/[^FG]/g, '').length > MAX_LINES) {
      const [lines, symbols] = [MAX_LINES, MAX_SYMBOLS].map((limit) => limit.toLocaleString('en'));
      throw new CompileError(
        span,
        `This grows past ${lines!} lines or ${symbols!} letters, which is the limit. Its greatest depth is ${done}.`,
      );
    }
  }
  return word;
}

/** The turtle sets off upward. The drawing is centred, with its longer side from -1 to 1. */
export function walk(word: string, turn: number): Stroke[] {
  let turtle = { place: [0, 0] as Place, heading: Math.PI / 2 };
  const saved: (typeof turtle)[] = [];
  const strokes: Place[][] = [];
  for (const symbol of word) {
    const { place, heading } = turtle;
    if (symbol === '[') saved.push(turtle);
    else if (symbol === ']') turtle = saved.pop() ?? turtle;
    else if ('+-|'.includes(symbol))
      turtle = { place, heading: heading + (symbol === '|' ? Math.PI : symbol === '+' ? turn : -turn) };
    else if ('FGf'.includes(symbol)) {
      turtle = { place: [place[0] + Math.cos(heading), place[1] + Math.sin(heading)], heading };
      if (symbol === 'f') continue;
      if (strokes.at(-1)?.at(-1) !== place) strokes.push([place]);
      strokes.at(-1)!.push(turtle.place);
    }
  }
  const [across, up] = ([0, 1] as const).map((axis) => {
    const values = strokes.flat().map((place) => place[axis]);
    const low = values.reduce((least, value) => Math.min(least, value), Infinity);
    const high = values.reduce((most, value) => Math.max(most, value), -Infinity);
    return { middle: (low + high) / 2, half: (high - low) / 2 };
  });
  const half = Math.max(across!.half, up!.half);
  return strokes.map((stroke) =>
    stroke.map(([x, y]) => [(x - across!.middle) / half, (y - up!.middle) / half]),
  );
}
