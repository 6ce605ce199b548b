import { type Signal, signal } from '@preact/signals';
import type { OpenDocument } from '../../document/document';
import { NOT_LOADED, type Notice } from '../../ui/notice';
import type { Library, Stored } from './library';
import { askToPersist } from './storage/database';
import type { Contents, Entry, Saved, SavedVersion } from './storage/format';
import type { SavedPatches } from './storage/saved-patches';

/** Carries out what is asked of the library, and says how it went. No promise of its rejects. */
export class LibraryCommands {
  /** Undefined until storage has answered. */
  readonly patches = signal<readonly Saved[] | undefined>(undefined);
  readonly entries = signal<readonly Entry[] | undefined>(undefined);
  readonly doc: OpenDocument;

  constructor(
    readonly library: Library,
    readonly notice: Signal<Notice | undefined>,
  ) {
    this.doc = library.doc;
  }

  /** The saved patch that the open one came from, or was last saved as. */
  get savedVersion(): SavedVersion | undefined {
    const { name, savedAt } = this.doc.label.value;
    return name === undefined || savedAt === undefined ? undefined : { name, time: savedAt };
  }

  async refresh(): Promise<void> {
    const { saved, history } = this.library;
    if (this.library.database.trouble.peek() || !this.entries.peek())
      this.entries.value = history.listUnstored();
    this.patches.value = await saved.list().catch(() => undefined);
    this.entries.value = await history.list().catch(() => history.listUnstored());
  }

  open(stored: Stored): void {
    this.notice.value = undefined;
    void this.library.openStored(stored);
  }

  /** The text alone or, if it has files, a bundle. */
  async download(name: string): Promise<void> {
    const downloads = await import('../../ui/download').catch(() => undefined);
    this.notice.value = downloads ? downloads.download(this.doc.shared.peek(), name) : NOT_LOADED;
  }

  save(name: string, over = this.savedVersion): Promise<void> {
    return this.saveWith(name, (contents) => this.library.saved.save(name, contents, over));
  }

  rename(from: string, to: string): Promise<void> {
    return this.attempt(`“${from}” was not renamed.`, async () => {
      const outcome = await this.library.saved.rename(from, to);
      if (outcome === 'taken') return { tone: 'error', text: `There is already a patch named “${to}”.` };
      if (outcome === 'gone') return { tone: 'error', text: `Another tab has renamed or deleted “${from}”.` };
      for (const { label } of this.doc.patches) {
        const { name, savedAt } = label.peek();
        if (name === from && savedAt !== undefined) label.value = { ...label.peek(), name: to };
      }
      return { tone: 'done', text: `Renamed “${from}” to “${to}”.` };
    });
  }

  remove(name: string): Promise<void> {
    return this.attempt(`“${name}” was not deleted.`, async () => {
      const removed = await this.library.saved.remove(name);
      const choices = removed && { Undo: () => void this.restore(removed) };
      return { tone: 'done', text: `Moved “${name}” to the history.`, choices };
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
      const { name } = await this.library.saved.add(patch);
      return { tone: 'done', text: `Put “${name}” back.` };
    });
  }

  private saveWith(
    name: string,
    store: (contents: Contents) => ReturnType<SavedPatches['save']>,
  ): Promise<void> {
    return this.attempt(`“${name}” was not saved.`, async () => {
      // While storage is busy, the text may change, or another patch be opened.
      const [{ label }, original] = [this.doc.patch.peek(), this.doc.contents.peek()];
      const outcome = await store(this.library.autosave.current);
      if ('rival' in outcome) return this.dispute(outcome.rival);
      label.value = { name: outcome.saved.name, savedAt: outcome.saved.time, original };
      askToPersist();
      return { tone: 'done', text: `Saved “${outcome.saved.name}”.` };
    });
  }

  private dispute(rival: Saved): Notice {
    const { name } = rival;
    const patch = this.doc.patch.peek();
    // The question is about this patch, whichever is open when it is answered.
    const answer = (save: () => Promise<void>) => (): void => {
      this.doc.open(patch);
      void save();
    };
    const addCopy = async ({ text, files }: Contents): Promise<{ saved: Saved }> => ({
      saved: await this.library.saved.add({ name, text, files, time: Date.now() }),
    });
    return {
      tone: 'warning',
      text:
        this.savedVersion?.name === name
          ? `Another version of “${name}” has been saved since this one.`
          : `There is already a patch named “${name}”.`,
      choices: {
        'Keep both': answer(() => this.saveWith(name, addCopy)),
        Replace: answer(() => this.save(name, rival)),
      },
    };
  }

  private async attempt(failure: string, action: () => Promise<Notice>): Promise<void> {
    this.notice.value = undefined;
    this.notice.value = await action().catch((): Notice => ({ tone: 'error', text: failure }));
    await this.refresh();
  }
}
