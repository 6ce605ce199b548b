import { editor, type IDisposable, languages } from 'monaco-editor/editor';
import { AnalysisClient, startAnalysisWorker } from '../services/analysis-client';
import { addBulbs } from './bulbs';
import { addCommands, say } from './commands';
import { explanations, Readings } from './hovering';
import { LANGUAGE } from './language';
import { OtherFiles } from './other-files';
import { completions, definitions, formatting, quickFixes, renames, signatures } from './providers';
import './services.css';
import type { Surroundings } from './surroundings';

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
export function attachServices(view: editor.IStandaloneCodeEditor, around: Surroundings): IDisposable {
  const { checked } = around;
  view.updateOptions(OPTIONS);
  const client = new AnalysisClient(startAnalysisWorker);
  const readings = new Readings(view, client, around);
  const others = new OtherFiles(around);
  const parts = [
    client,
    readings,
    others,
    languages.registerCompletionItemProvider(LANGUAGE, completions(around)),
    languages.registerSignatureHelpProvider(LANGUAGE, signatures(around)),
    // Of two hovers, the later to be registered comes first.
    languages.registerHoverProvider(LANGUAGE, readings),
    languages.registerHoverProvider(LANGUAGE, explanations(view, around)),
    languages.registerDefinitionProvider(LANGUAGE, definitions(around, others)),
    languages.registerRenameProvider(
      LANGUAGE,
      renames(client, around, (message) => say(view, message)),
    ),
    languages.registerCodeActionProvider(LANGUAGE, quickFixes(around, others), {
      providedCodeActionKinds: ['quickfix'],
    }),
    languages.registerDocumentFormattingEditProvider(LANGUAGE, formatting(client)),
    ...addBulbs(view, checked),
    ...addCommands(view),
  ];
  return { dispose: () => parts.forEach((part) => part.dispose()) };
}
