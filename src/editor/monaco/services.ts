import { computed } from '@preact/signals';
import { editor, type IDisposable, languages } from 'monaco-editor/editor';
import type { LivePatch } from '../../build/live-patch';
import { Analyst, startAnalystWorker } from '../services/analyst';
import { addBulbs } from './bulbs';
import { addCommands, say } from './commands';
import { definitions, formatting, quickFixes, renames } from './editing';
import { explanations, Readings } from './hovering';
import { LANGUAGE } from './language';
import './services.css';
import { completions, signatures } from './typing';

const OPTIONS: editor.IEditorOptions & editor.IGlobalEditorOptions = {
  // Tab accepts. A performer's Enter is always a new line, and no other character is taken as a yes.
  acceptSuggestionOnEnter: 'off',
  acceptSuggestionOnCommitCharacter: false,
  wordBasedSuggestions: 'off',
  quickSuggestions: { other: 'on', comments: 'off', strings: 'off' },
  suggest: { showWords: false, matchOnWordStartOnly: true },
  suggestFontSize: 13,
  suggestLineHeight: 24,
  lightbulb: { enabled: editor.ShowLightbulbIconMode.Off },
  // In a shadow root the context menu does not get the theme's colours.
  useShadowDOM: false,
  hover: { above: false, delay: 400 },
};

/** Teaches an editor the language. */
export function attachServices(view: editor.IStandaloneCodeEditor, patch: LivePatch): IDisposable {
  const checked = computed(() =>
    patch.checked.value?.text === patch.doc.text.value ? patch.checked.value : undefined,
  );
  view.updateOptions(OPTIONS);
  const analyst = new Analyst(startAnalystWorker);
  const readings = new Readings(view, analyst);
  const parts = [
    analyst,
    readings,
    languages.registerCompletionItemProvider(LANGUAGE, completions),
    languages.registerSignatureHelpProvider(LANGUAGE, signatures),
    // Of two hovers, the later to be registered comes first.
    languages.registerHoverProvider(LANGUAGE, readings),
    languages.registerHoverProvider(LANGUAGE, explanations(view)),
    languages.registerDefinitionProvider(LANGUAGE, definitions),
    languages.registerRenameProvider(
      LANGUAGE,
      renames(analyst, (message) => say(view, message)),
    ),
    languages.registerCodeActionProvider(LANGUAGE, quickFixes(checked), {
      providedCodeActionKinds: ['quickfix'],
    }),
    languages.registerDocumentFormattingEditProvider(LANGUAGE, formatting(analyst)),
    ...addBulbs(view, checked),
    ...addCommands(view),
  ];
  return { dispose: () => parts.forEach((part) => part.dispose()) };
}
