import { editor, type IDisposable, type Range } from 'monaco-editor/editor';
import { editsOf } from '../../document/changes';
import type { Transaction } from '../../document/document';
import { applyEdits, type Edit, editBetween } from '../../document/edit';
import type { TextDocument } from '../file-text';
import { listenForUndo } from '../undo-keys';
import { rangeOf } from './ranges';

/** A patch opened in place of more than this share of the text is shown from its top. */
const MOSTLY = 0.5;

/** Edits from one text to another, in order: those that were reported if they do lead there, and otherwise a single one. */
function editsLeading(before: string, after: string, reported: readonly Edit[]): Edit[] {
  const edits = reported.toSorted((first, second) => first.start - second.start);
  const fit = edits.every(({ end }, i) => end <= (edits[i + 1]?.start ?? before.length));
  return fit && applyEdits(before, edits) === after ? edits : [editBetween(before, after)];
}

/**
 * Turns Monaco's edits into transactions, and all other transactions into Monaco's edits. Undo is the document's.
 * Monaco may report changes late, or one inside another, so each side compares the two texts and trusts no order.
 */
export class DocumentBinding implements IDisposable {
  private readonly model: editor.ITextModel;
  private readonly listeners: readonly IDisposable[];
  /** All that an input method writes for one word is one step to undo. */
  private composition: object | undefined;

  constructor(
    private readonly view: editor.ICodeEditor,
    private readonly doc: TextDocument,
  ) {
    const model = (this.model = view.getModel()!);
    model.setValue(doc.text.peek());
    model.setEOL(editor.EndOfLineSequence.LF);
    this.listeners = [
      view.onDidChangeModelContent((event) => this.send(event)),
      view.onDidCompositionStart(() => (this.composition = {})),
      view.onDidCompositionEnd(() => (this.composition = undefined)),
      { dispose: doc.listen((transaction) => this.show(transaction)) },
      { dispose: listenForUndo(view.getContainerDomNode(), doc, () => view.hasTextFocus()) },
    ];
  }

  dispose(): void {
    for (const listener of this.listeners) listener.dispose();
  }

  private send({ changes, versionId }: editor.IModelContentChangedEvent): void {
    const { model, doc } = this;
    // A later event will bring this change with its own.
    if (versionId !== model.getVersionId()) return;
    const [before, after] = [doc.text.peek(), model.getValue()];
    if (before === after) return;
    const typed = changes.map(({ rangeOffset: start, rangeLength, text }) => ({
      start,
      end: start + rangeLength,
      text,
    }));
    doc.change({ origin: 'typing', edits: editsLeading(before, after, typed), group: this.composition });
  }

  private show({ origin, direction, changes, after }: Transaction): void {
    const { view, model } = this;
    const shown = model.getValue();
    if (shown === after.text) return;
    const edits = editsLeading(shown, after.text, editsOf(changes));
    const last = edits.at(-1)!;
    if (direction) view.trigger('undo', 'hideSuggestWidget', undefined);
    const operations = edits.map((edit) => ({ range: rangeOf(model, edit), text: edit.text }));
    this.holdingScroll(() => model.applyEdits(operations));
    if (origin === 'open' && last.end - last.start > MOSTLY * shown.length) {
      view.setPosition({ lineNumber: 1, column: 1 });
      view.setScrollTop(0);
    } else if (origin === 'typing') {
      const caret = model.getPositionAt(after.text.length - (shown.length - last.end));
      view.setPosition(caret);
      view.revealPositionInCenterIfOutsideViewport(caret);
    }
  }

  /** Monaco keeps its scroll in pixels, so a line that comes or goes above the view would shift all that is in it. */
  private holdingScroll(change: () => void): void {
    const { view, model } = this;
    const first = view.getVisibleRanges()[0]?.collapseToStart();
    if (!first || view.getScrollTop() === 0) {
      change();
      return;
    }
    const topOf = ({ startLineNumber, startColumn }: Range): number =>
      view.getTopForPosition(startLineNumber, startColumn);
    const hidden = view.getScrollTop() - topOf(first);
    const marks = model.deltaDecorations([], [{ range: first, options: {} }]);
    change();
    view.setScrollTop(topOf(model.getDecorationRange(marks[0]!)!.collapseToEnd()) + hidden);
    model.deltaDecorations(marks, []);
  }
}
