import type { ReadonlySignal } from '@preact/signals';
import { editor, type IDisposable, Range } from 'monaco-editor/editor';
import type { Checked } from '../../build/protocol';
import { fixableLines } from '../services/edits/fixes';

const BULB = 'fix-bulb';

/**
 * Puts a light bulb beside each line that has a quick fix. Monaco's own needs a glyph margin, which the
 * editor has no room for, and shows only on the cursor's line.
 */
export function addBulbs(
  view: editor.ICodeEditor,
  checked: ReadonlySignal<Checked | undefined>,
): IDisposable[] {
  const bulbs = view.createDecorationsCollection();

  const place = (): void => {
    const [model, now] = [view.getModel(), checked.peek()];
    if (!model) return;
    const marked = editor.getModelMarkers({ resource: model.uri }).length > 0;
    if (marked && !now) return;
    const lines = marked && now ? fixableLines(now) : [];
    const options = {
      firstLineDecorationClassName: `${BULB} codicon codicon-light-bulb`,
      linesDecorationsTooltip: 'Quick Fix (F4)',
    };
    bulbs.set(lines.map((line) => ({ range: new Range(line, 1, line, 1), options })));
  };

  return [
    editor.onDidChangeMarkers(place),
    view.onMouseUp(({ target: { element, position } }) => {
      if (!position || !element?.classList.contains(BULB)) return;
      view.setPosition(position);
      view.focus();
      view.trigger('bulb', 'editor.action.quickFix', {});
    }),
  ];
}
