import { editor, type IDisposable, type Range } from 'monaco-editor/editor';
import { changesOf, editsOf } from '../../document/changes';
import type { OpenDocument, Transaction } from '../../document/document';
import { listenForUndo } from '../undo-keys';
import { rangeOf } from './ranges';

/** A patch opened in place of more than this share of the text is shown from its top. */
const MOSTLY = 0.5;

/** Turns Monaco's edits into transactions, and all other transactions into Monaco's edits. Undo is the document's. */
export class DocumentBinding implements IDisposable {
  private readonly model: editor.ITextModel;
  private readonly listeners: readonly IDisposable[];
  /** True while a change passes from one side to the other, so that it is not sent back. */
  private passing = false;
  /** All that an input method writes for one word is one step to undo. */
  private composition: object | undefined;

  constructor(
    private readonly view: editor.ICodeEditor,
    private readonly doc: OpenDocument,
  ) {
    const model = (this.model = view.getModel()!);
    model.setValue(doc.text.peek());
    model.setEOL(editor.EndOfLineSequence.LF);
    this.listeners = [
      view.onDidChangeModelContent(({ changes }) => this.pass(() => this.send(changes))),
      view.onDidCompositionStart(() => (this.composition = {})),
      view.onDidCompositionEnd(() => (this.composition = undefined)),
      { dispose: doc.listen((transaction) => this.pass(() => this.show(transaction))) },
      { dispose: listenForUndo(view.getContainerDomNode(), doc, () => view.hasTextFocus()) },
    ];
  }

  dispose(): void {
    for (const listener of this.listeners) listener.dispose();
  }

  private pass(change: () => void): void {
    if (this.passing) return;
    this.passing = true;
    try {
      change();
    } finally {
      this.passing = false;
    }
  }

  /** Each of Monaco's changes is placed in the text that the one before has left. */
  private send(typed: readonly editor.IModelContentChange[]): void {
    const edits = typed.reduce(
      (changes, { rangeOffset: start, rangeLength, text }) =>
        changes.compose(changesOf([{ start, end: start + rangeLength, text }], changes.newLength)),
      changesOf([], this.doc.text.peek().length),
    );
    this.doc.change({ origin: 'typing', edits, group: this.composition });
  }

  private show({ origin, direction, changes, before }: Transaction): void {
    const { view, model } = this;
    const edits = editsOf(changes);
    const last = edits.at(-1);
    if (!last) return;
    if (direction) view.trigger('undo', 'hideSuggestWidget', undefined);
    const operations = edits.map((edit) => ({ range: rangeOf(model, edit), text: edit.text }));
    this.holdingScroll(() => model.applyEdits(operations));
    if (origin === 'open' && last.end - last.start > MOSTLY * before.text.length) {
      view.setPosition({ lineNumber: 1, column: 1 });
      view.setScrollTop(0);
    } else if (origin === 'typing') {
      const caret = model.getPositionAt(changes.mapPos(last.end, 1));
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
