import { editor, languages } from 'monaco-editor/editor';
import { BUILTINS } from '../../library';
import { CHROME, INK } from '../appearance';
import { highlight } from '../highlight';
// Monaco fixes its set of services at the first call below, so the features must be in by then.
import './features';

/** The name of both the language and its theme. */
export const LANGUAGE = 'bowditch';

class LineState implements languages.IState {
  constructor(readonly inComment: boolean) {}

  clone(): this {
    return this;
  }

  equals(other: LineState): boolean {
    return other.inComment === this.inComment;
  }
}

languages.register({ id: LANGUAGE, extensions: ['.xy'] });

languages.setTokensProvider(LANGUAGE, {
  getInitialState: () => new LineState(false),
  tokenize(line, { inComment }: LineState) {
    const { runs, endsInComment } = highlight(line, inComment, (name) => BUILTINS.has(name));
    const tokens = runs.map(({ start, role }) => ({ startIndex: start, scopes: role }));
    return { tokens, endState: new LineState(endsInComment) };
  },
});

languages.setLanguageConfiguration(LANGUAGE, {
  comments: { lineComment: '//', blockComment: ['/*', '*/'] },
  brackets: [
    ['(', ')'],
    ['[', ']'],
  ],
  colorizedBracketPairs: [],
  autoClosingPairs: [
    { open: '(', close: ')' },
    { open: '[', close: ']' },
    { open: '"', close: '"', notIn: ['string', 'comment'] },
  ],
  wordPattern: /[A-G]#\d|\d*\.\d\p{XID_Continue}*|\p{XID_Continue}+/u,
});

editor.defineTheme(LANGUAGE, {
  base: 'vs-dark',
  inherit: false,
  rules: [
    { token: '', foreground: INK.plain, background: CHROME.background },
    ...Object.entries(INK).map(([token, foreground]) => ({ token, foreground })),
  ],
  colors: {
    focusBorder: '#00000000',
    'editor.background': CHROME.background,
    'editor.foreground': INK.plain,
    'editor.lineHighlightBackground': '#ffffff08',
    'editor.lineHighlightBorder': '#00000000',
    'editor.selectionBackground': `${CHROME.accent}33`,
    'editor.inactiveSelectionBackground': `${CHROME.accent}1a`,
    'editorCursor.foreground': CHROME.accent,
    'editorLineNumber.foreground': CHROME.lineNumber,
    'editorLineNumber.activeForeground': CHROME.lineNumber,
    'editorBracketMatch.background': `${CHROME.accent}22`,
    'editorBracketMatch.border': '#00000000',
    'editorError.foreground': CHROME.error,
    'editorWarning.foreground': CHROME.warning,
    'editorWidget.background': CHROME.raised,
    'editorWidget.border': CHROME.border,
    'editorHoverWidget.border': CHROME.border,
    'editorSuggestWidget.border': CHROME.border,
    'editorSuggestWidget.selectedForeground': INK.plain,
    'editorLightBulb.foreground': CHROME.warning,
    'editorHoverWidget.highlightForeground': CHROME.accent,
    'editor.hoverHighlightBackground': `${CHROME.accent}14`,
    'widget.border': CHROME.border,
    'input.border': `${CHROME.accent}99`,
    'editorLink.activeForeground': CHROME.accent,
    'list.activeSelectionBackground': `${CHROME.accent}26`,
    'list.hoverBackground': '#ffffff0d',
    'list.highlightForeground': CHROME.accent,
    'list.focusHighlightForeground': CHROME.accent,
    'menu.background': CHROME.raised,
    'menu.foreground': INK.plain,
    'menu.border': CHROME.border,
    'menu.separatorBackground': CHROME.border,
    'input.background': CHROME.background,
    'textLink.foreground': CHROME.accent,
    'textLink.activeForeground': CHROME.accent,
    'inputValidation.infoBackground': CHROME.raised,
    'inputValidation.infoBorder': CHROME.warning,
    'symbolIcon.functionForeground': CHROME.accent,
    'symbolIcon.variableForeground': INK.bracket,
    'symbolIcon.keywordForeground': INK.keyword,
    'symbolIcon.enumeratorMemberForeground': INK.string,
    'scrollbarSlider.background': '#ffffff1a',
  },
});
