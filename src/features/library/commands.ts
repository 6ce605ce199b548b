import { type Signal, signal } from '@preact/signals';
import type { Patch } from '../../build/live-patch';
import type { Instrument } from '../../playback/playback';
import { NOT_LOADED, type Notice } from '../../ui/notice';
import type { Desk } from './library';
import { askToPersist } from './storage/database';
import type { Contents, Entry, Origin, Saved } from './storage/format';

/** Carries out what is asked of the library, and says how it went. No promise of its rejects. */
export class LibraryCommands {
  /** Undefined until storage has answered. */
  readonly patches = signal<readonly Saved[] | undefined>(undefined);
  readonly entries = signal<readonly Entry[] | undefined>(undefined);
  readonly notice: Signal<Notice | undefined>;
  readonly patch: Patch;

  constructor(
    readonly desk: Desk,
    private readonly instrument: Instrument,
  ) {
    this.notice = desk.notice;
    this.patch = instrument.patch;
  }

  async refresh(): Promise<void> {
    const { shelf, history } = this.desk;
    if (this.desk.trouble.peek() || !this.entries.peek()) this.entries.value = history.atHand();
    this.patches.value = await shelf.list().catch(() => undefined);
    this.entries.value = await history.list().catch(() => history.atHand());
  }

  open(contents: Contents, origin?: Origin): void {
    this.notice.value = undefined;
    void this.desk.open(this.patch, contents, origin);
  }

  async openFiles(files: readonly File[]): Promise<boolean> {
    if (files.length === 0) return false;
    const intake = await import('../file-import/import-files').catch(() => undefined);
    const notice = (await intake?.takeIn(files, this.instrument, this.desk)) ?? NOT_LOADED;
    this.notice.value = notice;
    return notice.tone !== 'error';
  }

  /** The text alone or, if it has files, a bundle. */
  async download(name: string): Promise<void> {
    const downloads = await import('../../ui/download').catch(() => undefined);
    this.notice.value = downloads ? downloads.download(this.patch.work.peek(), name) : NOT_LOADED;
  }

  save(name: string, over = this.desk.autosave.origin.peek()): Promise<void> {
    return this.saveWith(name, (contents) => this.desk.shelf.save(name, contents, over));
  }

  rename(from: string, to: string): Promise<void> {
    const { shelf, autosave } = this.desk;
    return this.attempt(`“${from}” was not renamed.`, async () => {
      const outcome = await shelf.rename(from, to);
      if (outcome === 'taken') return { tone: 'error', text: `There is already a patch named “${to}”.` };
      if (outcome === 'gone') return { tone: 'error', text: `Another tab has renamed or deleted “${from}”.` };
      const origin = autosave.origin.peek();
      if (origin?.name === from) autosave.setOrigin({ ...origin, name: to });
      return { tone: 'done', text: `Renamed “${from}” to “${to}”.` };
    });
  }

  remove(name: string): Promise<void> {
    return this.attempt(`“${name}” was not deleted.`, async () => {
      const removed = await this.desk.shelf.remove(name);
      const choices = removed && { Undo: () => void this.restore(removed) };
      return { tone: 'done', text: `Moved “${name}” to the history.`, choices };
    });
  }

  askToClearHistory(): void {
    const clear = (): void =>
      void this.attempt('The history was not cleared.', async () => {
        await this.desk.history.clear();
        this.desk.autosave.renew();
        return { tone: 'done', text: 'Cleared the history.' };
      });
    const text = 'Clear the history for good? Saved patches and the text in the editor stay.';
    this.notice.value = { tone: 'warning', text, choices: { Clear: clear } };
  }

  private restore(patch: Saved): Promise<void> {
    return this.attempt(`“${patch.name}” was not put back. It is still in the history.`, async () => {
      const { name } = await this.desk.shelf.add(patch);
      return { tone: 'done', text: `Put “${name}” back.` };
    });
  }

  private saveWith(
    name: string,
    store: (contents: Contents) => ReturnType<Desk['shelf']['save']>,
  ): Promise<void> {
    return this.attempt(`“${name}” was not saved.`, async () => {
      const openings = this.patch.openings.peek();
      const outcome = await store(this.desk.autosave.current);
      if ('rival' in outcome) return this.dispute(outcome.rival);
      // While storage was busy, another patch may have come into the editor.
      if (openings === this.patch.openings.peek()) this.desk.autosave.setOrigin(outcome.saved);
      askToPersist();
      return { tone: 'done', text: `Saved “${outcome.saved.name}”.` };
    });
  }

  private dispute(rival: Saved): Notice {
    const { name } = rival;
    const addCopy = async ({ text, files }: Contents): Promise<{ saved: Saved }> => ({
      saved: await this.desk.shelf.add({ name, text, files, time: Date.now() }),
    });
    return {
      tone: 'warning',
      text:
        this.desk.autosave.origin.peek()?.name === name
          ? `Another version of “${name}” has been saved since this one.`
          : `There is already a patch named “${name}”.`,
      choices: {
        'Keep both': () => void this.saveWith(name, addCopy),
        Replace: () => void this.save(name, rival),
      },
    };
  }

  private async attempt(failure: string, action: () => Promise<Notice>): Promise<void> {
    this.notice.value = undefined;
    this.notice.value = await action().catch((): Notice => ({ tone: 'error', text: failure }));
    await this.refresh();
  }
}
