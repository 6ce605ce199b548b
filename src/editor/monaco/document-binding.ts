import { editor, type IDisposable, Range } from 'monaco-editor/editor';
import type { Edit } from '../../document/edit';
import type { LivePatch } from '../controls/gesture';
import { difference } from './difference';

/** A patch opened in place of more than this share of the text is shown from its top. */
const MOSTLY = 0.5;

type Cause = 'open' | 'drag' | 'edit';

/** As Monaco holds it. */
const normal = (text: string): string => text.replace(/^\uFEFF/, '').replace(/\r\n?/g, '\n');

/** Keeps Monaco's text and the patch's the same, and decides what one step of undo is. */
export class Mirror implements IDisposable {
  private readonly model: editor.ITextModel;
  private readonly listeners: readonly IDisposable[];
  private copying = false;
  private openings: number;
  /** The text before the drag whose step is open. */
  private beforeDrag: string | undefined;

  /** `past` are the texts that came before the patch's present one, oldest first. Undo leads back through them. */
  constructor(
    private readonly view: editor.ICodeEditor,
    private readonly patch: LivePatch,
    past: readonly string[],
  ) {
    const model = (this.model = view.getModel()!);
    const [first, ...later] = [...past, patch.text.peek()];
    this.openings = patch.openings.peek();
    model.setValue(normal(first));
    model.setEOL(editor.EndOfLineSequence.LF);
    for (const text of later)
      this.copy(text, patch.dragging.peek() && text === later.at(-1) ? 'drag' : 'open');
    this.listeners = [
      view.onDidChangeModelContent(() => {
        if (this.copying) return;
        this.beforeDrag = undefined;
        patch.edit(model.getValue());
      }),
      { dispose: patch.text.subscribe((text) => this.copy(text, this.cause())) },
      { dispose: patch.dragging.subscribe((dragging) => dragging || this.closeDrag()) },
    ];
  }

  dispose(): void {
    for (const listener of this.listeners) listener.dispose();
  }

  private cause(): Cause {
    const { openings, patch } = this;
    this.openings = patch.openings.peek();
    return this.openings !== openings ? 'open' : patch.dragging.peek() ? 'drag' : 'edit';
  }

  private copy(text: string, cause: Cause): void {
    const { view, model } = this;
    const dragging = cause === 'drag';
    const [before, after] = [model.getValue(), normal(text)];
    const edits = difference(before, after);
    if (edits.length === 0) return;
    if (!dragging) this.beforeDrag = undefined;
    if (this.beforeDrag === undefined) model.pushStackElement();
    if (dragging) this.beforeDrag ??= before;

    const lost = edits.reduce((sum, { start, end }) => sum + end - start, 0);
    if (cause === 'open' && lost > MOSTLY * before.length) {
      this.apply([{ start: 0, end: before.length, text: after }], true);
      view.setPosition({ lineNumber: 1, column: 1 });
      view.setScrollTop(0);
    } else this.holdingScroll(() => this.apply(edits, false));
    if (!dragging) model.pushStackElement();
  }

  /** Undo scrolls to a caret that it restores, which after a drag may be far from what was dragged. */
  private apply(edits: readonly Edit[], undoRestoresCaret: boolean): void {
    const { view, model } = this;
    const operations = edits.map(({ start, end, text }) => ({
      range: Range.fromPositions(model.getPositionAt(start), model.getPositionAt(end)),
      text,
    }));
    this.quietly(() =>
      model.pushEditOperations(undoRestoresCaret ? view.getSelections() : null, operations, () => null),
    );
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

  /** A drag that ends where it began leaves nothing to undo. */
  private closeDrag(): void {
    const { model, beforeDrag } = this;
    if (beforeDrag === undefined) return;
    this.beforeDrag = undefined;
    model.pushStackElement();
    if (model.getValue() === beforeDrag) this.holdingScroll(() => this.quietly(() => void model.undo()));
  }

  private quietly(change: () => void): void {
    this.copying = true;
    try {
      change();
    } finally {
      this.copying = false;
    }
  }
}
