// Questions about a file that the formats' records answer.
import { tagAt } from './bytes';
import {
  FILE_FORMATS,
  type FileFormat,
  type FormatFor,
  type FormatName,
  type FormatParser,
  type Use,
} from './records';
import { fileStartOf } from './sniff';

const NAMES = Object.keys(FILE_FORMATS) as FormatName[];
const ALL = Object.values(FILE_FORMATS);

export const findFormat = (test: (format: FileFormat) => boolean | undefined): FormatName | undefined =>
  NAMES.find((name) => test(FILE_FORMATS[name]));

/** By the content of a file of `size` bytes, of which `HEAD_BYTES` or more are given. */
export function formatOf(bytes: Uint8Array, size = bytes.length): FormatName | undefined {
  const [start, first] = [fileStartOf(bytes, size), tagAt(bytes, 0, 16)];
  const signed = start.isText ? undefined : findFormat(({ signature }) => signature?.test(first));
  return signed ?? findFormat(({ matches }) => matches?.(start));
}

/** As `formatOf`, but nothing for a sound. A sound's signature may also be a video's. */
export function drawingFormatOf(bytes: Uint8Array, size?: number): FormatName | undefined {
  const format = formatOf(bytes, size);
  return format === 'sound' ? undefined : format;
}

export const beginsAsSound = (head: Uint8Array): boolean => formatOf(head) === 'sound';

export const useOf = (format: FormatName): Use => FILE_FORMATS[format].use;

/** Nothing, unless the format is one for that use. */
export async function parserFor<For extends Use>(
  use: For,
  format: FormatName | undefined,
): Promise<FormatParser<For> | undefined> {
  return format && useOf(format) === use
    ? (FILE_FORMATS[format] as FormatFor<For>).loadParser?.()
    : undefined;
}

/** The files that must be beside a file for it to be read, by their paths from its folder. */
export const pathsNeeded = (bytes: Uint8Array): string[] => ALL.flatMap(({ needs }) => needs?.(bytes) ?? []);

/** The other files that it names. They are never drawn, but they are part of someone's artwork. */
export const pathsMentioned = (bytes: Uint8Array): string[] =>
  ALL.flatMap(({ mentions }) => mentions?.(bytes) ?? []);

/** The name under which a patch can use a file. */
export function nameFor(format: FormatName, name: string): string {
  const { ending, suffix = '' } = FILE_FORMATS[format];
  return ending?.test(name) ? name : name + suffix;
}

/** A file's name as a string of the language. */
export const literalOf = (name: string): string => `"${name.replace(/["\\]/g, '\\$&')}"`;

export const lineFor = (format: FormatName, name: string): string =>
  FILE_FORMATS[format].line(literalOf(name));

/** As `lineFor`, but one that plays the file if it moves. */
export async function lineThatPlays(format: FormatName, name: string, bytes: Uint8Array): Promise<string> {
  const { moves, line } = FILE_FORMATS[format];
  // The compiler says what is wrong with a damaged file.
  const plays = await (async () => moves?.(bytes))().catch(() => false);
  return line(literalOf(name) + (plays ? ', time: t' : ''));
}
