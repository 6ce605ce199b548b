import { signal } from '@preact/signals';
import type { OpenDocument, Transaction } from '../../document/document';
import { editBetween } from '../../document/edit';
import { type Label, type OpenPatch, TYPED_FILES } from '../../document/patch';
import { type Files, textOf } from '../../formats/files';
import { newId } from '../../ui/web-storage';
import { contentsOf, unloadedFiles } from './storage/files';
import { type EntryKind, type HistoryEntry, isSame, keepsFiles } from './storage/format';
import type { History } from './storage/history';
import { readLatest, writeLatest, writeOwn } from './storage/journal';

/** Milliseconds of typing between checkpoints. */
const CHECKPOINT = 120_000;
/** Letters and digits. To erase so many is always a loss. */
const MUCH = 16;
/** To erase no more than this is a correction, unless a line goes. */
const LITTLE = 4;

const wordsOf = (text: string): string[] => text.match(/[\p{L}\p{N}]+/gu) ?? [];
const lengthOf = (words: readonly string[]): number => words.join('').length;
const linesWithWords = (text: string): number => text.match(/[\p{L}\p{N}].*/gu)?.length ?? 0;

/** Whether edits have erased more than a correction would: a few words, a whole line, or most of one. Moving words loses none. */
export function losesText(before: string, after: string): boolean {
  const { start, end, text } = editBetween(before, after);
  const left = new Map<string, number>();
  for (const word of wordsOf(text)) left.set(word, (left.get(word) ?? 0) + 1);
  const isLost = (word: string): boolean => left.set(word, (left.get(word) ?? 0) - 1).get(word)! < 0;
  const lost = lengthOf(wordsOf(before.slice(start, end)).filter(isLost));
  if (lost === 0 || lost >= MUCH) return lost > 0;
  const [from, to] = [before.slice(0, start).lastIndexOf('\n') + 1, `${before}\n`.indexOf('\n', end)];
  const [oldLines, newLines] = [before.slice(from, to), after.slice(from, to + after.length - before.length)];
  return (
    linesWithWords(newLines) < linesWithWords(oldLines) ||
    lost > Math.max(LITTLE, lengthOf(wordsOf(oldLines)) / 2)
  );
}

/** Whether a file has gone or been replaced. Typing in one is judged as it is in the patch. */
const losesFiles = (before: Files, after: Files): boolean =>
  [...before].some(([name, bytes]) => {
    const now = after.get(name);
    const typed = now && TYPED_FILES.get(now);
    return now !== bytes && (typed === undefined || losesText(textOf(bytes) ?? '', typed));
  });

/** A label as an entry holds it. */
const namesOf = ({ name, savedAt }: Label): Pick<HistoryEntry, 'origin' | 'title'> =>
  name === undefined || savedAt === undefined
    ? { origin: undefined, title: name }
    : { origin: { name, time: savedAt }, title: undefined };

/**
 * Keeps the document of this tab as one entry of the history, rewritten at every change. Whatever that
 * would lose is first kept as an entry of its own. A link or a trial is not the user's own until it is
 * changed or saved, so no reload and no new tab comes back to it.
 */
export class Autosave {
  /** Counts the changes to the user's own work since the page opened. */
  readonly changes = signal(0);
  current: HistoryEntry;
  private begun = performance.now();
  /** The last entry of each patch that another has replaced. */
  private readonly replaced = new WeakMap<OpenPatch, HistoryEntry>();
  /** Whether `current` is an untouched trial. That is not stored at all, since the page has it. */
  private isTrial = false;
  /** The entries from before the first and the latest run of erasing that the history lacks. */
  private beforeErasing: HistoryEntry[] = [];
  /** Whether the last edit only erased. */
  private erasing = false;

  constructor(
    private readonly history: History,
    private readonly doc: OpenDocument,
    first: HistoryEntry,
  ) {
    // A tab cannot know that it is not a duplicate, so it never writes under an id that it inherited.
    this.current = { ...first, id: newId() };
    doc.listen((transaction) =>
      transaction.origin === 'open' ? this.replace(transaction) : this.edit(transaction),
    );
    doc.label.subscribe((label) => this.relabel(label));
  }

  /** Makes sure that the history has an entry, without making it the latest. One with no time was never touched. */
  setAside(entry: HistoryEntry | undefined): void {
    if (entry?.time) this.history.keep(entry);
  }

