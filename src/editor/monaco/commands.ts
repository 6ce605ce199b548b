import { editor, type IDisposable, type IPosition, KeyCode, KeyMod } from 'monaco-editor/editor';

/** Letters and function keys only: punctuation moves from one keyboard layout to the next. */
const KEYS: editor.IKeybindingRule[] = [
  // Ctrl+. stops the sound.
  { keybinding: KeyMod.CtrlCmd | KeyCode.Period, command: '-editor.action.quickFix' },
  { keybinding: KeyCode.F4, command: 'editor.action.quickFix', when: 'editorTextFocus && !editorReadonly' },
  // Monaco has this on every system but Linux.
  {
    keybinding: KeyMod.Shift | KeyMod.Alt | KeyCode.KeyF,
    command: 'editor.action.formatDocument',
    when: 'editorTextFocus',
  },
];

/** Monaco's commands that its context menu leaves out. */
const MENU = [
  {
    command: 'editor.action.showHover',
    label: 'Explain and Show Signal',
    key: KeyCode.F1,
    group: 'navigation',
  },
  {
    command: 'editor.action.triggerSuggest',
    label: 'Suggest',
    key: KeyMod.CtrlCmd | KeyCode.KeyI,
    group: 'navigation',
  },
  {
    command: 'editor.action.triggerParameterHints',
    label: 'Show Parameters',
    key: KeyMod.CtrlCmd | KeyMod.Shift | KeyCode.Space,
    group: 'navigation',
  },
  { command: 'editor.action.quickFix', label: 'Quick Fix', key: KeyCode.F4, group: '1_modification' },
];

export function addCommands(view: editor.IStandaloneCodeEditor): IDisposable[] {
  // This hides the Peek menu, which would open a second editor on the same few lines.
  view.createContextKey('inReferenceSearchEditor', true);
  const items = MENU.map(({ command, label, key, group }, order) =>
    view.addAction({
      id: `menu.${command}`,
      label,
      keybindings: [key],
      keybindingContext: 'editorTextFocus && !suggestWidgetVisible',
      contextMenuGroupId: group,
      contextMenuOrder: order + 2,
      run: () => view.trigger('menu', command, {}),
    }),
  );
  return [editor.addKeybindingRules(KEYS), ...items];
}

interface Messages extends editor.IEditorContribution {
  showMessage(message: string, position: IPosition): void;
}

/** Shows plain text by the cursor, until the cursor moves. */
export function say(view: editor.ICodeEditor, message: string): void {
  const position = view.getPosition();
  if (position)
    view.getContribution<Messages>('editor.contrib.messageController')?.showMessage(message, position);
}
