/** A file that cannot be read as what it should be. The message does not name it. */
export class FormatError extends Error {
  override readonly name = 'FormatError';

  /** `line` counts from 1. */
  constructor(
    message: string,
    readonly line?: number,
    options?: ErrorOptions,
  ) {
    super(message, options);
  }

  /** The message, after the file's name and the line. */
  in(file: string): string {
    return `${file}${this.line === undefined ? '' : `:${this.line}`}: ${this.message}`;
  }
}

/** Bytes that are looked at to tell UTF-16 that has no byte-order mark. */
const SAMPLE = 512;

function utf16Of(bytes: Uint8Array): 'utf-16le' | 'utf-16be' | undefined {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return 'utf-16le';
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return 'utf-16be';
  // Text has no NULs, but in UTF-16 the high byte of every ASCII character is one.
  const sample = bytes.subarray(0, SAMPLE);
  const zerosAt = (parity: number): number =>
    sample.filter((byte, i) => byte === 0 && i % 2 === parity).length;
  const [even, odd] = [zerosAt(0), zerosAt(1)];
  if (Math.max(even, odd) <= sample.length / 8) return undefined;
  return odd > even ? 'utf-16le' : 'utf-16be';
}

function decode(bytes: Uint8Array): string {
  const utf16 = utf16Of(bytes);
  if (utf16) return new TextDecoder(utf16).decode(bytes);
  const marked = bytes[0] === 0xef && bytes[1] === 0xbb && bytes[2] === 0xbf;
  try {
    return new TextDecoder('utf-8', { fatal: !marked }).decode(bytes);
  } catch {
    // Unless it is streaming, Node takes this encoding for Latin-1, and loses the curly quotes.
    return new TextDecoder('windows-1252').decode(bytes, { stream: true });
  }
}

/** A text file in UTF-8, UTF-16 or Windows-1252, with every line end made `\n`. */
export function decodeText(bytes: Uint8Array, kind = 'a patch'): string {
  // DOS ended a file with Ctrl+Z, and `copy` on Windows still does.
  const text = decode(bytes).replace(/\cZ$/, '');
  if (text.includes('\0'))
    throw new FormatError(
      `This is not text in UTF-8, UTF-16 or Windows-1252. If it is ${kind}, save it as UTF-8.`,
    );
  return text.replace(/\r\r?\n|\r/g, '\n');
}

/** The first bytes of a file as text, or nothing if they hold control characters, as binary files do. */
export function textAtStart(head: Uint8Array): string | undefined {
  const text = decode(head).replace(/\cZ$/, '');
  // oxlint-disable-next-line no-control-regex -- They are what is looked for.
  return /[\0-\x08\x0e-\x1f]/.test(text) ? undefined : text.replace(/\r\n?/g, '\n');
}
