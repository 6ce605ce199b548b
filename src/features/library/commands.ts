import { computed, type Signal, signal } from '@preact/signals';
import type { OpenDocument } from '../../document/document';
import type { Label } from '../../document/patch';
import { NOT_LOADED, type Notice } from '../../ui/notice';
import type { Library, Stored } from './library';
import { askToPersist } from './storage/database';
import { findPatch, type HistoryEntry, type Saved, type SavedVersion } from './storage/format';
import { SavedPatches, type SaveOptions } from './storage/saved-patches';

export const byName = new Intl.Collator(undefined, { numeric: true });

const versionOf = ({ name, savedAt }: Label): SavedVersion | undefined =>
  name === undefined || savedAt === undefined ? undefined : { name, time: savedAt };

/** Carries out what is asked of the library, and says how it went. None of its promises rejects. */
export class LibraryCommands {
  readonly doc: OpenDocument;
  /** In the order of their names. Undefined until storage has answered. */
  readonly patches = computed(() =>
    this.library.patches.value?.toSorted((first, second) => byName.compare(first.name, second.name)),
  );
  /** The history, with the names that the saved patches have now. */
  readonly entries = computed(() =>
    this.history.value?.map((entry): HistoryEntry => {
      const { origin } = entry;
      const saved = origin && findPatch(this.library.patches.value ?? [], origin);
      return saved ? { ...entry, origin: { ...origin, name: saved.name } } : entry;
    }),
  );
  private readonly history = signal<readonly HistoryEntry[] | undefined>(undefined);
  private readonly saved: SavedPatches;
  private queue: Promise<unknown> = Promise.resolve();

  constructor(
    readonly library: Library,
    readonly notice: Signal<Notice | undefined>,
  ) {
    this.doc = library.doc;
    this.saved = new SavedPatches(library.database);
  }

  /** The saved patch that the open one came from, or was last saved as. */
  get savedVersion(): SavedVersion | undefined {
    return versionOf(this.doc.label.value);
  }

  async readHistory(): Promise<void> {
    const { database, history } = this.library;
    if (database.trouble.peek() || !this.history.peek()) this.history.value = history.listUnstored();
    this.history.value = await history.list().catch(() => history.listUnstored());
  }

  open(stored: Stored): Promise<void> {
    this.notice.value = undefined;
    return this.library.openStored(stored);
  }

  /** The text alone or, if it has files, a bundle with all of them, named or not. */
  async download(name: string): Promise<void> {
    const downloads = await import('../../ui/download').catch(() => undefined);
    this.notice.value = downloads ? await downloads.download(this.doc.contents.peek(), name) : NOT_LOADED;
  }

  /** Takes files from the open patch. `title` is what to call them. */
  removeFiles(title: string, names: readonly string[]): void {
    const { doc, notice } = this;
    const [patch, { files }] = [doc.patch.peek(), doc.contents.peek()];
    const putBack = (): void => {
      notice.value = undefined;
      doc.open(patch);
      const missing = names.filter((name) => !doc.contents.peek().files.has(name));
      if (missing.length > 0)
        doc.change({ origin: 'tool', files: new Map(missing.map((name) => [name, files.get(name)])) });
    };
    doc.change({ origin: 'tool', files: new Map(names.map((name) => [name, undefined])) });
    notice.value = { tone: 'done', text: `Removed ${title} from this patch.`, choices: { Undo: putBack } };
  }

  save(name: string, options: Omit<SaveOptions, 'origin'> = {}): Promise<void> {
    // While storage is busy, the text may change, or another patch be opened.
    const [patch, original, contents] = [
      this.doc.patch.peek(),
      this.doc.contents.peek(),
      this.library.autosave.current,
    ];
    const keepsName = versionOf(patch.label.peek())?.name === name;
    return this.attempt(`“${name}” was not saved.`, async () => {
      const origin = versionOf(patch.label.peek());
      const outcome = await this.saved.save(keepsName && origin ? origin.name : name, contents, {
        ...options,
        origin,
      });
      if ('saved' in outcome) {
        patch.label.value = { name: outcome.saved.name, savedAt: outcome.saved.time, original };
        askToPersist();
        return { tone: 'done', text: `Saved “${outcome.saved.name}”.` };
      }
      const { existing } = outcome;
      // The question is about this patch, whichever is open when it is answered.
      const answer = (choice: typeof options) => (): void => {
        this.doc.open(patch);
        void this.save(existing.name, choice);
      };
      return {
        tone: 'warning',
        text:
          origin && findPatch([existing], origin)
            ? `Another version of “${existing.name}” has been saved since this one.`
            : `There is already a patch named “${existing.name}”.`,
        choices: { 'Keep both': answer({ asCopy: true }), Replace: answer({ replace: existing }) },
      };
    });
  }

  rename(patch: SavedVersion, to: string): Promise<void> {
    return this.attempt(`“${patch.name}” was not renamed.`, async () => {
      const outcome = await this.saved.rename(patch, to);
      if (outcome === 'taken') return { tone: 'error', text: `There is already a patch named “${to}”.` };
      if (outcome === 'gone') return { tone: 'error', text: `Another tab has deleted “${patch.name}”.` };
      return { tone: 'done', text: `Renamed “${patch.name}” to “${to}”.` };
    });
  }

  remove(patch: SavedVersion): Promise<void> {
    return this.attempt(`“${patch.name}” was not deleted.`, async () => {
      const removed = await this.saved.remove(patch);
      const choices = removed && { Undo: () => void this.restore(removed) };
      return { tone: 'done', text: `Moved “${(removed ?? patch).name}” to the history.`, choices };
    });
  }

  askToClearHistory(): void {
    const clear = (): void =>
      void this.attempt('The history was not cleared.', async () => {
        await this.library.history.clear();
        this.library.autosave.renew();
        return { tone: 'done', text: 'Cleared the history.' };
      });
    const text = 'Clear the history for good? Saved patches and the text in the editor stay.';
    this.notice.value = { tone: 'warning', text, choices: { Clear: clear } };
  }

  private restore(patch: Saved): Promise<void> {
    return this.attempt(`“${patch.name}” was not put back. It is still in the history.`, async () => {
      const { name } = await this.saved.add(patch);
      return { tone: 'done', text: `Put “${name}” back.` };
    });
  }

  /** One action at a time, so that a second save knows the version that the first has made. */
  private async attempt(failure: string, action: () => Promise<Notice>): Promise<void> {
    this.notice.value = undefined;
    const outcome = this.queue.then(action).catch((): Notice => ({ tone: 'error', text: failure }));
    this.queue = outcome;
    this.notice.value = await outcome;
    await this.library.announceChange();
  }
}
