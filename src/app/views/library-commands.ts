// Starts a backup, a restore or the opening of files. The code for each is loaded only then.
import type * as Commands from '../backup/commands';
import type { Librarian } from '../storage/librarian';
import { NOT_LOADED, type Remark } from '../storage/remark';

async function runCommand(
  { remark }: Librarian,
  progress: string,
  command: (commands: typeof Commands) => Promise<Remark>,
): Promise<void> {
  remark.value = { tone: 'done', text: progress };
  remark.value = await import('../backup/commands').then(command, () => NOT_LOADED);
}

export const backUpLibrary = (librarian: Librarian): Promise<void> =>
  runCommand(librarian, 'Making a backup…', ({ backUp }) => backUp(librarian));

export const restoreBackup = (librarian: Librarian, file: File): Promise<void> =>
  runCommand(librarian, `Restoring ${file.name}…`, ({ restore }) => restore(librarian, file));

/** Restores a backup, after calling `onBackup`, and opens anything else. Says whether something was opened. */
export async function importFiles(
  librarian: Librarian,
  files: readonly File[],
  onBackup?: () => void,
): Promise<boolean> {
  const recogniser = await import('../backup/recognise').catch(() => undefined);
  for (const file of files) {
    if (!(await recogniser?.isBackup(file))) continue;
    onBackup?.();
    if (files.length === 1) await restoreBackup(librarian, file);
    else
      librarian.remark.value = {
        tone: 'error',
        text: `${file.name} is a backup. To restore it, open it alone.`,
      };
    return false;
  }
  return librarian.openFiles(files);
}
