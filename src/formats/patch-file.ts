import { MAX_TEXT } from '../syntax/limits';
import { decodeText, FormatError } from './text';

const TOO_LARGE = `This file is too large: a patch may be ${MAX_TEXT / 1024} kB long.`;
const NOT_TEXT = 'This is not text, so it cannot be a patch.';

/** In UTF-16 with DOS line ends, a byte of a patch can take four. */
const MAX_BYTES = 4 * MAX_TEXT + 4;

/** Refuses a decoded file that no editing would make a patch. */
export function checkPatchText(text: string): string {
  if (new TextEncoder().encode(text).length > MAX_TEXT) throw new FormatError(TOO_LARGE);
  // Any bytes at all are Windows-1252, but about one in nine of them is then a control character.
  const controls = text.match(/[^\P{Cc}\s]/gu)?.length ?? 0;
  if (controls > Math.max(2, text.length / 50)) throw new FormatError(NOT_TEXT);
  return text;
}

/** Rejects with a `FormatError`. */
export async function bytesOf(file: Blob): Promise<Uint8Array> {
  const buffer = await file.arrayBuffer().catch(() => {
    throw new FormatError('This cannot be read. It may be a folder, or have been moved.');
  });
  return new Uint8Array(buffer);
}

/** Rejects with a `FormatError`. */
export async function readPatchFile(file: Blob): Promise<string> {
  if (file.size > MAX_BYTES) throw new FormatError(TOO_LARGE);
  const bytes = await bytesOf(file);
  if (bytes.length === 0) throw new FormatError('This file is empty.');
  return checkPatchText(decodeText(bytes));
}

/** The browser makes the name safe for its system. */
export const fileNameFor = (name: string, extension = 'xy'): string =>
  `${name.replace(/\.xy$/i, '') || 'patch'}.${extension}`;
