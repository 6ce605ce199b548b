import { editor, MarkerSeverity } from 'monaco-editor/editor';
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
import type { Diagnostic } from '../syntax/diagnostic';
import { FONT_FAMILY, type Metrics } from './appearance';
import { LANGUAGE } from './language';
import { attachServices } from './services';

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
  guides: { indentation: false },
  overviewRulerLanes: 0,
  overviewRulerBorder: false,
  scrollBeyondLastLine: false,
  scrollbar: { verticalScrollbarSize: 8, useShadows: false, alwaysConsumeMouseWheel: false },
  renderLineHighlightOnlyWhenFocus: true,
  fixedOverflowWidgets: true,
};

/** Monaco, set up for patches. This module is large: import it lazily. */
export class PatchEditor {
  private readonly model: editor.ITextModel;
  private readonly view: editor.IStandaloneCodeEditor;

  constructor(host: HTMLElement, text: string, metrics: Metrics, onEdit: (text: string) => void) {
    this.model = editor.createModel(text, LANGUAGE);
    this.model.updateOptions({ tabSize: 2, insertSpaces: true });
    this.view = editor.create(host, { ...OPTIONS, ...sizing(metrics), model: this.model });
    const services = attachServices(this.view);
    this.view.onDidDispose(() => services.dispose());
    // Monaco colours text when the page is idle, and on a slow GPU it never is. This colours what is in view.
    const colour = (): void => this.view.handleInitialized?.();
    colour();
    this.view.onDidChangeModelContent(() => {
      colour();
      onEdit(this.model.getValue());
    });
    // Monaco measures a font once, and would keep the widths of the fallback.
    document.fonts.addEventListener('loadingdone', editor.remeasureFonts);
  }

  setMetrics(metrics: Metrics): void {
    this.view.updateOptions(sizing(metrics));
  }

  /** Replaces the whole text, as one step that can be undone. */
  setText(text: string): void {
    if (text === this.model.getValue()) return;
    this.view.pushUndoStop();
    this.view.executeEdits(null, [{ range: this.model.getFullModelRange(), text }]);
    this.view.pushUndoStop();
    this.view.setPosition({ lineNumber: 1, column: 1 });
    this.view.setScrollTop(0);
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

  goTo({ line, column }: Diagnostic): void {
    this.view.setPosition({ lineNumber: line, column });
    this.view.revealLineInCenterIfOutsideViewport(line);
    this.view.focus();
  }

  dispose(): void {
    document.fonts.removeEventListener('loadingdone', editor.remeasureFonts);
    this.view.dispose();
    this.model.dispose();
  }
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
