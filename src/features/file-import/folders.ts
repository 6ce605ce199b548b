// Dropped folders, and the numbered files that are the frames of an animation.
import { bareName, folderOf } from '../../formats/files';
import { checkLimit } from '../../formats/reader';
import { useOf } from '../../formats/recognise';
import type { Dropped } from './identify';

/** Files and folders in one drop. */
const MAX_ENTRIES = 20_000;
/** Files that are not in a folder count as frames only if there are this many, numbered without a gap. */
const LEAST_LOOSE = 3;

/** A browser lists a folder a part at a time. */
async function entriesOf(folder: FileSystemDirectoryEntry): Promise<FileSystemEntry[]> {
  const [reader, entries] = [folder.createReader(), [] as FileSystemEntry[]];
  for (;;) {
    const part = await new Promise<FileSystemEntry[]>((...settle) => reader.readEntries(...settle));
    if (part.length === 0) return entries;
    checkLimit(entries.push(...part), MAX_ENTRIES, 'files');
  }
}

/**
 * The files, with each folder's in its place, named by their paths. Hidden ones are left out. If a folder holds a patch,
 * the paths start from there, as the patch's own do.
 */
export async function withFolders(dropped: readonly (File | FileSystemEntry)[]): Promise<File[]> {
  const [waiting, found] = [[...dropped], [] as { file: File; path: string }[]];
  for (const each of waiting) {
    if (each instanceof File) {
      found.push({ file: each, path: each.name });
    } else if (each.isFile) {
      const file = await new Promise<File>((...settle) => (each as FileSystemFileEntry).file(...settle));
      found.push({ file, path: each.fullPath.slice(1) });
    } else {
      const inside = await entriesOf(each as FileSystemDirectoryEntry);
      checkLimit(waiting.push(...inside.filter(({ name }) => !name.startsWith('.'))), MAX_ENTRIES, 'files');
    }
  }
  const top = folderOf(found.find(({ path }) => /\.xy$/i.test(path))?.path ?? '');
  return found.map(({ file, path }) => {
    const name = path.startsWith(top) ? path.slice(top.length) : path;
    return name === file.name ? file : new File([file], name);
  });
}

export interface Sequence {
  /** What `frames` is given. */
  readonly pattern: string;
  /** The name that each file has in the patch. */
  readonly names: ReadonlyMap<Dropped, string>;
}

/** What comes before the last number of a name, the number, and what follows it. */
const NUMBERED = /^([^*]*?)(\d+)([^\d/*]*\.[a-z]\w*)$/i;

const canBeFrame = ({ format }: Dropped): boolean =>
  format !== undefined && format !== 'video' && ['svg', 'mesh', 'picture'].includes(useOf(format));

/** The sets of drawings, models or pictures whose names differ only in a number. */
export function sequencesAmong(files: readonly Dropped[]): Sequence[] {
  const groups = new Map<string, { dropped: Dropped; number: number }[]>();
  for (const dropped of files) {
    const [, head, number, tail] = NUMBERED.exec(dropped.name) ?? [];
    if (!number || !canBeFrame(dropped)) continue;
    const key = `${head!}*${tail!}`;
    (groups.get(key) ?? groups.set(key, []).get(key)!).push({ dropped, number: Number(number) });
  }
  return [...groups].flatMap(([exact, members]) => {
    const numbers = members.map(({ number }) => number).sort((first, second) => first - second);
    const own = folderOf(exact);
    const hasGap = numbers.some((number, i) => number !== numbers[0]! + i);
    if (own ? members.length < 2 : members.length < LEAST_LOOSE || hasGap) return [];
    // Loose files get a folder, so that the pattern takes in none of the patch's other files.
    const folder = own || `${exact.replace(/[-_ .]*\*.*/, '') || 'frames'}/`;
    const ending = exact.slice(exact.lastIndexOf('.'));
    const alike = files.filter(({ name }) => folderOf(name) === own && name.endsWith(ending));
    return {
      pattern: own && alike.length > members.length ? exact : `${folder}*${ending}`,
      names: new Map(members.map(({ dropped }) => [dropped, folder + bareName(dropped.name)])),
    };
  });
}
