import { computed, type ReadonlySignal, type Signal, signal } from '@preact/signals';
import type { Patch } from '../../build/live-patch';
import { losesMuch } from './loss';
import { awaitedFiles, contentsOf } from './storage/files';
import {
  type Contents,
  type Entry,
  isSame,
  keepsFiles,
  type Kind,
  newId,
  type Origin,
} from './storage/format';
import type { History } from './storage/history';
import { writeLatest, writeOwn } from './storage/journal';

/** Milliseconds of typing between checkpoints. */
const CHECKPOINT = 120_000;

/**
 * Keeps the text of this tab as one entry of the history, rewritten at every change. When that would
 * lose something, the entry is left as it stands and another begins. What a link brings is not the
 * user's own until it is changed or saved, so no reload and no new tab comes back to it.
 */
export class Autosave {
  /** The patch in the library that the text came from, or was last saved as. */
  readonly origin: ReadonlySignal<Origin | undefined> = computed(() => this.entry.value.origin);
  /** Counts the changes to the user's own work since the page opened. */
  readonly changes = signal(0);
  private readonly entry: Signal<Entry>;
  private begun = performance.now();
  /** What was in the editor before the last opening, which undo may bring back. */
  private replaced: Entry | undefined;
  private nextOpening: Kind = 'opened';

  constructor(
    private readonly history: History,
    opening: Entry,
  ) {
    // A tab cannot know that it is not a duplicate, so it never writes under an id that it inherited.
    this.entry = signal({ ...opening, id: newId() });
  }

  get current(): Entry {
    return this.entry.peek();
  }

  watch(patch: Patch): void {
    let openings = patch.openings.peek();
    // Opening the text that is already there changes nothing, and the next keystroke is not part of it.
    patch.openings.subscribe(() => queueMicrotask(() => (openings = patch.openings.peek())));
    patch.work.subscribe((work) => {
      const opened = patch.openings.peek() !== openings;
      openings = patch.openings.peek();
      // Files that are still on their way from IndexedDB are not lost.
      const contents = contentsOf(work, opened ? [] : awaitedFiles(this.current));
      if (isSame(contents, this.current)) return;
      if (opened) this.replace(contents);
      else this.edit(contents, patch.dragging.peek());
    });
  }

  /** Whatever `open` opens has come from a link. */
  visit(open: () => void): void {
    this.nextOpening = 'linked';
    open();
    this.nextOpening = 'opened';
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

  setOrigin(origin: Origin | undefined): void {
    const kind = this.current.kind === 'linked' ? 'opened' : this.current.kind;
    this.write({ kind, origin: origin && { name: origin.name, time: origin.time } });
  }

  private replace(contents: Contents): void {
    this.replaced = this.current;
    if (this.nextOpening === 'linked') this.setAside(this.replaced);
    else this.leave(this.replaced.kind);
    this.write({ id: newId(), kind: this.nextOpening, ...contents, origin: undefined });
  }

  private edit(contents: Contents, dragging: boolean): void {
    const { id, kind, text, origin } = this.current;
    const untouched = kind === 'opened' || kind === 'linked';
    const undone = untouched && contents.text === this.replaced?.text;
    const due = performance.now() - this.begun > CHECKPOINT;
    const loses = !keepsFiles(this.current, contents) || (!dragging && losesMuch(text, contents.text));
    const leaving = untouched || due || loses;
    if (leaving) this.leave(untouched ? kind : 'checkpoint');
    this.write({
      id: leaving ? newId() : id,
      kind: 'typed',
      ...contents,
      origin: undone ? this.replaced?.origin : origin,
    });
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
    const entry = this.current;
    return (this.entry.value = { ...entry, ...change, time: Math.max(Date.now(), entry.time + 1) });
  }
}
