import type { ChangeSet } from '@codemirror/state';
import { batch, computed, type ReadonlySignal, type Signal, signal } from '@preact/signals';
import { type Files, filesNamed } from '../formats/files';
import { changesOf, editsOf, inverseOf } from './changes';
import { applyEdits, type Edit, editBetween } from './edit';
import type { OpenPatch, PatchDocument } from './patch';
import { type Direction, type FileChanges, type Origin, UndoHistory, type UndoStep } from './undo';

/** What is asked of the patch that is open. */
export interface Change {
  readonly origin: Exclude<Origin, 'open' | 'supply'>;
  readonly edits?: readonly Edit[] | ChangeSet;
  readonly files?: FileChanges;
  /** Changes that follow one another with the same group are one step to undo. */
  readonly group?: object | undefined;
}

/** A change that has been made. */
export interface Transaction {
  /** An undo or a redo has the origin of the step that it takes back or repeats. */
  readonly origin: Origin;
  readonly direction: Direction | undefined;
  readonly changes: ChangeSet;
  readonly before: PatchDocument;
  readonly after: PatchDocument;
  /** The patch that was open before. It is the present one unless the origin is `open`. */
  readonly previous: OpenPatch;
}

const NO_FILE_CHANGES: FileChanges = new Map();

function withFiles(files: Files, changes: FileChanges): Files {
  if (changes.size === 0) return files;
  return new Map(
    [...new Map([...files, ...changes])].filter((file): file is [string, Uint8Array] => !!file[1]),
  );
}

/** The user's own patch or, if there has been none, the last example that was more than a trial. */
function wayBackFrom(patch: OpenPatch): OpenPatch {
  const { isExample, provenance, wayBack } = patch;
  return isExample && wayBack && (provenance === 'trial' || !wayBack.isExample) ? wayBack : patch;
}

/** What is in the editor. It changes only by transactions, and knows no view. */
export class OpenDocument {
  readonly patch: ReadonlySignal<OpenPatch>;
  /** With all its files. One stays when its name leaves the text, since the name may come back. */
  readonly contents = computed(() => this.patch.value.contents.value);
  readonly text = computed(() => this.contents.value.text);
  readonly label = computed(() => this.patch.value.label.value);
  /** With only the files that the text names: what may be given to others. */
  readonly shared = computed((): PatchDocument => {
    const { text, files } = this.contents.value;
    return { text, files: filesNamed(text, files) };
  });
  private readonly current: Signal<OpenPatch>;
  private history = new UndoHistory();
  private readonly listeners = new Set<(transaction: Transaction) => void>();

  constructor(first: OpenPatch) {
    this.patch = this.current = signal(first);
  }

  /** The open patch, and all that undo, redo or a way back can lead to. */
  get patches(): Set<OpenPatch> {
    const patches = new Set([this.patch.peek(), ...this.history.patches]);
    for (const { wayBack } of patches) if (wayBack) patches.add(wayBack);
    return patches;
  }

  /** Listeners are called in the order of their coming, before any effect runs. Returns what stops it. */
  listen(listener: (transaction: Transaction) => void): () => void {
    this.listeners.add(listener);
    return () => this.listeners.delete(listener);
  }

  change({ origin, edits = [], files = NO_FILE_CHANGES, group }: Change): void {
    const text = this.text.peek();
    const changing = ({ start, end, text: written }: Edit): boolean => written !== text.slice(start, end);
    const changes = changesOf(('compose' in edits ? editsOf(edits) : edits).filter(changing), text.length);
    if (changes.empty && files.size === 0) return;
    this.take({ origin, changes, files }, (inverse) => this.history.record(inverse, this.text.peek(), group));
  }

  /** Puts another patch in the editor, or one that was there before. */
  open(patch: OpenPatch): void {
    const previous = this.patch.peek();
    if (patch === previous) return;
    // A double click, say. It starts again, but leaves no second step to undo.
    if (patch.repeats(previous)) {
      this.take({ origin: 'open', patch: previous }, () => undefined);
      return;
    }
    if (patch.isExample && patch !== previous.wayBack) patch.wayBack ??= wayBackFrom(previous);
    this.take({ origin: 'open', patch }, (inverse) => this.history.record(inverse, this.text.peek()));
  }

  /** From an example, to the user's own patch. */
  goBack(): void {
    const { wayBack } = this.patch.peek();
    if (wayBack) this.open(wayBack);
  }

  /** Gives a patch files that belong to it and have only now been read. This is no step to undo. */
  supply(patch: OpenPatch, files: FileChanges): void {
    if (files.size === 0) return;
    const [contents, label] = [patch.contents.peek(), patch.label.peek()];
    const supplied = (to: PatchDocument): PatchDocument => ({ ...to, files: withFiles(to.files, files) });
    batch(() => {
      // Nor is it a change, unless there is a saved version to differ from.
      if (label.original && label.savedAt === undefined)
        patch.label.value = { ...label, original: supplied(label.original) };
      if (patch !== this.patch.peek()) patch.contents.value = supplied(contents);
      else
        this.take({ origin: 'supply', changes: changesOf([], contents.text.length), files }, () => undefined);
    });
  }

  travel(direction: Direction): void {
    this.history.travel(direction, (step, record) => this.take(step, record, direction));
  }

  forgetSteps(): void {
    this.history = new UndoHistory();
  }

  /** `record` is given the step that would take this one back, before any listener can make another. */
  private take(step: UndoStep, record: (inverse: UndoStep) => void, direction?: Direction): void {
    const [previous, before] = [this.patch.peek(), this.contents.peek()];
    const { origin } = step;
    batch(() => {
      let changes: ChangeSet;
      if (origin === 'open') {
        changes = changesOf([editBetween(before.text, step.patch.contents.peek().text)], before.text.length);
        this.current.value = step.patch;
        record({ origin, patch: previous });
      } else {
        ({ changes } = step);
        const text = applyEdits(before.text, editsOf(changes));
        previous.contents.value = { text, files: withFiles(before.files, step.files) };
        const files = new Map([...step.files.keys()].map((name) => [name, before.files.get(name)]));
        record({ origin, changes: inverseOf(changes, before.text), files });
      }
      const transaction = { origin, direction, changes, before, after: this.contents.peek(), previous };
      for (const listener of [...this.listeners]) listener(transaction);
    });
  }
}
