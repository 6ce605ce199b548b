import { editor, type IDisposable, KeyCode, KeyMod } from 'monaco-editor/editor';
import { type Outline, outlineOf, type SourceStatement } from '../../syntax/outline';
import { canSwitch, stateOf, type Switch, SWITCHES, toggle } from '../controls/switches';
import type { TextDocument } from '../file-text';
import { say } from './commands';
import './gutter.css';

const ABOUT = {
  mute: { label: 'Mute', letter: 'M', key: KeyCode.KeyM },
  solo: { label: 'Solo', letter: 'S', key: KeyCode.KeyS },
} as const;

const PRESSED = { on: 'true', off: 'false', mixed: 'mixed' } as const;

const element = <Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  properties: Partial<HTMLElementTagNameMap[Tag]>,
): HTMLElementTagNameMap[Tag] => Object.assign(document.createElement(tag), properties);

/** Mute and Solo, over the number of each line in view that is drawn or heard. They write the text, and show what it says. */
export class Gutter implements IDisposable {
  private readonly node = element('div', { className: 'line-switches' });
  /** By the number of the line. */
  private readonly rows = new Map<number, HTMLElement>();
  private readonly parts: readonly IDisposable[];

  constructor(
    private readonly view: editor.IStandaloneCodeEditor,
    private readonly doc: TextDocument,
  ) {
    const widget = { getId: () => 'line-switches', getDomNode: () => this.node, getPosition: () => null };
    view.addOverlayWidget(widget);
    const show = (): void => this.show();
    this.parts = [
      { dispose: () => view.removeOverlayWidget(widget) },
      { dispose: doc.text.subscribe(show) },
      view.onDidChangeModel(show),
      view.onDidScrollChange(show),
      view.onDidLayoutChange(show),
      view.onDidContentSizeChange(show),
      view.onDidChangeCursorPosition(show),
      editor.onDidChangeMarkers(show),
      ...SWITCHES.map((which, order) =>
        view.addAction({
          id: `line.${which}`,
          label: `${ABOUT[which].label} Line`,
          keybindings: [KeyMod.Shift | KeyMod.Alt | ABOUT[which].key],
          keybindingContext: 'editorTextFocus',
          contextMenuGroupId: '2_mixing',
          contextMenuOrder: order,
          run: () => this.toggleSelected(which),
        }),
      ),
    ];
  }

  dispose(): void {
    for (const part of this.parts) part.dispose();
  }

  /** There is none while the editor shows any other text than the document's. */
  private get outline(): Outline | undefined {
    const text = this.doc.text.peek();
    return this.view.getModel()?.getValue() === text ? outlineOf(text) : undefined;
  }

  private lineAt(offset: number): number {
    return this.view.getModel()!.getPositionAt(offset).lineNumber;
  }

  /** Those with any part in some lines, that can be switched. */
  private statementsIn(outline: Outline, first: number, last: number): SourceStatement[] {
    const model = this.view.getModel()!;
    const from = model.getOffsetAt({ lineNumber: first, column: 1 });
    const to = model.getOffsetAt({ lineNumber: last, column: Infinity });
    return outline.statements.filter(
      (each) => each.end > from && each.start <= to && canSwitch(outline, each),
    );
  }

  private toggleLine(line: number, which: Switch): void {
    const { outline } = this;
    if (!outline) return;
    const statements = this.statementsIn(outline, line, line).filter(
      ({ start }) => this.lineAt(start) === line,
    );
    this.doc.change({ origin: 'tool', edits: toggle(outline, statements, which) });
  }

  private toggleSelected(which: Switch): void {
    const { outline, view } = this;
    const { startLineNumber: first, endLineNumber, endColumn } = view.getSelection()!;
    const last = Math.max(first, endLineNumber - Number(endColumn === 1));
    const edits = outline ? toggle(outline, this.statementsIn(outline, first, last), which) : [];
    if (edits.length > 0) this.doc.change({ origin: 'tool', edits });
    else if (outline?.definitions.has(which)) say(view, `This patch has its own "${which}".`);
    else say(view, `${ABOUT[which].label} is for a line that is drawn or heard.`);
  }

  private show(): void {
    const { outline, view, rows } = this;
    const visible = view.getVisibleRanges();
    const inView =
      outline && visible[0]
        ? this.statementsIn(outline, visible[0].startLineNumber, visible.at(-1)!.endLineNumber)
        : [];
    const lines = new Map<number, SourceStatement[]>();
    for (const statement of inView) {
      const line = this.lineAt(statement.start);
      (lines.get(line) ?? lines.set(line, []).get(line)!).push(statement);
    }
    for (const [line, row] of rows) {
      if (lines.has(line)) continue;
      row.remove();
      rows.delete(line);
    }
    for (const [line, statements] of lines) {
      const row = rows.get(line) ?? this.addRow(line);
      this.place(row, line, statements);
      SWITCHES.forEach((which, i) => {
        const [button, state] = [row.children[i] as HTMLButtonElement, stateOf(outline!, statements, which)];
        button.disabled = !state;
        button.setAttribute('aria-pressed', PRESSED[state ?? 'off']);
      });
    }
  }

  private place(row: HTMLElement, line: number, statements: readonly SourceStatement[]): void {
    const { view } = this;
    const { contentLeft, decorationsLeft } = view.getLayoutInfo();
    // A line with a problem may have a light bulb after its number.
    const hasProblem = editor
      .getModelMarkers({ resource: view.getModel()!.uri })
      .some(({ startLineNumber }) => startLineNumber === line);
    row.style.top = `${view.getTopForLineNumber(line) - view.getScrollTop()}px`;
    row.style.width = `${hasProblem ? decorationsLeft : contentLeft}px`;
    row.style.height = `${view.getOption(editor.EditorOption.lineHeight)}px`;
    const caret = view.getPosition()!.lineNumber;
    row.classList.toggle('at-caret', caret >= line && caret <= this.lineAt(statements.at(-1)!.end));
  }

  /** The buttons are no stops for Tab, since a patch may have dozens. Their keys do the same. */
  private addRow(line: number): HTMLElement {
    const row = element('div', { onmousedown: (event) => event.preventDefault() });
    for (const which of SWITCHES) {
      const { label, letter } = ABOUT[which];
      const button = element('button', {
        type: 'button',
        className: which,
        textContent: letter,
        title: `${label} (Shift+Alt+${letter})`,
        tabIndex: -1,
        onclick: () => this.toggleLine(line, which),
      });
      button.setAttribute('aria-label', `${label} line ${line}`);
      row.append(button);
    }
    this.rows.set(line, row);
    this.node.append(row);
    return row;
  }
}
