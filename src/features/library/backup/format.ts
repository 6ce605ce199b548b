// Backups that users have downloaded must open in every later release. docs/storage.md describes this format.
import type { PatchDocument } from '../../../document/patch';
import { folderOf } from '../../../formats/files';
import { isZip, tagAt } from '../../../formats/bytes';
import { bytesOf } from '../../../formats/patch-file';
import { FormatError } from '../../../formats/text';
import { megabytes } from '../../../link/limits';
import { PATCH_PATH } from '../../../link/paths';
import { depthOf, listZip, type ZipEntry, type ZipWording } from '../../../link/zip';
import type { EntryKind, SavedVersion } from '../storage/format';

export const FORMAT = 'bowditch-library';
export const VERSION = 1;
/** The first file in the zip. It says what the others are. */
export const INDEX_PATH = `${FORMAT}.json`;

/** Bytes of a backup, packed or unpacked. */
export const MAX_BACKUP = 1024 * 1024 * 1024;
/** Bytes of its index and all its texts. */
export const MAX_TEXTS = 64 * 1024 * 1024;
/** Of texts and files together. */
const MAX_PARTS = 20_000;

export const WORDING: ZipWording = {
  noun: 'backup',
  ifCut: 'Copy or download it again, whole.',
  ifDamaged: 'Try another copy of it.',
};

/** Where a text or a file is in the zip. The size and the sum find it if a zip tool has changed its name. */
export interface ZipPart {
  readonly path: string;
  readonly size: number;
  readonly crc32: number;
}

/** A text and its files, as the index lists them. */
export interface ListedDocument {
  readonly text: ZipPart;
  /** By the names that the text calls them. */
  readonly files: Readonly<Record<string, ZipPart>>;
}

export type SavedPatch<Body = PatchDocument> = Body & { readonly name: string; readonly time: number };
export type HistoryText<Body = PatchDocument> = Body & {
  readonly kind: EntryKind;
  readonly time: number;
  readonly origin?: SavedVersion;
  readonly title?: string;
};

/** All that a backup holds. */
export interface Backup<Body = PatchDocument> {
  readonly patches: readonly SavedPatch<Body>[];
  readonly history: readonly HistoryText<Body>[];
  /** What was in the editor, saved or not. */
  readonly editor?: HistoryText<Body>;
}

export interface BackupIndex extends Backup<ListedDocument> {
  readonly format: typeof FORMAT;
  readonly version: typeof VERSION;
}

export const recordsOf = <Body>({ patches, history, editor }: Backup<Body>): Body[] => [
  ...patches,
  ...history,
  ...(editor ? [editor] : []),
];

const total = (sizes: readonly number[]): number => sizes.reduce((sum, size) => sum + size, 0);

/** The limits, both as a backup is written and as it is read. `subject` begins the error. */
export function checkSizes(subject: string, texts: readonly number[], files: readonly number[]): void {
  if (texts.length + files.length > MAX_PARTS)
    throw new FormatError(`${subject} has more texts and files than the limit of ${MAX_PARTS}.`);
  if (total(texts) > MAX_TEXTS)
    throw new FormatError(`${subject} has more text than the limit of ${megabytes(MAX_TEXTS)}.`);
  if (total(texts) + total(files) > MAX_BACKUP)
    throw new FormatError(`${subject} is larger than the limit of ${megabytes(MAX_BACKUP)}.`);
}

/** Where a zip file has the name of its first file. */
const FIRST_NAME = 30;

/** In local time, as "2026-12-25 09.41". */
export function timeInName(time: number): string {
  const date = new Date(time);
  const [month, day, hour, minute] = [
    date.getMonth() + 1,
    date.getDate(),
    date.getHours(),
    date.getMinutes(),
  ].map((field) => String(field).padStart(2, '0'));
  return `${date.getFullYear()}-${month}-${day} ${hour}.${minute}`;
}

export const backupName = (time: number): string => `${FORMAT}-${timeInName(time).split(' ')[0]}.zip`;

/** Whether this is a backup's folder or its index. Safari on a Mac unzips what it downloads. */
export const isUnzipped = ({ name }: File): boolean =>
  name === INDEX_PATH || new RegExp(`^${FORMAT}-\\d{4}-\\d\\d-\\d\\d[^.]*$`).test(name);

/** The index nearest the top. Zipping a backup again may have put it in a folder. */
export const findIndex = (entries: readonly ZipEntry[]): ZipEntry | undefined =>
  entries
    .filter((entry) => entry.path === folderOf(entry.path) + INDEX_PATH)
    .sort((first, second) => depthOf(first) - depthOf(second))[0];

/** Whether a file is meant as a backup, even one that is too damaged to restore. It never rejects. */
export async function isBackup(file: File): Promise<boolean> {
  const head = await bytesOf(file.slice(0, FIRST_NAME + INDEX_PATH.length)).catch(() => new Uint8Array());
  if (!isZip(head)) return isUnzipped(file);
  if (tagAt(head, FIRST_NAME, INDEX_PATH.length) === INDEX_PATH) return true;
  const entries = file.size > MAX_BACKUP ? undefined : await entriesOf(file).catch(() => undefined);
  if (!entries) return file.name.startsWith(FORMAT);
  const index = findIndex(entries);
  // A bundle's files may have any names.
  return index !== undefined && !entries.some(({ path }) => path === PATCH_PATH);
}

const entriesOf = async (file: File): Promise<ZipEntry[]> => listZip(await bytesOf(file), WORDING);

function areEqual(first: Uint8Array, second: Uint8Array): boolean {
  for (let at = 0; at < first.length; at++) if (first[at] !== second[at]) return false;
  return true;
}

/** One array for each different file, so that `===` tells whether two files have the same bytes. */
export class DistinctFiles {
  private readonly bySize = new Map<number, Uint8Array[]>();

  /** Returns the array that stands for these bytes. */
  add(bytes: Uint8Array): Uint8Array {
    const known = this.find(bytes);
    if (!known) this.bySize.set(bytes.length, [...(this.bySize.get(bytes.length) ?? []), bytes]);
    return known ?? bytes;
  }

  find(bytes: Uint8Array): Uint8Array | undefined {
    return this.bySize.get(bytes.length)?.find((known) => known === bytes || areEqual(known, bytes));
  }

  hasSize(size: number): boolean {
    return this.bySize.has(size);
  }
}
