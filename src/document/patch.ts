import { computed, type Signal, signal } from '@preact/signals';
import type { Files } from '../formats/files';

/** A patch's text with its files: all that a link or a bundle holds. */
export interface PatchDocument {
  readonly text: string;
  readonly files: Files;
}

/**
 * Where a patch came from. A `trial` is an example that is opened for a moment, as from the reference.
 * `served` is a version of the file that `bowditch serve` follows.
 */
export type Provenance = 'own' | 'link' | 'example' | 'trial' | 'served';

export interface Label {
  /** That of the saved patch, the file or the example. */
  readonly name?: string | undefined;
  /** If it comes from the library, the time at which that version was saved under `name`. */
  readonly savedAt?: number | undefined;
  /** As it was opened or last saved. With none, it counts as changed. */
  readonly original?: PatchDocument | undefined;
}

/** The text of each file that has been written in the editor, by its bytes. */
export const TYPED_FILES = new WeakMap<Uint8Array, string>();

export const isSameDocument = (first: PatchDocument, second: PatchDocument): boolean =>
  first.text === second.text &&
  first.files.size === second.files.size &&
  [...first.files].every(([name, bytes]) => second.files.get(name) === bytes);

/**
 * One patch that has been opened. Its text, files and name stay together here while another patch is in
 * the editor, so undo cannot bring back one without the others.
 */
export class OpenPatch {
  /** Only `OpenDocument` writes it. Lines end in a line feed alone, as they do in an editor. */
  readonly contents: Signal<PatchDocument>;
  /** Saving and renaming change it. Neither is a step to undo. */
  readonly label: Signal<Label>;
  readonly changed = computed(() => {
    const { original } = this.label.value;
    return !original || !isSameDocument(original, this.contents.value);
  });
  /** The user's own patch, if this is an example that took its place. */
  wayBack: OpenPatch | undefined;

  constructor(
    { text, files }: PatchDocument,
    readonly provenance: Provenance = 'own',
    label: Label = {},
  ) {
    const contents = { text: text.replace(/^\uFEFF/, '').replace(/\r\n?/g, '\n'), files };
    this.contents = signal(contents);
    this.label = signal({ original: contents, ...label });
  }

  /** Whether it is the same saved patch, file or example as another, which has not been changed since. */
  repeats(other: OpenPatch): boolean {
    const [label, otherLabel] = [this.label.peek(), other.label.peek()];
    const [contents, otherContents] = [this.contents.peek(), other.contents.peek()];
    if (other.changed.peek()) return false;
    if (label.savedAt === undefined && this.provenance !== other.provenance) return false;
    if (label.name !== otherLabel.name || label.savedAt !== otherLabel.savedAt) return false;
    if (label.name === undefined && this.provenance !== 'trial') return false;
    // An example's files are fetched anew each time.
    return this.isExample ? contents.text === otherContents.text : isSameDocument(contents, otherContents);
  }

  /** An example becomes the user's own when it is changed, and a trial only when it is saved. */
  get isExample(): boolean {
    const { provenance, label, changed } = this;
    const unsaved = label.value.savedAt === undefined;
    return unsaved && (provenance === 'trial' || (provenance === 'example' && !changed.value));
  }
}
