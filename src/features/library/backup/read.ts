import type { PatchDocument } from '../../../document/patch';
import { folderOf } from '../../../formats/files';
import { isZip } from '../../../formats/bytes';
import { bytesOf } from '../../../formats/patch-file';
import { decodeText, FormatError } from '../../../formats/text';
import { MAX_BUNDLE, megabytes } from '../../../link/limits';
import { listZip, type ZipEntry } from '../../../link/zip';
import { fieldsOf, isEntry, isSaved } from '../storage/format';
import {
  type Backup,
  type BackupIndex,
  checkSizes,
  findIndex,
  FORMAT,
  type HistoryText,
  INDEX_PATH,
  isUnzipped,
  type ListedDocument,
  recordsOf,
  type SavedPatch,
  VERSION,
  WORDING,
  type ZipPart,
} from './format';

/** Past a bundle's limit, a backup may unpack to no more than this many times its size. */
const MAX_EXPANSION = 20;

async function listBackup(file: File): Promise<ZipEntry[]> {
  const head = await bytesOf(file.slice(0, 4)).catch((error: unknown) => {
    if (!isUnzipped(file)) throw error;
    return new Uint8Array();
  });
  if (!isZip(head))
    throw new FormatError(
      isUnzipped(file)
        ? 'This backup has been unzipped. Compress its whole folder, and restore the zip file.'
        : `This is not a backup of a library: it is ${file.size > 0 ? 'not a zip file' : 'empty'}.`,
    );
  checkSizes('This backup', [], [file.size]);
  return listZip(await bytesOf(file), WORDING);
}

/** Finds a part by its path or, if a zip tool has garbled the letters of that, by its sum. */
function finderIn(entries: readonly ZipEntry[], folder: string): (part: ZipPart) => ZipEntry {
  const inside = entries.filter(({ path }) => path.startsWith(folder));
  const byPath = new Map(inside.map((entry) => [entry.path.slice(folder.length).normalize(), entry]));
  const bySum = new Map(inside.map((entry) => [entry.crc32, entry]));
  return ({ path, size, crc32 }) => {
    const alike = bySum.get(crc32);
    const entry = byPath.get(path.normalize()) ?? (alike && alike.size >= size ? alike : undefined);
    if (!entry) throw new FormatError(`“${path}” is missing from this backup. ${WORDING.ifDamaged}`);
    return entry;
  };
}

/** It goes by the sizes that the zip declares. Reading stops at a file that is larger than it said. */
function checkUnpackedSize(packed: number, texts: readonly ZipEntry[], files: readonly ZipEntry[]): void {
  const sizesOf = (entries: readonly ZipEntry[]): number[] => entries.map(({ size }) => size);
  const unpacked = sizesOf([...texts, ...files]).reduce((sum, size) => sum + size, 0);
  if (unpacked > Math.max(MAX_BUNDLE, MAX_EXPANSION * packed))
    throw new FormatError(
      `This file would unpack to over ${megabytes(MAX_BUNDLE)}, and over ${MAX_EXPANSION} times its size, which no backup does.`,
    );
  checkSizes('This backup', sizesOf(texts), sizesOf(files));
}

/** Reads and checks the whole of a backup. Rejects with FormatError. */
export async function readBackup(file: File): Promise<Backup> {
  const entries = await listBackup(file);
  const indexEntry = findIndex(entries);
  if (!indexEntry) throw new FormatError(`This is not a backup of a library: it has no ${INDEX_PATH} in it.`);
  checkUnpackedSize(file.size, [indexEntry], []);
  const index = parseIndex(await indexEntry.read());

  const find = finderIn(entries, folderOf(indexEntry.path));
  const records = recordsOf(index);
  const fileEntries = new Set(records.flatMap(({ files }) => Object.values(files).map(find)));
  checkUnpackedSize(file.size, [indexEntry, ...records.map(({ text }) => find(text))], [...fileEntries]);
  const contents = new Map<ZipEntry, Uint8Array>();
  for (const entry of fileEntries) contents.set(entry, await entry.read());

  async function readDocument({ text, files }: ListedDocument): Promise<PatchDocument> {
    const entry = find(text);
    const bytes = await entry.read();
    return {
      // A text that was edited while the backup was unzipped is read as any .xy file is.
      text:
        entry.crc32 === text.crc32
          ? new TextDecoder('utf-8', { ignoreBOM: true }).decode(bytes)
          : decodeText(bytes),
      files: new Map(Object.entries(files).map(([name, part]) => [name, contents.get(find(part))!])),
    };
  }

  async function readText(record: HistoryText<ListedDocument>): Promise<HistoryText> {
    const { kind, time, origin, title } = record;
    return {
      kind,
      time,
      origin: origin && { name: origin.name, time: origin.time },
      ...(typeof title === 'string' && { title }),
      ...(await readDocument(record)),
    };
  }

  const patches: SavedPatch[] = [];
  const history: HistoryText[] = [];
  for (const patch of index.patches)
    patches.push({ name: patch.name, time: patch.time, ...(await readDocument(patch)) });
  for (const entry of index.history) history.push(await readText(entry));
  return { patches, history, editor: index.editor && (await readText(index.editor)) };
}

function isPart(value: unknown): boolean {
  const { path, size, crc32 } = fieldsOf(value);
  return typeof path === 'string' && typeof size === 'number' && typeof crc32 === 'number';
}

function hasParts(record: unknown): boolean {
  const { text, files } = fieldsOf(record);
  return isPart(text) && files instanceof Object && Object.values(files).every(isPart);
}

// Apart from their parts, the records are those of the browser's storage.
const isPatch = (record: unknown): boolean => hasParts(record) && isSaved({ ...fieldsOf(record), text: '' });
const isText = (record: unknown): boolean =>
  hasParts(record) && isEntry({ ...fieldsOf(record), id: '', text: '' });
const isListOf = (list: unknown, isItem: (item: unknown) => boolean): boolean =>
  Array.isArray(list) && list.every(isItem);

function parseJson(bytes: Uint8Array): unknown {
  try {
    return JSON.parse(new TextDecoder().decode(bytes));
  } catch {
    return undefined;
  }
}

/** Throws FormatError. */
export function parseIndex(bytes: Uint8Array): BackupIndex {
  const index = parseJson(bytes);
  const { format, version, patches, history, editor } = fieldsOf(index);
  if (index !== undefined && format !== FORMAT)
    throw new FormatError(`This is not a backup of a library: Bowditch did not write its ${INDEX_PATH}.`);
  if (typeof version === 'number' && version > VERSION)
    throw new FormatError(
      'This backup was made by a newer Bowditch. Reload the page to update, then try again.',
    );
  const isWhole =
    isListOf(patches, isPatch) && isListOf(history, isText) && (editor === undefined || isText(editor));
  if (version !== VERSION || !isWhole)
    throw new FormatError(`“${INDEX_PATH}” in this backup is damaged. ${WORDING.ifDamaged}`);
  return index as BackupIndex;
}
