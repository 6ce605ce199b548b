import { editor, type IDisposable, Range } from 'monaco-editor/editor';
import type { Analyst } from '../analyst';

const BULB = 'fix-bulb';

/**
 * Puts a light bulb beside each line that has a quick fix. Monaco's own needs a glyph margin, which the
 * editor has no room for, and shows only on the cursor's line.
 */
export function addBulbs(view: editor.ICodeEditor, analyst: Analyst): IDisposable[] {
  const bulbs = view.createDecorationsCollection();
  let latest = 0;

  const place = async (): Promise<void> => {
    const [model, turn] = [view.getModel(), ++latest];
    if (!model) return;
    const version = model.getVersionId();
    const marked = editor.getModelMarkers({ resource: model.uri }).length > 0;
    const lines = marked ? await analyst.ask('fixableLines', model.getValue()) : [];
    if (turn !== latest || version !== model.getVersionId()) return;
    const options = {
      firstLineDecorationClassName: `${BULB} codicon codicon-light-bulb`,
      linesDecorationsTooltip: 'Quick Fix (F4)',
    };
    bulbs.set(lines.map((line) => ({ range: new Range(line, 1, line, 1), options })));
  };

  return [
    editor.onDidChangeMarkers(() => void place()),
    view.onMouseUp(({ target: { element, position } }) => {
      if (!position || !element?.classList.contains(BULB)) return;
      view.setPosition(position);
      view.focus();
      view.trigger('bulb', 'editor.action.quickFix', {});
    }),
  ];
}
