// Backups that users have downloaded must open in every later release. docs/storage.md describes this format.
import type { PatchDocument } from '../../../document/patch';
import { FormatError } from '../../../formats/text';
import { megabytes } from '../../../link/limits';
import type { ZipWording } from '../../../link/zip';
import type { Kind, SavedVersion } from '../storage/format';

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
export interface Part {
  readonly path: string;
  readonly size: number;
  readonly crc32: number;
}

/** A text and its files, as the index lists them. */
export interface Parts {
  readonly text: Part;
  /** By the names that the text calls them. */
  readonly files: Readonly<Record<string, Part>>;
}

export type SavedPatch<Body = PatchDocument> = Body & { readonly name: string; readonly time: number };
export type HistoryText<Body = PatchDocument> = Body & {
  readonly kind: Kind;
  readonly time: number;
  readonly origin?: SavedVersion;
};

/** All that a backup holds. */
export interface Backup<Body = PatchDocument> {
  readonly patches: readonly SavedPatch<Body>[];
  readonly history: readonly HistoryText<Body>[];
  /** What was in the editor, saved or not. */
  readonly editor?: HistoryText<Body>;
}

export interface Index extends Backup<Parts> {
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
