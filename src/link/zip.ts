import { Zip, ZipDeflate, ZipPassThrough } from 'fflate';
import { crc32, viewOf } from '../formats/bytes';
import { FormatError } from '../formats/text';
import { inflate } from './inflate';

// Offsets are those of PKWARE's APPNOTE.TXT, 4.3. fflate's reader checks no sums and cannot be stopped.
const SIGNATURES = { file: 0x04034b50, listing: 0x02014b50, end: 0x06054b50 };
const SIZES = { file: 30, listing: 46, end: 22 };
const METHODS = { stored: 0, deflated: 8 };
const LONGEST_COMMENT = 0xffff;

const REMAKE = 'Make it again as a plain zip file.';

/** The upper half of code page 437, in which Windows writes names. */
const DOS =
  'ÇüéâäàåçêëèïîìÄÅÉæÆôöòûùÿÖÜ¢£¥₧ƒáíóúñÑªº¿⌐¬½¼¡«»░▒▓│┤╡╢╖╕╣║╗╝╜╛┐' +
  '└┴┬├─┼╞╟╚╔╩╦╠═╬╧╨╤╥╙╘╒╓╫╪┘┌█▄▌▐▀αßΓπΣσµτΦΘΩδ∞φε∩≡±≥≤⌠⌡÷≈°∙·√ⁿ²■\u00a0';

/** What errors call a zip file, and what they advise. */
export interface ZipWording {
  readonly noun: string;
  readonly ifCut: string;
  readonly ifDamaged: string;
}

export interface ZipEntry {
  readonly path: string;
  /** Bytes, in the zip or out of it, whichever is more. */
  readonly size: number;
  readonly crc32: number;
  /** Rejects with FormatError. */
  read(): Promise<Uint8Array>;
}

export const depthOf = ({ path }: ZipEntry): number => path.split('/').length;

/** Many tools write UTF-8 and do not set the flag that says so. */
function decodePath(bytes: Uint8Array): string {
  try {
    return new TextDecoder('utf-8', { fatal: true, ignoreBOM: true }).decode(bytes);
  } catch {
    return Array.from(bytes, (byte) => DOS[byte - 128] ?? String.fromCharCode(byte)).join('');
  }
}

/** The little-endian numbers of a record, by their offsets in it. */
function recordAt(
  zip: Uint8Array,
  start: number,
  kind: keyof typeof SIZES,
  { noun, ifDamaged }: ZipWording,
): Record<'short' | 'long', (offset: number) => number> {
  const view = viewOf(zip.subarray(start, start + SIZES[kind]));
  if (view.byteLength < SIZES[kind] || view.getUint32(0, true) !== SIGNATURES[kind])
    throw new FormatError(`This ${noun} is damaged. ${ifDamaged}`);
  return { short: (offset) => view.getUint16(offset, true), long: (offset) => view.getUint32(offset, true) };
}

function findEnd(zip: Uint8Array, { noun, ifCut }: ZipWording): number {
  const [view, last] = [viewOf(zip), zip.length - SIZES.end];
  for (let at = last; at >= Math.max(0, last - LONGEST_COMMENT); at--)
    if (view.getUint32(at, true) === SIGNATURES.end) return at;
  throw new FormatError(`This ${noun} is cut short. ${ifCut}`);
}

async function extract(
  zip: Uint8Array,
  listing: number,
  path: string,
  wording: ZipWording,
): Promise<Uint8Array> {
  const { noun, ifDamaged } = wording;
  const { short, long } = recordAt(zip, listing, 'listing', wording);
  const [flags, method, sum, packedSize, size, place] = [
    short(8),
    short(10),
    long(16),
    long(20),
    long(24),
    long(42),
  ];
  if (flags & 1) throw new FormatError(`This ${noun} has a password. ${REMAKE}`);
  if (!Object.values(METHODS).includes(method))
    throw new FormatError(`“${path}” is compressed in a way that a ${noun} may not be. ${REMAKE}`);
  const file = recordAt(zip, place, 'file', wording);
  const start = place + SIZES.file + file.short(26) + file.short(28);
  const packed = zip.subarray(start, start + packedSize);
  const bytes = method === METHODS.stored ? new Uint8Array(packed) : await inflate(packed, size);
  if (typeof bytes === 'string' || crc32(bytes) !== sum)
    throw new FormatError(`“${path}” in this ${noun} is damaged. ${ifDamaged}`);
  return bytes;
}

/** The files in a zip, with nothing inflated yet. Throws FormatError. */
export function listZip(zip: Uint8Array, wording: ZipWording): ZipEntry[] {
  const end = recordAt(zip, findEnd(zip, wording), 'end', wording);
  const ZIP64 = `This ${wording.noun} is in the Zip64 form. ${REMAKE}`;
  if (end.long(16) === 0xffffffff) throw new FormatError(ZIP64);
  const entries: ZipEntry[] = [];
  for (let left = end.short(10), at = end.long(16); left > 0; left--) {
    const [listing, { short, long }] = [at, recordAt(zip, at, 'listing', wording)];
    const size = Math.max(long(20), long(24));
    if (size === 0xffffffff) throw new FormatError(ZIP64);
    at += SIZES.listing;
    const path = decodePath(zip.subarray(at, at + short(28))).replaceAll('\\', '/');
    at += short(28) + short(30) + short(32);
    if (!path.endsWith('/'))
      entries.push({ path, size, crc32: long(16), read: () => extract(zip, listing, path, wording) });
  }
  return entries;
}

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
