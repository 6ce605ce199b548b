import { Zip, ZipDeflate, ZipPassThrough } from 'fflate';

/** A plain file, made on Unix. Info-ZIP's unzip takes a name from any other system for a DOS one, and garbles it. */
const UNIX_FILE = { os: 3, attrs: 0o100644 * 2 ** 16 };

export interface FileToZip {
  readonly path: string;
  readonly bytes: Uint8Array;
  /** From 1980 to 2099. */
  readonly date: Date;
  readonly deflate: boolean;
}

/** A zip file, in pieces. A file that is not deflated is one of them, and is not copied. */
export function writeZip(files: readonly FileToZip[]): Uint8Array<ArrayBuffer>[] {
  const pieces: Uint8Array<ArrayBuffer>[] = [];
  const zip = new Zip((error, piece) => {
    if (error) throw error;
    pieces.push(piece);
  });
  for (const { path, bytes, date, deflate } of files) {
    const entry = deflate ? new ZipDeflate(path) : new ZipPassThrough(path);
    Object.assign(entry, UNIX_FILE, { mtime: date });
    zip.add(entry);
    entry.push(bytes, true);
  }
  zip.end();
  return pieces;
}
