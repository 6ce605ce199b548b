import type { Builtin } from '../../library/builtin';
import type { Span } from '../../syntax/diagnostic';
import type { Outline } from '../../syntax/outline';
import { titleOfPath } from '../../syntax/paths';
import type { Borrowed } from './sources';

/** How much of a long definition is quoted. */
const MOST_LINES = 6;
const MOST_CHARACTERS = 400;

/** Plain text as Markdown that shows exactly that text. */
export function prose(text: string): string {
  return text.replace(/[\\`*_~[\]<>&|#!]/g, '\\$&');
}

/** Patch text as a block of Markdown, in a fence that nothing in the text can close. */
export function code(text: string): string {
  const longest = (text.match(/`+/g) ?? []).reduce((most, { length }) => Math.max(most, length), 2);
  const fence = '`'.repeat(longest + 1);
  return `${fence}bowditch\n${text}\n${fence}`;
}

export function builtinNotes({ summary, example }: Pick<Builtin, 'summary' | 'example'>): string {
  return `${prose(summary)}\n\n###### Example\n${code(example)}`;
}

export function definitionNotes({ text }: Outline, { start, end }: Span): string {
  const written = text.slice(start, end).replace(/\r\n?/g, '\n');
  const shown = written.slice(0, MOST_CHARACTERS).split('\n', MOST_LINES).join('\n');
  return code(shown === written ? shown : `${shown} …`);
}

export const borrowedNotes = ({ outline, definition, file }: Borrowed): string =>
  `${definitionNotes(outline, definition)}\nFrom ${prose(titleOfPath(file))}.`;

/** A number as people read one: so many significant digits, and no trailing zeros. */
export function formatNumber(value: number, digits = 6): string {
  return String(Number(value.toPrecision(digits)));
}
