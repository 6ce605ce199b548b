import type { ReadonlySignal, Signal } from '@preact/signals';
import type { Checked } from '../../build/protocol';
import { type Draggable, draggablesIn, type Loaded } from './draggables';

/** The page's patch, as the editor needs it. */
export interface LivePatch {
  readonly text: ReadonlySignal<string>;
  readonly loaded: ReadonlySignal<Loaded | undefined>;
  readonly checked: ReadonlySignal<Checked | undefined>;
  readonly dragging: Signal<boolean>;
  readonly openings: ReadonlySignal<number>;
  edit(text: string): void;
  adjust(text: string): void;
}

/** The page's instrument, as the editor needs it. */
export interface Playable {
  readonly patch: LivePatch;
  move(index: number, values: readonly number[]): void;
}

/**
 * One drag, or one held key. Each version that it writes is made from the text as it was at the start,
 * so any other change to the text ends it. There is one at a time.
 */
export class Gesture {
  readonly before: string;
  private written: string;
  private readonly ending = new AbortController();
  private readonly atStart: ReadonlyMap<string, string>;
  /** The keys of the dials that it has changed. */
  private readonly moved = new Set<string>();

  static begin(instrument: Playable): Gesture | undefined {
    return instrument.patch.dragging.peek() ? undefined : new Gesture(instrument);
  }

  private constructor(private readonly instrument: Playable) {
    const { patch } = instrument;
    this.before = this.written = patch.text.peek();
    this.atStart = new Map(this.draggables().map(({ key, values }) => [key, values.join()]));
    patch.dragging.value = true;
    this.onEnd(patch.text.subscribe((text) => text !== this.written && this.end()));
    this.outlastCompiles();
  }

  /** Aborted when it is over. */
  get signal(): AbortSignal {
    return this.ending.signal;
  }

  onEnd(listener: () => void): void {
    this.signal.addEventListener('abort', listener);
  }

  write(text: string): void {
    if (this.signal.aborted || text === this.written) return;
    this.written = text;
    this.instrument.patch.adjust(text);
    const draggables = this.draggables();
    for (const { key, values } of draggables)
      if (this.atStart.get(key) !== values.join()) this.moved.add(key);
    this.aim(draggables.filter(({ key }) => this.moved.has(key)));
  }

  cancel(): void {
    this.write(this.before);
    this.end();
  }

  end(): void {
    if (this.signal.aborted) return;
    this.ending.abort();
    this.instrument.patch.dragging.value = false;
  }

  /**
   * A program that arrives late would pull its controls back to an older text, so they are moved again
   * until the compiler has caught up. Then all are set to what is written: the engine leaves a control
   * where it was moved if its text seems unchanged, as it does after an undo.
   */
  private outlastCompiles(): void {
    const { text, loaded } = this.instrument.patch;
    const first = loaded.peek();
    const stop = loaded.subscribe((latest) => {
      if (latest === first) return;
      const settled = this.signal.aborted && latest?.text === text.peek();
      if (this.moved.size > 0)
        this.aim(this.draggables().filter(({ key }) => settled || this.moved.has(key)));
      if (settled) stop();
    });
    this.onEnd(() => this.moved.size === 0 && stop());
  }

  private draggables(): Draggable[] {
    const { text, loaded } = this.instrument.patch;
    return draggablesIn(text.peek(), loaded.peek());
  }

  private aim(draggables: readonly Draggable[]): void {
    for (const { controls, values, lock } of draggables) {
      if (!lock) for (const index of controls.keys()) this.instrument.move(index, values);
    }
  }
}