  /** Makes the text as it stands this tab's own, for a reload to find. */
  claim(): void {
    if (this.current.kind !== 'linked' && !this.isTrial) writeOwn(this.current);
  }

  /** Stores the text again, as the history may have let it go. */
  renew(): void {
    if (this.changes.peek() > 0 && !this.isTrial) this.history.keep(this.current);
  }

  private relabel(label: Label): void {
    const { id, kind, origin } = this.current;
    const names = namesOf(label);
    if (origin?.time !== names.origin?.time) {
      this.isTrial = false;
      this.write({ kind: kind === 'linked' ? 'opened' : kind, ...names });
    } else if (origin?.name !== names.origin?.name) {
      // A rename may come from another tab, and must not make this tab's text the latest.
      this.current = { ...this.current, ...names };
      this.claim();
      if (readLatest()?.id === id) writeLatest(this.current);
    }
  }

  private replace({ previous, after }: Transaction): void {
    const patch = this.doc.patch.peek();
    const earlier = this.replaced.get(patch);
    const linked = patch.provenance === 'link' && !earlier;
    const trial = patch.provenance === 'trial' && patch.isExample && !patch.changed.peek();
    if (!linked && !trial) this.leave(this.current.kind);
    else if (!this.isTrial) this.setAside(this.current);
    this.replaced.set(previous, this.current);
    [this.isTrial, this.erasing, this.beforeErasing] = [trial, false, []];
    this.write({
      id: newId(),
      kind: linked ? 'linked' : earlier?.kind === 'typed' ? 'typed' : 'opened',
      ...contentsOf(after, earlier && unloadedFiles(earlier)),
      ...namesOf(patch.label.peek()),
    });
  }

  private edit({ origin, changes, before, after }: Transaction): void {
    // Files that are still on their way from IndexedDB are not lost.
    const contents = contentsOf(after, unloadedFiles(this.current));
    if (isSame(contents, this.current)) return;
    const { id, kind } = this.current;
    const untouched = kind === 'opened' || kind === 'linked';
    const isTyped = origin === 'typing' || origin === 'drag';
    const loses = isTyped ? losesFiles(before.files, after.files) : !keepsFiles(this.current, contents);
    const leaving = untouched || performance.now() - this.begun > CHECKPOINT || loses;
    if (leaving) this.leave(untouched ? kind : 'checkpoint');
    if (origin === 'drag') this.erasing = false;
    else this.keepErased(contents.text, changes, leaving);
    this.isTrial = false;
    this.write({ id: leaving ? newId() : id, kind: origin === 'supply' ? kind : 'typed', ...contents });
  }

  /** One key erases too little to notice, so the text is compared with what it was before the erasing began. */
  private keepErased(text: string, changes: Transaction['changes'], justKept: boolean): void {
    let [erases, writes] = [false, false];
    changes.iterChangedRanges((from, to, newFrom, newTo) => {
      erases ||= to > from;
      writes ||= newTo > newFrom;
    }, true);
    if (erases && !this.erasing && !justKept)
      this.beforeErasing = [...this.beforeErasing.slice(0, 1), this.current];
    this.erasing = erases && !writes;
    const lost = erases && this.beforeErasing.findLast((before) => losesText(before.text, text));
    if (!lost) return;
    this.history.keep({ ...lost, id: newId(), kind: 'checkpoint' });
    this.beforeErasing = this.beforeErasing.slice(this.beforeErasing.indexOf(lost) + 1);
  }

  private leave(kind: EntryKind): void {
    if (!this.isTrial) this.history.keep(this.advance({ kind }));
    this.begun = performance.now();
  }

  private write(change: Partial<HistoryEntry>): void {
    const entry = this.advance(change);
    if (this.isTrial) return;
    if (entry.kind !== 'linked') {
      writeOwn(entry);
      writeLatest(entry);
      this.changes.value = this.changes.peek() + 1;
    }
    this.history.keep(entry);
  }

  /** Later states have later times, even if the clock is set back. */
  private advance(change: Partial<HistoryEntry>): HistoryEntry {
    return (this.current = { ...this.current, ...change, time: Math.max(Date.now(), this.current.time + 1) });
  }
}
