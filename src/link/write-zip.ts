import { Zip, ZipDeflate, ZipPassThrough } from 'fflate';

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
    pieces.push(piece as Uint8Array<ArrayBuffer>);
  });
  for (const { path, bytes, date, deflate } of files) {
    const entry = deflate ? new ZipDeflate(path) : new ZipPassThrough(path);
    entry.mtime = date;
    zip.add(entry);
    entry.push(bytes, true);
  }
  zip.end();
  return pieces;
}
