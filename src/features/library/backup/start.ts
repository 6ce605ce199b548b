// Starts a backup or a restore. The code for each is loaded only then.
import { NOT_LOADED, type Notice } from '../../../ui/notice';
import type { LibraryCommands } from '../commands';
import type * as Commands from './commands';

async function runCommand(
  { notice }: LibraryCommands,
  progress: string,
  command: (commands: typeof Commands) => Promise<Notice>,
): Promise<void> {
  notice.value = { tone: 'done', text: progress };
  notice.value = await import('./commands').then(command, () => NOT_LOADED);
}

export const backUpLibrary = (commands: LibraryCommands): Promise<void> =>
  runCommand(commands, 'Making a backup…', ({ backUp }) => backUp(commands));

export const restoreBackup = (commands: LibraryCommands, file: File): Promise<void> =>
  runCommand(commands, `Restoring ${file.name}…`, ({ restore }) => restore(commands, file));

/** Says whether there is a backup among some files. If so it calls `onBackup`, and restores it if it came alone. */
export async function restoreIfBackup(
  commands: LibraryCommands,
  files: readonly File[],
  onBackup?: () => void,
): Promise<boolean> {
  const recogniser = await import('./format').catch(() => undefined);
  for (const file of files) {
    if (!(await recogniser?.isBackup(file))) continue;
    onBackup?.();
    if (files.length === 1) await restoreBackup(commands, file);
    else
      commands.notice.value = {
        tone: 'error',
        text: `${file.name} is a backup. To restore it, open it alone.`,
      };
    return true;
  }
  return false;
}
