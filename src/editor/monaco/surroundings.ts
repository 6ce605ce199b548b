import type { ReadonlySignal } from '@preact/signals';
import type { Checked } from '../../build/protocol';
import type { Edit } from '../../document/edit';
import type { Files } from '../../formats/files';
import type { Span } from '../../syntax/diagnostic';
import type { LinkedOutline, Sources } from '../services/sources';

/** What the editor of one file has of the rest of the patch. */
export interface Surroundings {
  /** The problems in this file, while they hold for the patch as it stands. */
  readonly checked: ReadonlySignal<Checked | undefined>;
  readonly sources: () => Sources;
  /** Those that the patch names. */
  readonly files: () => Files;
  readonly outline: () => LinkedOutline;
  /** The names that `use` could be given here. */
  readonly fileNames: () => Promise<string[]>;
  /** Makes edits in any files, as one step to undo. */
  readonly edit: (edits: readonly Edit[]) => void;
  /** Goes to a place in any file. */
  readonly show: (place: Span) => void;
}
