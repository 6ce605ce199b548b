import type { PatchDocument } from '../../../document/patch';
import { crc32 } from '../../../formats/bytes';
import { wholeBytes } from '../../../formats/large-files';
import { bytesOf } from '../../../formats/patch-file';
import { FormatError } from '../../../formats/text';
import { isSafe } from '../../../link/paths';
import { type FileToZip, writeZip } from '../../../link/zip';
import type { Library } from '../library';
import { savedPatchesIn } from '../storage/database';
import { bytesInMemory } from '../storage/files';
import { type Contents, type HistoryEntry, refsIn } from '../storage/format';
import { isRepeat } from '../storage/history';
import {
  type Backup,
  type BackupIndex,
  checkSizes,
  DistinctFiles,
  FORMAT,
  type HistoryText,
  INDEX_PATH,
  type ListedDocument,
  recordsOf,
  timeInName,
  VERSION,
  type ZipPart,
} from './format';

/** The dates that a zip file can hold. */
const [EARLIEST, LATEST] = [new Date(1980, 0, 2).getTime(), new Date(2099, 0, 1).getTime()];
const dateOf = (time: number): Date => new Date(Math.min(Math.max(time, EARLIEST), LATEST));

const encode = (text: string): Uint8Array => new TextEncoder().encode(text);

/** A zip file, made at the time `now`. Throws FormatError if no backup can hold the library. */
export function writeBackup({ patches, history, editor }: Backup, now: number): Blob {
  const [paths, distinct] = [new Paths(), new DistinctFiles()];
  const zipped: FileToZip[] = [];
  const fileParts = new Map<Uint8Array, ZipPart>();

  // Files are mostly sound, which is slow to deflate and hardly shrinks.
  function add(path: string, bytes: Uint8Array, time: number, kind: 'text' | 'file'): ZipPart {
    zipped.push({ path, bytes, date: dateOf(time), deflate: kind === 'text' });
    return { path, size: bytes.length, crc32: crc32(bytes) };
  }

  function addFile(name: string, given: Uint8Array, time: number): ZipPart {
    const bytes = distinct.add(given);
    const part =
      fileParts.get(bytes) ?? add(paths.choose('files', name.replace(/^.*[/\\]/s, '')), bytes, time, 'file');
    fileParts.set(bytes, part);
    return part;
  }

  const addDocument = (
    path: string,
    { text, files, time }: PatchDocument & { time: number },
  ): ListedDocument => ({
    text: add(path, encode(text), time, 'text'),
    files: Object.fromEntries([...files].map(([name, bytes]) => [name, addFile(name, bytes, time)])),
  });

  function addText(path: string, entry: HistoryText): HistoryText<ListedDocument> {
    const { kind, time, origin, title } = entry;
    return { kind, time, origin, title, ...addDocument(path, entry) };
  }

  const index: BackupIndex = {
    format: FORMAT,
    version: VERSION,
    patches: patches.map((patch) => ({
      name: patch.name,
      time: patch.time,
      ...addDocument(paths.choose('patches', `${patch.name}.xy`), patch),
    })),
    editor: editor && addText('editor.xy', editor),
    history: history.map((entry) =>
      addText(
        paths.choose('history', `${timeInName(entry.time)} ${entry.origin?.name ?? entry.kind}.xy`),
        entry,
      ),
    ),
  };
  zipped.unshift({
    path: INDEX_PATH,
    bytes: encode(JSON.stringify(index, null, 2)),
    date: dateOf(now),
    deflate: true,
  });

  const texts = zipped.filter(({ deflate }) => deflate).map(({ bytes }) => bytes.length);
  checkSizes(
    'Your library',
    texts,
    [...fileParts.values()].map(({ size }) => size),
  );
  const pieces = writeZip(zipped);
  checkSizes('Your library', [], [pieces.reduce((sum, { length }) => sum + length, 0)]);
  return new Blob(pieces);
}

/** A library that is too large for one backup may fit without its history. */
export function writeWhatFits(
  library: Backup,
  now: number,
): { written: Backup; zip: Blob; warning?: string } {
  try {
    return { written: library, zip: writeBackup(library, now) };
  } catch (error) {
    if (!(error instanceof FormatError)) throw error;
    const written = { ...library, history: [] };
    return { written, zip: writeBackup(written, now), warning: `${error.message} The history was left out.` };
  }
}

/** Code points of a name that are kept. At four bytes each, any file system takes the result. */
const LONGEST = 50;
const FORBIDDEN = /[\\/:*?"<>|\p{Cc}\p{Cs}\p{Bidi_Control}]/gu;

/** Gives out paths that a person can read, and that every system can unzip with no two the same. */
export class Paths {
  private readonly taken = new Set<string>();

  /** `fileName` may be any text. A short extension is kept. */
  choose(folder: string, fileName: string): string {
    const [extension = ''] = /\.[a-z\d]{1,8}$/i.exec(fileName) ?? [];
    const whole = fileName.slice(0, fileName.length - extension.length).normalize();
    const short = Array.from(whole.replace(FORBIDDEN, '_')).slice(0, LONGEST).join('');
    const stem = short.replace(/[. ]$/, '_');
    const safe = isSafe(stem) ? stem : `_${stem}`;
    for (let copy = 1; ; copy++) {
      const path = `${folder}/${safe}${copy > 1 ? ` ${copy}` : ''}${extension}`;
      // macOS and Windows ignore case.
      const folded = path.toLowerCase().toUpperCase();
      if (this.taken.has(folded)) continue;
      this.taken.add(folded);
      return path;
    }
  }
}

export interface Collected {
  readonly backup: Backup;
  /** The names of files that a text had, and that storage has lost. */
  readonly missing: readonly string[];
}

/** All of the user's work, from storage and from the editor. It writes nothing, so it works on a full disk. */
export async function collectLibrary({ database, history, autosave }: Library): Promise<Collected> {
  // A text with no time is the opening example, untouched.
  const editor = autosave.current.time > 0 && autosave.current.text.trim() ? autosave.current : undefined;
  const entries = (await history.list()).filter((entry) => !editor || !isRepeat(entry, editor));
  const storedById = new Map<string, Uint8Array | Blob>();

  const patches = await database.read(async (transaction) => {
    const patches = await savedPatchesIn(transaction);
    const records = recordsOf<Contents>({ patches, history: entries, editor });
    for (const ref of records.flatMap((record) => [...refsIn(record).values()])) {
      const bytes =
        storedById.get(ref.id) ?? bytesInMemory(ref) ?? (await transaction.objectStore('files').get(ref.id));
      if (bytes instanceof Uint8Array || bytes instanceof Blob) storedById.set(ref.id, bytes);
    }
    return patches;
  });

  const bytesById = new Map<string, Uint8Array | undefined>();
  for (const [id, file] of storedById)
    bytesById.set(id, await (file instanceof Blob ? bytesOf(file) : wholeBytes(file)).catch(() => undefined));

  const missing = new Set<string>();
  function documentOf(contents: Contents): PatchDocument {
    const files = new Map<string, Uint8Array>();
    for (const [name, { id }] of refsIn(contents)) {
      const bytes = bytesById.get(id);
      if (bytes) files.set(name, bytes);
      else missing.add(name);
    }
    return { text: contents.text, files };
  }
  const textOf = (entry: HistoryEntry): HistoryText => ({ ...entry, ...documentOf(entry) });

  const backup = {
    patches: patches.map((patch) => ({ ...patch, ...documentOf(patch) })),
    history: entries.map(textOf),
    editor: editor && textOf(editor),
  };
  return { backup, missing: [...missing] };
}
