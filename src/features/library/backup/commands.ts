// Backing up and restoring, as the user asks for them. Each says how it went, and neither rejects.
import { FormatError } from '../../../formats/text';
import { saveFile } from '../../../ui/download';
import type { Notice } from '../../../ui/notice';
import type { LibraryCommands } from '../commands';
import { askToPersist, type StorageTrouble, troubleOf } from '../storage/database';
import { contentsOf } from '../storage/files';
import { type Backup, backupName, recordsOf } from './format';
import { readBackup } from './read';
import { type Restored, restoreLibrary } from './restore';
import { collectLibrary, writeWhatFits } from './write';

const STORAGE_FAULTS: Record<StorageTrouble, string> = {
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
    await commands.library.announceChange();
    const { editor } = backup;
    const choices =
      editor && editor.text !== commands.doc.text.peek()
        ? { 'Open its last text': () => void commands.open({ ...editor, files: contentsOf(editor).files }) }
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

/** Names that are given in full. Any more are counted. */
const MAX_NAMED = 3;

const count = (number: number, one: string, many = `${one}s`): string =>
  `${number} ${number === 1 ? one : many}`;
const patchCount = (number: number): string => count(number, 'patch', 'patches');
const list = (items: readonly string[]): string => new Intl.ListFormat('en-GB').format(items);
const sentences = (...all: (string | false)[]): string => all.filter(Boolean).join(' ');

function some(items: readonly string[]): string {
  const more = items.length - MAX_NAMED;
  return list(more > 0 ? [...items.slice(0, MAX_NAMED), `${more} more`] : items);
}

const amounts = (patches: number, texts: number): string =>
  list([
    ...(patches > 0 ? [patchCount(patches)] : []),
    ...(texts > 0 ? [count(texts, 'history entry', 'history entries')] : []),
  ]);

export const reportBackup = (
  { patches, history, editor }: Backup,
  fileName: string,
  missing: readonly string[],
): string =>
  sentences(
    `Put ${amounts(patches.length, history.length + (editor ? 1 : 0))} in ${fileName}.`,
    missing.length > 0 && `It lacks ${some(missing)}, which the browser no longer has.`,
  );

export function reportRestore({ patches, history }: Restored): string {
  const { added, renamed, present } = patches;
  const restored = amounts(added.length, history.added.length);
  if (!restored && history.leftOut === 0) return 'All that is in this backup is here already.';
  const names = renamed.map(({ from, to }) => `“${from}” is now “${to}”`);
  return sentences(
    restored !== '' && `Restored ${restored}.`,
    present > 0 && `${patchCount(present)} ${present === 1 ? 'was' : 'were'} here already.`,
    renamed.length > 0 &&
      `${renamed.length === 1 ? 'A name was' : 'Some names were'} taken, so the backup's ${some(names)}.`,
    history.leftOut > 0 &&
      `The history has no room for ${count(history.leftOut, 'entry', 'entries')}, which you can read by unzipping the backup.`,
  );
}
