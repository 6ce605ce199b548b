import { signal } from '@preact/signals';
import { FormatError } from '../../formats/text';
import type { Patch } from '../patch';
import type { Desk } from './desk';
import type { Entry, Origin, Saved } from './format';
import { fileNameFor, readPatchFile } from './patch-file';

/** What came of the last thing that the user asked for, and what they may do about it. */
export interface Remark {
  readonly tone: 'done' | 'warning' | 'error';
  readonly text: string;
  readonly choices?: Readonly<Record<string, () => void>>;
}

/** Carries out what is asked of the library, and says how it went. No promise of its rejects. */
export class Librarian {
  /** Undefined until storage has answered. */
  readonly patches = signal<readonly Saved[] | undefined>(undefined);
  readonly entries = signal<readonly Entry[] | undefined>(undefined);
  readonly remark = signal<Remark | undefined>(undefined);

  constructor(
    readonly desk: Desk,
    readonly patch: Patch,
  ) {}

  async refresh(): Promise<void> {
    const { shelf, history } = this.desk;
    if (this.desk.trouble.peek() || !this.entries.peek()) this.entries.value = history.atHand();
    this.patches.value = await shelf.list().catch(() => undefined);
    this.entries.value = await history.list().catch(() => history.atHand());
  }

  open(text: string, origin?: Origin): void {
    this.remark.value = undefined;
    this.patch.open(text);
    this.desk.autosave.setOrigin(origin);
  }

  async openFiles([file, ...others]: readonly File[]): Promise<boolean> {
    if (!file) return false;
    try {
      if (others.length > 0) throw new FormatError('Only one file can be opened at a time.');
      this.open(await readPatchFile(file));
      this.remark.value = { tone: 'done', text: `Opened ${file.name}.` };
      return true;
    } catch (error) {
      if (!(error instanceof FormatError)) throw error;
      const place = others.length > 0 ? '' : `${file.name}: `;
      this.remark.value = { tone: 'error', text: place + error.message };
      return false;
    }
  }

  download(name: string): void {
    const href = URL.createObjectURL(
      new Blob([this.patch.text.peek()], { type: 'application/octet-stream' }),
    );
    Object.assign(document.createElement('a'), { href, download: fileNameFor(name) }).click();
    // Safari reads the blob only once the user has agreed to the download.
    setTimeout(() => URL.revokeObjectURL(href), 60_000);
  }

  save(name: string, over = this.desk.autosave.origin.peek()): Promise<void> {
    return this.saveWith(name, (text) => this.desk.shelf.save(name, text, over));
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
    this.remark.value = { tone: 'warning', text, choices: { Clear: clear } };
  }

  private restore(patch: Saved): Promise<void> {
    return this.attempt(`“${patch.name}” was not put back. It is still in the history.`, async () => {
      const { name } = await this.desk.shelf.add(patch);
      return { tone: 'done', text: `Put “${name}” back.` };
    });
  }

  private saveWith(name: string, store: (text: string) => ReturnType<Desk['shelf']['save']>): Promise<void> {
    return this.attempt(`“${name}” was not saved.`, async () => {
      const openings = this.patch.openings.peek();
      const outcome = await store(this.patch.text.peek());
      if ('rival' in outcome) return this.dispute(outcome.rival);
      // While storage was busy, another patch may have come into the editor.
      if (openings === this.patch.openings.peek()) this.desk.autosave.setOrigin(outcome.saved);
      // Asks the browser not to clear the library when the disk runs low. Plain HTTP has no way to ask.
      if (isSecureContext) navigator.storage.persist().catch(() => false);
      return { tone: 'done', text: `Saved “${outcome.saved.name}”.` };
    });
  }

  private dispute(rival: Saved): Remark {
    const { name } = rival;
    const addCopy = async (text: string): Promise<{ saved: Saved }> => ({
      saved: await this.desk.shelf.add({ name, text, time: Date.now() }),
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

  private async attempt(failure: string, action: () => Promise<Remark>): Promise<void> {
    this.remark.value = undefined;
    this.remark.value = await action().catch((): Remark => ({ tone: 'error', text: failure }));
    await this.refresh();
  }
}
