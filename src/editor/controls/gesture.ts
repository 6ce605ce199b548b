import type { ChangeSet } from '@codemirror/state';
import { untracked } from '@preact/signals';
import { changesOf, editsOf, inverseOf } from '../../document/changes';
import { type Edit, trimEdit } from '../../document/edit';
import type { TextDocument } from '../file-text';
import { type Adjustable, type Draggable, draggablesOf } from './draggables';

/** The documents that are being dragged in. */
const busy = new WeakSet<TextDocument>();

/**
 * One drag, or one held key, which is one step to undo. Each of its writes is placed in the text as it was
 * at the start, and takes the place of the write before. Any other change to the text ends it.
 */
export class Gesture {
  readonly before: string;
  /** The controls in that text. */
  readonly draggables: readonly Draggable[];
  /** Leads from the present text back to `before`. */
  private back: ChangeSet;
  private writing = false;
  private readonly ending = new AbortController();
  /** The keys of the controls that it has changed. */
  private readonly moved = new Set<string>();

  /** There is one at a time in a document. */
  static begin(patch: Adjustable): Gesture | undefined {
    return busy.has(patch.doc) ? undefined : new Gesture(patch);
  }

  private constructor(private readonly patch: Adjustable) {
    const { doc } = patch;
    this.before = doc.text.peek();
    this.back = changesOf([], this.before.length);
    this.draggables = this.current();
    busy.add(doc);
    this.onEnd(() => busy.delete(doc));
    this.onEnd(doc.listen(({ origin }) => this.writing || origin === 'supply' || this.end()));
    this.keepControlsMoved();
  }

  /** Aborted when it is over. */
  get signal(): AbortSignal {
    return this.ending.signal;
  }

  onEnd(listener: () => void): void {
    this.signal.addEventListener('abort', listener);
  }

  write(edits: readonly Edit[]): void {
    if (this.signal.aborted) return;
    const { doc } = this.patch;
    const changes = changesOf(edits, this.before.length);
    // Only what differs from the last write is changed, so that all else keeps its place.
    const next = editsOf(this.back.compose(changes)).map((edit) => trimEdit(doc.text.peek(), edit));
    this.back = inverseOf(changes, this.before);
    this.writing = true;
    try {
      doc.change({ origin: 'drag', edits: next, group: this });
    } finally {
      this.writing = false;
    }
    const atStart = new Map(this.draggables.map(({ key, values }) => [key, values.join()]));
    const draggables = this.current();
    for (const { key, values } of draggables) if (atStart.get(key) !== values.join()) this.moved.add(key);
    this.move(draggables.filter(({ key }) => this.moved.has(key)));
  }

  cancel(): void {
    this.write([]);
    this.end();
  }

  end(): void {
    this.ending.abort();
  }

  /**
   * A program that arrives late would pull its controls back to an older text, so they are moved again
   * until the compiler has caught up, and also when the drag is undone meanwhile. Then all are set to what
   * is written: the engine leaves a control where it was moved if its text seems unchanged.
   */
  private keepControlsMoved(): void {
    const { doc, loaded } = this.patch;
    const first = loaded.peek();
    const again = (all: boolean): void => {
      if (this.moved.size > 0) this.move(this.current().filter(({ key }) => all || this.moved.has(key)));
    };
    const stops = [
      doc.listen(({ origin, direction }) =>
        origin === 'open' ? stop() : origin === 'drag' && direction && again(false),
      ),
      loaded.subscribe((latest) => {
        if (latest === first) return;
        const settled = this.signal.aborted && latest?.text === doc.text.peek();
        again(settled);
        if (settled) stop();
      }),
    ];
    const stop = (): void => stops.forEach((each) => each());
    this.onEnd(() => this.moved.size === 0 && stop());
  }

  private current(): Draggable[] {
    return untracked(() => draggablesOf(this.patch));
  }

  private move(draggables: readonly Draggable[]): void {
    for (const { controls, values, lock } of draggables) {
      if (!lock) for (const index of controls.keys()) this.patch.move(index, values);
    }
  }
}
