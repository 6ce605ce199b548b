import type { PatchDocument } from '../document/patch';
import { join, viewOf, word } from '../formats/bytes';

/** No text has this byte in UTF-8. */
const MARK = 0xff;
/** The kind of record that is a file. Other kinds are left for later releases, and passed over. */
const FILE = 0x66;

/** The text, then for each file: the mark, the kind, its name, the mark, its size and its bytes. */
export function writeContents({ text, files }: PatchDocument): Uint8Array[] {
  const utf8 = new TextEncoder();
  const records = [...files].flatMap(([name, bytes]) => [
    join([Uint8Array.of(MARK, FILE), utf8.encode(name), Uint8Array.of(MARK), word(bytes.length)]),
    bytes,
  ]);
  return [utf8.encode(text), ...records];
}

/** Undefined if the bytes are not of that form. */
export function readContents(bytes: Uint8Array): PatchDocument | undefined {
  const utf8 = new TextDecoder('utf-8', { ignoreBOM: true });
  const files = new Map<string, Uint8Array>();
  const textEnd = bytes.includes(MARK) ? bytes.indexOf(MARK) : bytes.length;
  for (let at = textEnd; at < bytes.length;) {
    const nameEnd = bytes.indexOf(MARK, at + 2);
    const start = nameEnd + 5;
    if (bytes[at] !== MARK || nameEnd < 0 || start > bytes.length) return undefined;
    const end = start + viewOf(bytes).getUint32(nameEnd + 1);
    if (end > bytes.length) return undefined;
    if (bytes[at + 1] === FILE)
      files.set(utf8.decode(bytes.subarray(at + 2, nameEnd)), bytes.slice(start, end));
    at = end;
  }
  return { text: utf8.decode(bytes.subarray(0, textEnd)), files };
}
