import { FormatError } from '../formats/text';
import { MAX_TEXT } from '../syntax/limits';

const MEGABYTE = 1024 * 1024;

/** Characters after the `#`. A longer link opens, but seldom arrives whole, so a bundle is offered instead. */
export const LONGEST_LINK = 32_000;
/** Bytes that a link may inflate to. */
export const MAX_CONTENTS = MEGABYTE;
/** Bytes of a bundle, packed or unpacked. */
export const MAX_BUNDLE = 256 * MEGABYTE;
const MAX_FILES = 25_000;
/** Bytes of UTF-8. */
const MAX_FILE_NAME = 1024;

export const megabytes = (bytes: number): string => `${bytes / MEGABYTE} MB`;

const sizeOf = (text: string): number => new TextEncoder().encode(text).length;

/** The limits that links and bundles share, both as they are written and as they are read. */
export function checkLimits(text: string, names: readonly string[]): void {
  if (sizeOf(text) > MAX_TEXT)
    throw new FormatError(`This patch is too large: a patch may be ${MAX_TEXT / 1024} kB long.`);
  if (names.length > MAX_FILES)
    throw new FormatError(`This patch has ${names.length} files, and the limit is ${MAX_FILES}.`);
  if (names.some((name) => sizeOf(name) > MAX_FILE_NAME))
    throw new FormatError(`One of this patch's files has a name of over ${MAX_FILE_NAME} bytes.`);
}
