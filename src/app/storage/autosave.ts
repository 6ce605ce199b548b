import { computed, type ReadonlySignal, type Signal, signal } from '@preact/signals';
import type { Patch } from '../patch';
import { type Entry, type Kind, newId, type Origin } from './format';
import type { History } from './history';
import { writeLatest, writeOwn } from './journal';
import { losesMuch } from './loss';

/** Milliseconds of typing between checkpoints. */
const CHECKPOINT = 120_000;

/**
 * Keeps the text of this tab as one entry of the history, rewritten at every change. When that would
 * lose something, the entry is left as it stands and another begins.
 */
export class Autosave {
  /** The patch in the library that the text came from, or was last saved as. */
  readonly origin: ReadonlySignal<Origin | undefined> = computed(() => this.entry.value.origin);
  /** Whether the text is anything but what the page opened with. */
  changed = false;
  private readonly entry: Signal<Entry>;
  private begun = performance.now();
  /** What was in the editor before the last opening, which undo may bring back. */
  private replaced: Entry | undefined;

  constructor(
    private readonly history: History,
    opening: Entry,
  ) {
    // A tab cannot know that it is not a duplicate, so it never writes under an id that it inherited.
    this.entry = signal({ ...opening, id: newId() });
  }

  watch(patch: Patch): void {
    let openings = patch.openings.peek();
    // Opening the text that is already there changes nothing, and the next keystroke is not part of it.
    patch.openings.subscribe(() => queueMicrotask(() => (openings = patch.openings.peek())));
    patch.text.subscribe((text) => {
      const opened = patch.openings.peek() !== openings;
      openings = patch.openings.peek();
      if (text === this.entry.peek().text) return;
      if (opened) this.replace(text);
      else this.edit(text, patch.dragging.peek());
    });
  }

  /** Makes the text as it stands this tab's own, for a reload to find. */
  claim(): void {
    writeOwn(this.entry.peek());
  }

  /** Stores the text again, as the history may have let it go. */
  renew(): void {
    if (this.changed) this.history.keep(this.entry.peek());
  }

  setOrigin(origin: Origin | undefined): void {
    this.write({ origin: origin && { name: origin.name, time: origin.time } });
  }

  private replace(text: string): void {
    this.replaced = this.entry.peek();
    this.leave(this.replaced.kind);
    this.write({ id: newId(), kind: 'opened', text, origin: undefined });
  }

  private edit(text: string, dragging: boolean): void {
    const { id, kind, text: before, origin } = this.entry.peek();
    const undone = kind === 'opened' && text === this.replaced?.text;
    const due = performance.now() - this.begun > CHECKPOINT;
    const leaving = kind === 'opened' || due || (!dragging && losesMuch(before, text));
    if (leaving) this.leave(kind === 'opened' ? kind : 'checkpoint');
    this.write({
      id: leaving ? newId() : id,
      kind: 'typed',
      text,
      origin: undone ? this.replaced?.origin : origin,
    });
  }

  private leave(kind: Kind): void {
    this.history.keep(this.advance({ kind }));
    this.begun = performance.now();
  }

  private write(change: Partial<Entry>): void {
    const entry = this.advance(change);
    this.changed = true;
    writeOwn(entry);
    writeLatest(entry);
    this.history.keep(entry);
  }

  /** Later states have later times, even if the clock is set back. */
  private advance(change: Partial<Entry>): Entry {
    const entry = this.entry.peek();
    return (this.entry.value = { ...entry, ...change, time: Math.max(Date.now(), entry.time + 1) });
  }
}
