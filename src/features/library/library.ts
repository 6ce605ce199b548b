import { batch } from '@preact/signals';
import { OpenDocument } from '../../document/document';
import { type Label, OpenPatch, type PatchDocument } from '../../document/patch';
import { NO_FILES } from '../../formats/files';
import { newId } from '../../ui/web-storage';
import { Autosave } from './autosave';
import { Database } from './storage/database';
import { contentsOf, loadFiles } from './storage/files';
import { type Contents, type Entry, isSame } from './storage/format';
import { History } from './storage/history';
import { readLatest, readOwn } from './storage/journal';
import { SavedPatches } from './storage/saved-patches';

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
export type Stored = Contents & Partial<Pick<Entry, 'kind' | 'origin' | 'title'>>;

const timeOut = (): Promise<undefined> => new Promise((resolve) => setTimeout(resolve, LONGEST_WAIT));

function entryOf(patch: OpenPatch, time: number): Entry {
  const kind = patch.provenance === 'link' ? 'linked' : 'opened';
  return { id: newId(), kind, time, title: patch.label.peek().name, ...contentsOf(patch.contents.peek()) };
}

const labelOf = ({ origin, title }: Stored): Label => ({
  name: origin?.name ?? (typeof title === 'string' ? title : undefined),
  savedAt: origin?.time,
});

/** Whether this tab has been here before, and has a text of its own. */
export const hasOwnText = (): boolean => readOwn() !== undefined;

/** Where the user's work is kept, and the document that is being kept there. */
export class Library {
  readonly saved: SavedPatches;
  readonly doc: OpenDocument;
  readonly autosave: Autosave;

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

    // Until IndexedDB has answered, the fallback only stands in, and a reload must look again.
    if (found) autosave.claim();
    // The first edit will take the journal, and the history may have been cleared of what is there.
    if (linked) for (const each of [own, readLatest(), autosave.current]) autosave.setAside(each);
    else void library.resume(first, entry, given ? undefined : stored);
    return library;
  }

  private constructor(
    readonly database: Database,
    readonly history: History,
    first: OpenPatch,
    entry: Entry,
  ) {
    this.saved = new SavedPatches(database);
    this.doc = new OpenDocument(first);
    this.autosave = new Autosave(history, this.doc, entry);
    addEventListener('pagehide', () => this.autosave.renew());
  }

  /** Opens it with its files and its name, unless something else is opened while those are read. */
  async openStored(stored: Stored): Promise<void> {
    const before = this.doc.patch.peek();
    const { contents, original } = await this.read(stored);
    if (before === this.doc.patch.peek())
      this.doc.open(new OpenPatch(contents, 'own', { ...labelOf(stored), original }));
  }

  /** The user's own text in this tab or, with `anyTab`, failing that in any. */
  ownWork(anyTab: boolean): { readonly text: string; open(): Promise<void> } | undefined {
    const entry = readOwn() ?? (anyTab ? readLatest() : undefined);
    return entry && { text: entry.text, open: () => this.openStored(entry) };
  }

  /** A stored text with its files, and what it has to be compared with to tell whether it has changed. */
  private async read(
    stored: Stored,
  ): Promise<{ contents: PatchDocument; original: PatchDocument | undefined }> {
    const load = async (contents: Contents): Promise<PatchDocument> => ({
      text: contents.text,
      files: await loadFiles(this.database, contents),
    });
    const contents = await load(stored);
    if (!stored.origin) return { contents, original: stored.kind === 'opened' ? contents : undefined };
    const saved = await this.saved.find(stored.origin).catch(() => undefined);
    return { contents, original: saved && (await load(saved)) };
  }

  private async resume(patch: OpenPatch, entry: Entry, stored?: Promise<Entry | undefined>): Promise<void> {
    const { doc, autosave } = this;
    const label = patch.label.peek();
    const { contents, original } = await this.read(entry);
    batch(() => {
      const { files } = patch.contents.peek();
      doc.supply(patch, new Map([...contents.files].filter(([name]) => !files.has(name))));
      if (patch.label.peek() === label) patch.label.value = { ...label, original };
    });

    // IndexedDB knows better if it was slow, or if the browser died before the journal reached the disk.
    const later = await stored;
    if (autosave.changes.peek() > 0 || patch !== doc.patch.peek()) return;
    if (later && later.time > entry.time && !isSame(later, entry)) await this.openStored(later);
    else if (!this.database.trouble.peek()) autosave.claim();
  }
}
