import type { PatchDocument } from '../../../document/patch';
import type { Library } from '../library';
import { isRepeat } from '../storage/bounds';
import { bytesInMemory } from '../storage/files';
import { type Contents, type Entry, isSaved, refsIn } from '../storage/format';
import { type Backup, type HistoryText, recordsOf } from './format';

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
  const bytesById = new Map<string, Uint8Array>();

  const patches = await database.read(async (transaction) => {
    const patches = (await transaction.objectStore('patches').getAll()).filter(isSaved);
    const records = recordsOf<Contents>({ patches, history: entries, editor });
    for (const ref of records.flatMap((record) => [...refsIn(record).values()])) {
      const bytes =
        bytesById.get(ref.id) ?? bytesInMemory(ref) ?? (await transaction.objectStore('files').get(ref.id));
      if (bytes instanceof Uint8Array) bytesById.set(ref.id, bytes);
    }
    return patches;
  });

  const missing = new Set<string>();
  function workOf(contents: Contents): PatchDocument {
    const files = new Map<string, Uint8Array>();
    for (const [name, { id }] of refsIn(contents)) {
      const bytes = bytesById.get(id);
      if (bytes) files.set(name, bytes);
      else missing.add(name);
    }
    return { text: contents.text, files };
  }
  const textOf = (entry: Entry): HistoryText => ({ ...entry, ...workOf(entry) });

  const backup = {
    patches: patches.map((patch) => ({ ...patch, ...workOf(patch) })),
    history: entries.map(textOf),
    editor: editor && textOf(editor),
  };
  return { backup, missing: [...missing] };
}
