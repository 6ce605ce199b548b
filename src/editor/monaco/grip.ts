import { editor, type IDisposable, type IPosition } from 'monaco-editor/editor';
import type { Span } from '../../syntax/diagnostic';
import { consume } from '../controls/input';

/** CSS pixels that the grip for a finger needs under its line. */
const FINGER_ROOM = 26;
const COMMAND_KEY = /Mac|iPhone|iPad/.test(navigator.userAgent) ? 'Cmd' : 'Ctrl';
const HINT = `Drag sideways to change this number: Shift for tens, Alt for tenths.
${COMMAND_KEY}+drag the number itself, or press Alt+PageUp and Alt+PageDown in it.`;

/** The small bar under a number, by which it is dragged. */
export class Grip implements editor.IContentWidget, IDisposable {
  readonly node = document.createElement('div');
  /** The number that it is under. */
  span: Span | undefined;
  private position: IPosition | null = null;

  constructor(private readonly view: editor.ICodeEditor) {
    this.node.className = 'number-grip';
    this.node.ariaHidden = 'true';
    this.node.appendChild(document.createElement('div')).title = HINT;
    shield(this.node, view);
    view.addContentWidget(this);
  }

  getId(): string {
    return 'number-grip';
  }

  getDomNode(): HTMLElement {
    return this.node;
  }

  getPosition(): editor.IContentWidgetPosition {
    return { position: this.position, preference: [editor.ContentWidgetPositionPreference.EXACT] };
  }

  show(span: Span | undefined, forFinger = false): void {
    if (span?.start === this.span?.start && span?.end === this.span?.end) return;
    const { view, node } = this;
    this.span = span;
    this.position = span ? view.getModel()!.getPositionAt(span.start) : null;
    if (span) {
      const { spaceWidth, lineHeight, fontSize } = view.getOption(
        editor.EditorOption.fontInfo,
      ) as editor.FontInfo;
      node.style.width = `${(span.end - span.start) * spaceWidth}px`;
      node.style.fontSize = `${fontSize}px`;
      node.style.height = `${lineHeight}px`;
      const top = view.getScrolledVisiblePosition(this.position!)?.top ?? 0;
      node.classList.toggle('for-finger', forFinger);
      node.classList.toggle('above', top + lineHeight + FINGER_ROOM > view.getLayoutInfo().height);
    }
    view.layoutContentWidget(this);
  }

  dispose(): void {
    this.view.removeContentWidget(this);
  }
}

/** Keeps Monaco from taking a press on one of its widgets for a scroll, or the browser for a change of focus. */
export function shield(widget: HTMLElement, view: editor.ICodeEditor): void {
  // Monaco would have closed its completions at the press.
  widget.addEventListener('pointerdown', () => view.trigger('widget', 'hideSuggestWidget', undefined));
  for (const type of ['mousedown', 'touchstart', 'touchmove', 'touchend', 'contextmenu']) {
    widget.addEventListener(type, (event) => (event.cancelable ? consume(event) : event.stopPropagation()));
  }
}
