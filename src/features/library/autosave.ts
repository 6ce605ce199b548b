import { signal } from '@preact/signals';
import type { OpenDocument, Transaction } from '../../document/document';
import { editBetween } from '../../document/edit';
import type { Label, OpenPatch } from '../../document/patch';
import { newId } from '../../ui/web-storage';
import { unloadedFiles, contentsOf } from './storage/files';
import { type Contents, type Entry, isSame, keepsFiles, type Kind } from './storage/format';
import type { History } from './storage/history';
import { writeLatest, writeOwn } from './storage/journal';

/** Milliseconds of typing between checkpoints. */
const CHECKPOINT = 120_000;

/** A label as an entry holds it. */
const namesOf = ({ name, savedAt }: Label): Pick<Entry, 'origin' | 'title'> =>
  name === undefined || savedAt === undefined
    ? { origin: undefined, title: name }
    : { origin: { name, time: savedAt }, title: undefined };

/**
 * Keeps the document of this tab as one entry of the history, rewritten at every change. Whatever that
 * would lose is first kept as an entry of its own. What a link brings is not the user's own until it is
 * changed or saved, so no reload and no new tab comes back to it.
 */
export class Autosave {
  /** Counts the changes to the user's own work since the page opened. */
  readonly changes = signal(0);
  current: Entry;
  private begun = performance.now();
  /** The last entry of each patch that another has replaced. */
  private readonly replaced = new WeakMap<OpenPatch, Entry>();
  /** While text is being erased: the entry before that began, or `kept` once the history has it. */
  private beforeErasing: Entry | 'kept' | undefined;

  constructor(
    private readonly history: History,
    private readonly doc: OpenDocument,
    first: Entry,
  ) {
    // A tab cannot know that it is not a duplicate, so it never writes under an id that it inherited.
    this.current = { ...first, id: newId() };
    doc.listen((transaction) =>
      transaction.origin === 'open' ? this.replace(transaction) : this.edit(transaction),
    );
    doc.label.subscribe((label) => this.relabel(label));
  }

  /** Makes sure that the history has an entry, without making it the latest. One with no time was never touched. */
  setAside(entry: Entry | undefined): void {
    if (entry?.time) this.history.keep(entry);
  }

  /** Makes the text as it stands this tab's own, for a reload to find. */
  claim(): void {
    if (this.current.kind !== 'linked') writeOwn(this.current);
  }

  /** Stores the text again, as the history may have let it go. */
  renew(): void {
    if (this.changes.peek() > 0) this.history.keep(this.current);
  }

  private relabel(label: Label): void {
    const { kind, origin, title } = this.current;
    const names = namesOf(label);
    if (title === names.title && origin?.name === names.origin?.name && origin?.time === names.origin?.time)
      return;
    this.write({ kind: kind === 'linked' ? 'opened' : kind, ...names });
  }

  private replace({ previous, after }: Transaction): void {
    const patch = this.doc.patch.peek();
    const earlier = this.replaced.get(patch);
    const linked = patch.provenance === 'link' && !earlier;
    if (linked) this.setAside(this.current);
    else this.leave(this.current.kind);
    this.replaced.set(previous, this.current);
    this.beforeErasing = undefined;
    this.write({
      id: newId(),
      kind: linked ? 'linked' : earlier?.kind === 'typed' ? 'typed' : 'opened',
      ...contentsOf(after, earlier && unloadedFiles(earlier)),
      ...namesOf(patch.label.peek()),
    });
  }

  private edit({ origin, changes, after }: Transaction): void {
    // Files that are still on their way from IndexedDB are not lost.
    const contents = contentsOf(after, unloadedFiles(this.current));
    if (isSame(contents, this.current)) return;
    const { id, kind } = this.current;
    const untouched = kind === 'opened' || kind === 'linked';
    const leaving =
      untouched || performance.now() - this.begun > CHECKPOINT || !keepsFiles(this.current, contents);
    if (leaving) this.leave(untouched ? kind : 'checkpoint');
    if (origin !== 'drag') this.watchErasing(contents, changes, leaving);
    this.write({ id: leaving ? newId() : id, kind: 'typed', ...contents });
  }

  /** One key erases too little to notice, so a run of edits that erase is judged as a whole. */
  private watchErasing({ text }: Contents, changes: Transaction['changes'], justKept: boolean): void {
    let [erases, writes] = [false, false];
    changes.iterChangedRanges((from, to, newFrom, newTo) => {
      erases ||= to > from;
      writes ||= newTo > newFrom;
    }, true);
    if (justKept) this.beforeErasing = 'kept';
    const before = (this.beforeErasing ??= this.current);
    if (erases && before !== 'kept' && losesText(before.text, text)) {
      this.history.keep({ ...before, id: newId(), kind: 'checkpoint' });
      this.beforeErasing = 'kept';
    }
    if (writes) this.beforeErasing = undefined;
  }

  private leave(kind: Kind): void {
    this.history.keep(this.advance({ kind }));
    this.begun = performance.now();
  }

  private write(change: Partial<Entry>): void {
    const entry = this.advance(change);
    if (entry.kind !== 'linked') {
      writeOwn(entry);
      writeLatest(entry);
      this.changes.value = this.changes.peek() + 1;
    }
    this.history.keep(entry);
  }

  /** Later states have later times, even if the clock is set back. */
  private advance(change: Partial<Entry>): Entry {
    return (this.current = { ...this.current, ...change, time: Math.max(Date.now(), this.current.time + 1) });
  }
}

/** Characters, not counting spaces and punctuation. */
const MUCH = 16;

const wordsOf = (text: string): string[] => text.match(/[\p{L}\p{N}]+/gu) ?? [];
const lengthOf = (words: readonly string[]): number => words.reduce((sum, { length }) => sum + length, 0);

/**
 * Whether edits did away with something worth keeping: a few words, all that a line said, or most of a short
 * text. Moving words loses none.
 */
export function losesText(before: string, after: string): boolean {
  const { start, end, text } = editBetween(before, after);
  const left = new Set(wordsOf(text));
  const words = wordsOf(before.slice(start, end));
  const lost = lengthOf(words.filter((word) => !left.has(word)));
  if (lost >= MUCH) return true;
  const lines = before.slice(before.slice(0, start).lastIndexOf('\n') + 1, `${before}\n`.indexOf('\n', end));
  return (
    lost > Math.max(1, lengthOf(wordsOf(lines)) / 2) && (text === '' || end - start >= before.length / 2)
  );
}
