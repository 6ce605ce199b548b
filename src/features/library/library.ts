import { batch, type Signal, signal } from '@preact/signals';
import type { Patch } from '../../build/live-patch';
import { NO_FILES, type PatchDocument } from '../../formats/files';
import { servedFile } from '../../link/served-file';
import type { Notice } from '../../ui/notice';
import { Follower } from '../served-file/follower';
import { Autosave } from './autosave';
import { Database } from './storage/database';
import { contentsOf, loadFiles } from './storage/files';
import { type Contents, type Entry, isSame, newId, type Origin } from './storage/format';
import { History } from './storage/history';
import { readLatest, readOwn, writeFollowed } from './storage/journal';
import { SavedPatches } from './storage/saved-patches';

/** Milliseconds that the first picture waits for IndexedDB, when the journal has nothing to show. */
const MOMENT = 300;

/** Where the user's work is kept. */
export interface Desk {
  /** What the page opens with. Files that were stored follow, once they have been read. */
  readonly opening: PatchDocument;
  readonly database: Database;
  readonly trouble: Database['trouble'];
  readonly notice: Signal<Notice | undefined>;
  readonly autosave: Autosave;
  readonly history: History;
  readonly shelf: SavedPatches;
  /** Only in a page that `bowditch serve` has given a file. */
  readonly follower: Follower | undefined;
  /** Keeps whatever becomes of the patch from now on. */
  watch(patch: Patch): void;
  /** Opens something that was stored, with its files. */
  open(patch: Patch, contents: Contents, origin: Origin | undefined): Promise<void>;
}

const opened = (text: string, time: number): Entry => ({ id: newId(), kind: 'opened', text, time });
const aMoment = (): Promise<undefined> => new Promise((resolve) => setTimeout(resolve, MOMENT));

/** `linked` is the work in the link that the page was opened by. */
export async function openDesk(fallback: string, linked?: PatchDocument): Promise<Desk> {
  const database = new Database();
  const history = new History(database);
  const served = servedFile(document);
  const own = readOwn();

  void history.flush();
  const stored = (own ? history.find(own.id) : history.latest()).catch(() => undefined);
  const visit: Entry | undefined = linked && {
    id: newId(),
    kind: 'linked',
    time: Date.now(),
    ...contentsOf(linked),
  };
  const atHand = visit ?? own ?? (served ? opened(served.text, Date.now()) : readLatest());
  const found = atHand ?? (await Promise.race([stored, aMoment()]));
  const opening = found ?? opened(fallback, 0);
  const autosave = new Autosave(history, opening);
  const follower = served && new Follower(served);

  async function open(patch: Patch, contents: Contents, origin: Origin | undefined): Promise<void> {
    const openings = patch.openings.peek();
    const files = await loadFiles(database, contents);
    if (openings !== patch.openings.peek()) return;
    patch.open(contents.text, files);
    autosave.setOrigin(origin);
  }

  async function resume(patch: Patch): Promise<void> {
    const openings = patch.openings.peek();
    const files = await loadFiles(database, opening);
    if (openings !== patch.openings.peek()) return;
    batch(() => {
      for (const [name, bytes] of files) if (!patch.files.peek().has(name)) patch.attach(name, bytes);
    });

    // IndexedDB knows better if it was slow, or if the browser died before the journal reached the disk.
    const entry = await stored;
    if (autosave.changes.peek() > 0 || autosave.current.kind === 'linked') return;
    if (entry && entry.time > opening.time && !isSame(entry, opening) && (own || !served))
      await open(patch, entry, entry.origin);
    else if (!database.trouble.peek()) autosave.claim();
  }

  function watch(patch: Patch): void {
    autosave.watch(patch);
    // Until IndexedDB has answered, the fallback only stands in, and a reload must look again.
    if (found) autosave.claim();
    addEventListener('pagehide', () => autosave.renew());
    if (linked) {
      // The first edit will take the journal, and the history may have been cleared of what is there.
      for (const entry of [own, readLatest(), autosave.current]) autosave.setAside(entry);
      if (served) writeFollowed(served.text);
    } else {
      void resume(patch);
    }
    follower?.watch(patch, Boolean(own ?? linked));
  }

  return {
    opening: linked ?? { text: opening.text, files: NO_FILES },
    database,
    trouble: database.trouble,
    notice: signal(undefined),
    autosave,
    history,
    shelf: new SavedPatches(database),
    follower,
    watch,
    open,
  };
}
