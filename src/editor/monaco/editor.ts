import { editor, type IDisposable, MarkerSeverity } from 'monaco-editor/editor';
import MonacoWorker from 'monaco-editor/editor/editor.worker?worker';
import 'monaco-editor/features/bracketMatching/register';
import 'monaco-editor/features/clipboard/register';
import 'monaco-editor/features/codicon/register';
import 'monaco-editor/features/comment/register';
import 'monaco-editor/features/find/register';
import 'monaco-editor/features/gotoError/register';
import 'monaco-editor/features/hover/register';
import 'monaco-editor/features/linesOperations/register';
import 'monaco-editor/features/multicursor/register';
import 'monaco-editor/features/toggleTabFocusMode/register';
import 'monaco-editor/features/wordOperations/register';
import type { Diagnostic, Span } from '../../syntax/diagnostic';
import { FONT_FAMILY, type Metrics } from '../appearance';
import type { Adjustable } from '../controls/draggables';
import './controls.css';
import { DocumentBinding } from './document-binding';
import { LANGUAGE } from './language';
import { createModel } from './models';
import { NumberDrag } from './number-drag';
import { rangeOf } from './ranges';
import { attachServices } from './services';
import { Sliders } from './sliders';
import type { Surroundings } from './surroundings';

self.MonacoEnvironment = { getWorker: () => new MonacoWorker() };

const OPTIONS: editor.IStandaloneEditorConstructionOptions = {
  theme: LANGUAGE,
  ariaLabel: 'Patch',
  automaticLayout: true,
  fontFamily: FONT_FAMILY,
  // A learner must see the two characters of |> to type them.
  fontLigatures: false,
  wordWrap: 'on',
  wordWrapBreakAfterCharacters: ' \t',
  wordWrapBreakBeforeCharacters: '',
  wrappingIndent: 'none',
  // Tab leaves the editor, as it leaves every other control. Ctrl+] indents.
  tabFocusMode: true,
  minimap: { enabled: false },
  folding: false,
  glyphMargin: false,
  guides: { indentation: false, highlightActiveIndentation: false },
  overviewRulerLanes: 0,
  overviewRulerBorder: false,
  scrollBeyondLastLine: false,
  scrollbar: { verticalScrollbarSize: 8, useShadows: false, alwaysConsumeMouseWheel: false },
  renderLineHighlightOnlyWhenFocus: true,
  fixedOverflowWidgets: true,
  cursorBlinking: matchMedia('(prefers-reduced-motion: reduce)').matches ? 'solid' : 'blink',
};

/** Monaco, set up for one file of a patch. */
export class PatchEditor {
  private readonly model: editor.ITextModel;
  private readonly view: editor.IStandaloneCodeEditor;
  private readonly lights: editor.IEditorDecorationsCollection;
  private readonly parts: readonly IDisposable[];

  constructor(host: HTMLElement, patch: Adjustable, metrics: Metrics, around: Surroundings) {
    this.model = createModel(around.sources().file, LANGUAGE);
    this.model.updateOptions({ tabSize: 2, insertSpaces: true });
    const view = (this.view = editor.create(host, { ...OPTIONS, ...sizing(metrics), model: this.model }));
    this.lights = view.createDecorationsCollection();
    this.parts = [
      new DocumentBinding(view, patch.doc),
      new Sliders(view, patch),
      new NumberDrag(view, patch),
      keepCaretInView(view),
      keepClipboard(view),
      attachServices(view, around),
      attachGutter(view, patch),
    ];
    // Monaco colours text when the page is idle, and on a slow GPU it never is. This colours what is in view.
    const colour = (): void => view.handleInitialized?.();
    colour();
    view.onDidChangeModelContent(colour);
    // Monaco measures a font once, and would keep the widths of the fallback.
    document.fonts.addEventListener('loadingdone', editor.remeasureFonts);
  }

  setMetrics(metrics: Metrics): void {
    this.view.updateOptions(sizing(metrics));
  }

  /** The caret, the selection and the scroll. */
  get viewState(): editor.ICodeEditorViewState | null {
    return this.view.saveViewState();
  }

  set viewState(state: editor.ICodeEditorViewState | null) {
    this.view.restoreViewState(state);
  }

  focus(): void {
    this.view.focus();
  }

  mark(problems: readonly Diagnostic[]): void {
    const markers = problems.map(({ severity, message, line, column, endLine, endColumn }) => ({
      severity: severity === 'error' ? MarkerSeverity.Error : MarkerSeverity.Warning,
      message,
      startLineNumber: line,
      startColumn: column,
      endLineNumber: endLine,
      endColumn,
    }));
    editor.setModelMarkers(this.model, LANGUAGE, markers);
  }

  /** Lights the steps of patterns that are sounding. */
  light(spans: readonly Span[]): void {
    this.lights.set(
      spans.map((span) => ({ range: rangeOf(this.model, span), options: { className: 'sounding-step' } })),
    );
  }

  goTo({ start }: Span): void {
    const position = this.model.getPositionAt(start);
    this.view.setPosition(position);
    this.view.revealLineInCenterIfOutsideViewport(position.lineNumber);
    this.view.focus();
  }

  dispose(): void {
    document.fonts.removeEventListener('loadingdone', editor.remeasureFonts);
    for (const part of this.parts) part.dispose();
    this.view.dispose();
    this.model.dispose();
  }
}

/** The buttons load after the editor. Without them, `mute` and `solo` can still be typed. */
function attachGutter(view: editor.IStandaloneCodeEditor, { doc }: Adjustable): IDisposable {
  let [gutter, disposed] = [undefined as IDisposable | undefined, false];
  import('./gutter').then(
    ({ Gutter }) => (gutter = disposed ? undefined : new Gutter(view, doc)),
    console.error,
  );
  return {
    dispose() {
      disposed = true;
      gutter?.dispose();
    },
  };
}

/** The problem line, or a phone's keyboard, may take the very rows that are being typed in. */
function keepCaretInView(view: editor.ICodeEditor): IDisposable {
  let { height } = view.getLayoutInfo();
  return view.onDidLayoutChange((layout) => {
    const caret = view.getPosition()!;
    const top = view.getScrolledVisiblePosition(caret)?.top ?? -1;
    if (layout.height < height && top >= 0 && top < height && view.hasTextFocus())
      view.revealPosition(caret, editor.ScrollType.Immediate);
    ({ height } = layout);
  });
}

/**
 * Chromium sends cut, copy and paste to the page's selection, and not to the focus. When a dialog closes, it gives
 * the focus back to Monaco's element but leaves the selection in the dialog's field.
 */
function keepClipboard(view: editor.ICodeEditor): IDisposable {
  return view.onDidFocusEditorText(() => {
    const [input, selection] = [document.activeElement, getSelection()];
    if (input?.matches('.native-edit-context') && selection && !input.contains(selection.anchorNode))
      selection.collapse(input);
  });
}

function sizing({ fontSize, lineHeight, padding, gap, digits }: Metrics): editor.IEditorOptions {
  return {
    fontSize,
    lineHeight,
    padding: { top: padding, bottom: padding },
    lineDecorationsWidth: gap,
    lineNumbersMinChars: digits,
  };
}
