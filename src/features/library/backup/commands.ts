// Backing up and restoring, as the user asks for them. Each says how it went, and neither rejects.
import { FormatError } from '../../../formats/text';
import { saveFile } from '../../../ui/download';
import type { Notice } from '../../../ui/notice';
import type { LibraryCommands } from '../commands';
import { askToPersist, type Trouble, troubleOf } from '../storage/database';
import { contentsOf } from '../storage/files';
import { collectLibrary } from './collect';
import { recordsOf } from './format';
import { announceRestore } from './other-tabs';
import { readBackup } from './read';
import { backupName } from './recognise';
import { reportBackup, reportRestore } from './report';
import { restoreLibrary } from './restore';
import { writeWhatFits } from './write';

const STORAGE_FAULTS: Record<Trouble, string> = {
  full: "The browser's storage is full. Free some space on this device, then try again.",
  blocked: 'The browser does not let this page use its storage.',
  slow: "The browser's storage is not answering.",
  newer: 'Your patches were stored by a newer Bowditch. Reload the page, then try again.',
};

function causeOf(error: unknown): string {
  if (error instanceof FormatError) return error.message;
  if (error instanceof DOMException) return STORAGE_FAULTS[troubleOf(error)];
  return error instanceof RangeError ? 'The browser ran out of memory.' : String(error);
}

export async function backUp({ library }: LibraryCommands): Promise<Notice> {
  try {
    const { backup, missing } = await collectLibrary(library);
    if (recordsOf(backup).length === 0) return { tone: 'warning', text: 'There is nothing to back up yet.' };
    const now = Date.now();
    const { written, zip, warning } = writeWhatFits(backup, now);
    saveFile(zip, backupName(now));
    const text = reportBackup(written, backupName(now), missing);
    return {
      tone: warning || missing.length > 0 ? 'warning' : 'done',
      text: warning ? `${text} ${warning}` : text,
    };
  } catch (error) {
    return { tone: 'error', text: `No backup was made. ${causeOf(error)}` };
  }
}

export async function restore(commands: LibraryCommands, file: File): Promise<Notice> {
  try {
    const backup = await readBackup(file);
    if (recordsOf(backup).length === 0) return { tone: 'warning', text: 'This backup has nothing in it.' };
    const restored = await restoreLibrary(commands.library, backup);
    askToPersist();
    announceRestore();
    await commands.refresh();
    const { editor } = backup;
    const choices =
      editor && editor.text !== commands.doc.text.peek()
        ? { 'Open its last text': () => commands.open({ ...contentsOf(editor), origin: editor.origin }) }
        : undefined;
    return {
      tone: restored.history.leftOut > 0 ? 'warning' : 'done',
      text: reportRestore(restored),
      choices,
    };
  } catch (error) {
    return { tone: 'error', text: `Nothing was restored from ${file.name}. ${causeOf(error)}` };
  }
}
