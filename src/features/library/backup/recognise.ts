import { isZip, tagAt } from '../../../formats/bytes';
import { bytesOf } from '../../../formats/patch-file';
import { PATCH_PATH } from '../../../link/paths';
import { depthOf, folderOf, listZip, type ZipEntry } from '../../../link/zip';
import { FORMAT, INDEX_PATH, MAX_BACKUP, WORDING } from './format';
import { timeInName } from './paths';

/** Where a zip file has the name of its first file. */
const FIRST_NAME = 30;

export const backupName = (time: number): string => `${FORMAT}-${timeInName(time).split(' ')[0]}.zip`;

/** Whether this is a backup's folder or its index. Safari on a Mac unzips what it downloads. */
export const isUnzipped = ({ name }: File): boolean =>
  name === INDEX_PATH || new RegExp(`^${FORMAT}-\\d{4}-\\d\\d-\\d\\d[^.]*$`).test(name);

/** The index nearest the top. Zipping a backup again may have put it in a folder. */
export const findIndex = (entries: readonly ZipEntry[]): ZipEntry | undefined =>
  entries
    .filter((entry) => entry.path === folderOf(entry) + INDEX_PATH)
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
