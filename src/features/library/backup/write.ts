import type { PatchDocument } from '../../../document/patch';
import { crc32 } from '../../../formats/bytes';
import { FormatError } from '../../../formats/text';
import { type FileToZip, writeZip } from '../../../link/write-zip';
import { DistinctFiles } from './distinct-files';
import {
  type Backup,
  checkSizes,
  FORMAT,
  type HistoryText,
  type Index,
  INDEX_PATH,
  type Part,
  type Parts,
  VERSION,
} from './format';
import { Paths, timeInName } from './paths';

/** The dates that a zip file can hold. */
const [EARLIEST, LATEST] = [new Date(1980, 0, 2).getTime(), new Date(2099, 0, 1).getTime()];
const dateOf = (time: number): Date => new Date(Math.min(Math.max(time, EARLIEST), LATEST));

const encode = (text: string): Uint8Array => new TextEncoder().encode(text);

/** A zip file, made at the time `now`. Throws FormatError if no backup can hold the library. */
export function writeBackup({ patches, history, editor }: Backup, now: number): Blob {
  const [paths, distinct] = [new Paths(), new DistinctFiles()];
  const zipped: FileToZip[] = [];
  const fileParts = new Map<Uint8Array, Part>();

  // Files are mostly sound, which is slow to deflate and hardly shrinks.
  function add(path: string, bytes: Uint8Array, time: number, kind: 'text' | 'file'): Part {
    zipped.push({ path, bytes, date: dateOf(time), deflate: kind === 'text' });
    return { path, size: bytes.length, crc32: crc32(bytes) };
  }

  function addFile(name: string, given: Uint8Array, time: number): Part {
    const bytes = distinct.add(given);
    const part =
      fileParts.get(bytes) ?? add(paths.choose('files', name.replace(/^.*[/\\]/s, '')), bytes, time, 'file');
    fileParts.set(bytes, part);
    return part;
  }

  const addWork = (path: string, { text, files, time }: PatchDocument & { time: number }): Parts => ({
    text: add(path, encode(text), time, 'text'),
    files: Object.fromEntries([...files].map(([name, bytes]) => [name, addFile(name, bytes, time)])),
  });

  function addText(path: string, entry: HistoryText): HistoryText<Parts> {
    const { kind, time, origin } = entry;
    return { kind, time, origin, ...addWork(path, entry) };
  }

  const index: Index = {
    format: FORMAT,
    version: VERSION,
    patches: patches.map((patch) => ({
      name: patch.name,
      time: patch.time,
      ...addWork(paths.choose('patches', `${patch.name}.xy`), patch),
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
