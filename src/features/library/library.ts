import { signal } from '@preact/signals';
import { OpenDocument } from '../../document/document';
import { type Label, OpenPatch } from '../../document/patch';
import { NO_FILES } from '../../formats/files';
import { newId } from '../../ui/web-storage';
import { Autosave } from './autosave';
import { Database, savedPatchesIn } from './storage/database';
import { contentsOf, loadFiles } from './storage/files';
import { type Contents, findPatch, type HistoryEntry, isSame, type Saved } from './storage/format';
import { History } from './storage/history';
import { readLatest, readOwn } from './storage/journal';

/** Milliseconds that the first picture waits for IndexedDB, when the journal has nothing to show. */
const LONGEST_WAIT = 300;

/** What a page may open with, besides what is stored. */
export interface Candidates {
  /** From the link that the page was opened by. It comes first. */
  readonly linked?: OpenPatch | undefined;
  /** It comes after the text of this tab, and before that of any other. */
  readonly served?: OpenPatch | undefined;
  readonly fallback: OpenPatch;
}

/** A saved patch or a text of the history, with as much as it says of where it came from. */
export type Stored = Contents & Partial<Pick<HistoryEntry, 'kind' | 'origin' | 'title'>>;

const timeOut = (): Promise<undefined> => new Promise((resolve) => setTimeout(resolve, LONGEST_WAIT));

function entryOf(patch: OpenPatch, time: number): HistoryEntry {
  const kind = patch.provenance === 'link' ? 'linked' : 'opened';
  return { id: newId(), kind, time, title: patch.label.peek().name, ...contentsOf(patch.contents.peek()) };
}

/** A text counts as changed unless it is stored as it was opened. `refresh` then compares it with what is saved. */
const labelOf = ({ kind = 'opened', origin, title }: Stored): Label => ({
  name: origin?.name ?? (typeof title === 'string' ? title : undefined),
  savedAt: origin?.time,
  ...(kind !== 'opened' && kind !== 'linked' && { original: undefined }),
});

/** Whether this tab has been here before, and has a text of its own. */
export const hasOwnText = (): boolean => readOwn() !== undefined;

/** Where the user's work is kept, and the document that is being kept there. */
export class Library {
  readonly doc: OpenDocument;
  readonly autosave: Autosave;
  /** The saved patches. Undefined until `refresh` has read them. */
  readonly patches = signal<readonly Saved[] | undefined>(undefined);
  private readonly otherTabs = new BroadcastChannel('bowditch.library');
  private refreshing = Promise.resolve();
  private openings = 0;

  static async open({ linked, served, fallback }: Candidates): Promise<Library> {
    const database = new Database();
    const history = new History(database);
    const own = readOwn();
    void history.flush();
    const stored = (own ? history.find(own.id) : history.latest()).catch(() => undefined);

    const given = linked ?? (own ? undefined : served);
    const found = given
      ? entryOf(given, Date.now())
      : (own ?? readLatest() ?? (await Promise.race([stored, timeOut()])));
    // The files of a stored text follow, once they have been read.
    const first =
      given ??
      (found
        ? new OpenPatch({ ...found, files: NO_FILES }, served ? 'served' : 'own', labelOf(found))
        : fallback);
    const entry = found ?? entryOf(fallback, 0);
    const library = new Library(database, history, first, entry);
    const { autosave } = library;

    // Until IndexedDB has answered, the fallback is a placeholder, which a reload must not take for the tab's own text.
    if (found) autosave.claim();
    // The first edit will overwrite the journal, and what is there may have been cleared from the history.
    if (linked) for (const each of [own, readLatest(), autosave.current]) autosave.setAside(each);
    else void library.resume(first, entry, given ? undefined : stored);
    return library;
  }

  private constructor(
    readonly database: Database,
    readonly history: History,
    first: OpenPatch,
    entry: HistoryEntry,
  ) {
    this.doc = new OpenDocument(first);
    this.autosave = new Autosave(history, this.doc, entry);
    addEventListener('pagehide', () => this.autosave.renew());
    this.otherTabs.onmessage = () => void this.refresh();
  }

  /** Opens it with its files and its name, unless something else is opened while the files are read. */
  async openStored(stored: Stored): Promise<void> {
    const [before, opening] = [this.doc.patch.peek(), ++this.openings];
    const files = await loadFiles(this.database, stored);
    if (before !== this.doc.patch.peek() || opening !== this.openings) return;
    this.doc.open(new OpenPatch({ text: stored.text, files }, 'own', labelOf(stored)));
    if (stored.origin) await this.refresh();
  }

  /** Call it after any change to what is saved. */
  announceChange(): Promise<void> {
    this.otherTabs.postMessage(null);
    return this.refresh();
  }

  /** Reads the saved patches. Each open patch that came from one takes its present name, and is compared with it. */
  refresh(): Promise<void> {
    const read = async (): Promise<void> => {
      const labels = [...this.doc.patches].map(({ label }) => [label, label.peek()] as const);
      const patches = (this.patches.value = await this.database.read(savedPatchesIn));
      for (const [label, before] of labels) {
        const { name, savedAt } = before;
        if (name === undefined || savedAt === undefined) continue;
        const saved = findPatch(patches, { name, time: savedAt });
        const original = saved && { text: saved.text, files: await loadFiles(this.database, saved) };
        // A save that has ended meanwhile knows better.
        if (label.peek() === before) label.value = { name: saved?.name ?? name, savedAt, original };
      }
    };
    // One at a time, so that an old answer cannot follow a new one. The database reports its own failures.
    return (this.refreshing = this.refreshing.then(read).catch(() => undefined));
  }

  /** The user's own text in this tab or, with `anyTab`, failing that in any. */
  ownWork(anyTab: boolean): { readonly text: string; open(): Promise<void> } | undefined {
    const entry = readOwn() ?? (anyTab ? readLatest() : undefined);
    return entry && { text: entry.text, open: () => this.openStored(entry) };
  }

  /** Reads what the first picture did not wait for. */
  private async resume(
    patch: OpenPatch,
    entry: HistoryEntry,
    stored?: Promise<HistoryEntry | undefined>,
  ): Promise<void> {
    const { doc, autosave } = this;
    const files = await loadFiles(this.database, entry);
    doc.supply(patch, new Map([...files].filter(([name]) => !patch.contents.peek().files.has(name))));
    if (entry.origin) await this.refresh();

    // IndexedDB knows better if it was slow, or if the browser died before the journal reached the disk.
    const later = await stored;
    if (autosave.changes.peek() > 0 || patch !== doc.patch.peek()) return;
    if (later && later.time > entry.time && !isSame(later, entry)) await this.openStored(later);
    else if (!this.database.trouble.peek()) autosave.claim();
  }
}
