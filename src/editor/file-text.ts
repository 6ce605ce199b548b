// A patch's other files of text, such as its kits. The document holds them as bytes, so an edit to one is a change of file.
import type { ChangeSet } from '@codemirror/state';
import { computed, type ReadonlySignal } from '@preact/signals';
import { changesOf, editsOf } from '../document/changes';
import type { Change, OpenDocument, Transaction } from '../document/document';
import { applyEdits, type Edit, editBetween } from '../document/edit';
import { type PatchDocument, TYPED_FILES } from '../document/patch';
import type { Direction } from '../document/undo';
import { textOf } from '../formats/files';

/** One text that can be edited: the patch's own, or that of one of its files. */
export type TextDocument = Pick<OpenDocument, 'text' | 'listen' | 'change' | 'travel'>;

/** With no `file` it is the patch's own. A file that is missing, or is not text, reads as empty. */
export function textIn({ text, files }: PatchDocument, file: string | undefined): string {
  if (file === undefined) return text;
  const bytes = files.get(file);
  return (bytes && TYPED_FILES.get(bytes)) ?? textOf(bytes) ?? '';
}

/** The change that makes edits, each in the file that it names. An edit to a file that is missing makes it. */
export function acrossFiles(
  contents: PatchDocument,
  edits: readonly Edit[],
): { edits: Edit[]; files: Map<string, Uint8Array> } {
  const files = new Map<string, Uint8Array>();
  for (const file of new Set(edits.flatMap(({ file }) => file ?? []))) {
    const text = applyEdits(
      textIn(contents, file),
      edits.filter((edit) => edit.file === file),
    );
    const bytes = new TextEncoder().encode(text);
    TYPED_FILES.set(bytes, text);
    files.set(file, bytes);
  }
  return { edits: edits.filter(({ file }) => file === undefined), files };
}

/** Characters that one key may write or erase. */
const KEYSTROKE = 2;

/** One file of the open patch, as if it were the patch's text. Its changes are steps in the same history. */
export class FileText implements TextDocument {
  readonly text: ReadonlySignal<string>;
  /** The change that is being made, which is finer than a comparison of the texts would find. */
  private making: ChangeSet | undefined;
  /** The word that is being typed or erased, and where the caret was left. */
  private word: { readonly erases: boolean; caret: number } | undefined;

  constructor(
    private readonly doc: OpenDocument,
    readonly file: string,
  ) {
    this.text = computed(() => textIn(doc.contents.value, file));
  }

  listen(listener: (transaction: Transaction) => void): () => void {
    return this.doc.listen((transaction) => {
      const view = (contents: PatchDocument): PatchDocument => ({
        ...contents,
        text: textIn(contents, this.file),
      });
      const [before, after] = [view(transaction.before), view(transaction.after)];
      const changes = this.making ?? changesOf([editBetween(before.text, after.text)], before.text.length);
      listener({ ...transaction, before, after, changes });
    });
  }

  change({ origin, edits: given = [], group }: Change): void {
    const { doc, file } = this;
    const text = this.text.peek();
    const edits = 'compose' in given ? editsOf(given) : given;
    if (applyEdits(text, edits) === text) return;
    const { files } = acrossFiles(
      doc.contents.peek(),
      edits.map((edit) => ({ ...edit, file })),
    );
    this.making = changesOf(edits, text.length);
    try {
      doc.change({
        origin,
        files,
        group: group ?? (origin === 'typing' ? this.wordOf(edits) : undefined) ?? {},
      });
    } finally {
      this.making = undefined;
    }
  }

  travel(direction: Direction): void {
    this.doc.travel(direction);
  }

  /** The history sees only bytes, so typing is grouped into words here. */
  private wordOf(edits: readonly Edit[]): object | undefined {
    const { start, end, text } = edits[0]!;
    const erases = text === '';
    if (edits.length > 1 || (erases ? end - start : text.length) > KEYSTROKE) return (this.word = undefined);
    const { word } = this;
    const continues = word?.erases === erases && start <= word.caret && word.caret <= end && !/\s/.test(text);
    const caret = start + text.length;
    return (this.word = continues ? Object.assign(word, { caret }) : { erases, caret });
  }
}
