// Ways to look at the start of a file, from which its format is told.
import { Gunzip } from 'fflate';
import { isGzip, join, viewOf } from './bytes';
import { textAtStart } from './text';

/** Bytes that are enough to tell a format. A drawing may begin with a long comment, and gzip with a block of 64 kB. */
export const HEAD_BYTES = 2 ** 17;

export interface FileStart {
  /** `HEAD_BYTES` or more, unless the file is shorter. */
  readonly bytes: Uint8Array;
  /** Bytes of the whole file. */
  readonly size: number;
  readonly isText: boolean;
  /** Even if it is not text: a text file with a stray control character in it is still for its own parser to judge. */
  readonly text: string;
  /** The text that it holds, if it is a gzip file. */
  readonly gunzipped: string | undefined;
}

export function fileStartOf(bytes: Uint8Array, size = bytes.length): FileStart {
  const head = bytes.subarray(0, HEAD_BYTES);
  const [plain, inside] = [textAtStart(head), gunzippedStart(head)];
  const text = plain ?? new TextDecoder().decode(head);
  return { bytes, size, isText: plain !== undefined, text, gunzipped: inside && textAtStart(inside) };
}

/** The start of what a gzip file holds. Nothing, if it is another kind of file. */
export function gunzippedStart(head: Uint8Array): Uint8Array | undefined {
  if (!isGzip(head)) return undefined;
  const [parts, pieceBytes] = [[] as Uint8Array[], 1024];
  let size = 0;
  const stream = new Gunzip((part) => {
    parts.push(part);
    size += part.length;
  });
  try {
    for (let at = 0; at < head.length && size < HEAD_BYTES; at += pieceBytes)
      stream.push(head.subarray(at, at + pieceBytes));
  } catch {
    // What came before the damage may be enough to tell.
  }
  return join(parts).subarray(0, HEAD_BYTES);
}

/** The size that a binary STL file which begins so must have. It has no signature. */
export const stlSizeOf = (head: Uint8Array): number =>
  head.length > 84 ? 84 + 50 * viewOf(head).getUint32(80, true) : NaN;

export const JSON_OBJECT = /^\s*\{\s*["}]/;

export const isJson = (head: Uint8Array): boolean => JSON_OBJECT.test(textAtStart(head) ?? '');

/** What may come before the outermost element of XML. A DOCTYPE may hold declarations in square brackets. */
const PROLOG = /\s+|<\?[^]*?\?>|<!--[^]*?-->|<!DOCTYPE[^[>]*(\[[^]*?\]\s*)?>/iy;

/** The name of XML's outermost element, with no prefix. Nothing, if the text is not XML or ends before it. */
export function rootOf(text: string): string | undefined {
  let at = 0;
  for (PROLOG.lastIndex = 0; PROLOG.test(text);) at = PROLOG.lastIndex;
  return /^<(?:[\w.-]+:)?([\w.-]+)/.exec(text.slice(at))?.[1];
}

/** Removes a patch's comments, and those of OBJ and its like. Two slashes also stand between the numbers of an OBJ face. */
export const withoutComments = (text: string): string => text.replace(/(#|^[ \t]*\/\/).*/gm, '');

const NAME = String.raw`[\p{L}_][\p{L}\p{M}\p{N}_]*`;
const DEFINITION = String.raw`${NAME}[ \t]*(\([^()\n]*\)[ \t]*)?=`;
/** A block comment, a bracket, a definition, a call, or a name that is piped. */
const PATCH_START = new RegExp(String.raw`^\s*(/\*|\(|${DEFINITION}|${NAME}(\(|\s*\|>))`, 'u');
const DEFINES = new RegExp(String.raw`(^|;)[ \t]*${DEFINITION}`, 'mu');

export const definesNames = (text: string): boolean => DEFINES.test(text);

/** Whether a file is text that begins as most patches do, and as no other kind of file does. */
export const beginsAsPatch = (head: Uint8Array): boolean =>
  PATCH_START.test((textAtStart(head) ?? '').replace(/^[ \t]*\/\/.*/gm, ''));

/** Whether text has a call or a pipe in it, outside comments. It is then a patch, whatever its name. */
export const hasCalls = (text: string): boolean => /\|>|\w\(/.test(withoutComments(text));
