import { type IRange, languages, Range } from 'monaco-editor/editor';
import type { Checked } from '../../build/protocol';
import type { AnalysisClient } from '../services/analysis-client';
import { fixesFor } from '../services/edits/fixes';
import { complete, type Suggestion } from '../services/reading/completion';
import { signatureAt } from '../services/reading/explanation';
import { findDefinition, namesFile } from '../services/reading/meaning';
import type { OtherFiles } from './other-files';
import { rangeOf, textEdit, workspaceEdit } from './ranges';
import type { Surroundings } from './surroundings';

export const definitions = (around: Surroundings, others: OtherFiles): languages.DefinitionProvider => ({
  provideDefinition(model, position) {
    const found = findDefinition(around.outline(), model.getOffsetAt(position));
    if (found && found.file !== around.sources().file) return others.locate(found);
    return found && { uri: model.uri, range: rangeOf(model, found) };
  },
});

export function renames(
  client: AnalysisClient,
  around: Surroundings,
  say: (message: string) => void,
): languages.RenameProvider {
  return {
    async resolveRenameLocation(model, position) {
      const target = await client.ask(
        'renameTarget',
        model.getValue(),
        model.getOffsetAt(position),
        around.sources(),
      );
      if ('refusal' in target)
        return { range: Range.fromPositions(position), text: '', rejectReason: target.refusal };
      const range = rangeOf(model, target);
      return { range, text: model.getValueInRange(range) };
    },
    async provideRenameEdits(model, position, name) {
      const [version, sources] = [model.getVersionId(), around.sources()];
      const edits = await client.ask('rename', model.getValue(), model.getOffsetAt(position), name, sources);
      // At this stage Monaco would send a `rejectReason` to the console alone.
      if ('refusal' in edits) say(edits.refusal);
      else if (edits.every(({ file }) => file === sources.file)) return workspaceEdit(model, version, edits);
      else if (sources === around.sources()) {
        around.edit(edits);
        say(`Renamed to "${name}" in ${new Set(edits.map(({ file }) => file)).size} files.`);
      }
      // Given even an empty list of edits, Monaco would tell a screen reader that it had renamed with none.
      return undefined;
    },
  };
}

/** The fixes come from the page's own compiler, which has the patch's files. */
export function quickFixes(
  { checked, sources }: Surroundings,
  others: OtherFiles,
): languages.CodeActionProvider {
  return {
    async provideCodeActions(model, { startLineNumber: first, endLineNumber: last }) {
      const version = model.getVersionId();
      let stop: (() => void) | undefined;
      const now = await new Promise<Checked>(
        (resolve) => (stop = checked.subscribe((value) => value && resolve(value))),
      );
      stop?.();
      const fixes = version === model.getVersionId() ? fixesFor(now, first, last) : [];
      const actions = fixes.map((fix) => ({
        title: fix.title,
        kind: 'quickfix',
        ...(fix.file === sources().file
          ? { edit: workspaceEdit(model, version, [fix]) }
          : { command: others.mending(fix) }),
      }));
      return { actions, dispose: () => undefined };
    },
  };
}

export function formatting(client: AnalysisClient): languages.DocumentFormattingEditProvider {
  return {
    async provideDocumentFormattingEdits(model) {
      return (await client.ask('format', model.getValue())).map((edit) => textEdit(model, edit));
    },
  };
}

const { CompletionItemKind: Kind, CompletionItemInsertTextRule, CompletionTriggerKind } = languages;

const ICONS: Readonly<Record<Suggestion['kind'], languages.CompletionItemKind>> = {
  choice: Kind.EnumMember,
  label: Kind.Property,
  field: Kind.Field,
  parameter: Kind.Variable,
  value: Kind.Variable,
  function: Kind.Function,
  keyword: Kind.Keyword,
};

function itemOf(suggestion: Suggestion, rank: number, range: IRange): languages.CompletionItem {
  const { kind, text, detail, notes, call } = suggestion;
  const next = call
    ? 'editor.action.triggerParameterHints'
    : suggestion.choices && 'editor.action.triggerSuggest';
  return {
    label: { label: text, detail },
    kind: ICONS[kind],
    documentation: notes && { value: notes },
    sortText: String(rank).padStart(6, '0'),
    range,
    insertText: call ? `${text}($0)` : text,
    insertTextRules: call ? CompletionItemInsertTextRule.InsertAsSnippet : undefined,
    command: next ? { id: next, title: '' } : undefined,
  };
}

export const completions = (around: Surroundings): languages.CompletionItemProvider => ({
  triggerCharacters: ['"', '.'],
  async provideCompletionItems(model, position, { triggerKind }) {
    const [outline, offset] = [around.outline(), model.getOffsetAt(position)];
    const completion = complete(outline, offset, namesFile(outline, offset) ? await around.fileNames() : []);
    const range = rangeOf(model, completion);
    // A quote or a dot asks only for what must follow it: `1..` is no call for every name.
    const offered = completion.suggestions.filter(
      ({ kind }) => triggerKind !== CompletionTriggerKind.TriggerCharacter || /^(choice|field)$/.test(kind),
    );
    return { suggestions: offered.map((suggestion, rank) => itemOf(suggestion, rank, range)) };
  },
});

export const signatures = (around: Surroundings): languages.SignatureHelpProvider => ({
  signatureHelpTriggerCharacters: ['(', ','],
  signatureHelpRetriggerCharacters: [')', ':'],
  provideSignatureHelp(model, position) {
    const signature = signatureAt(around.outline(), model.getOffsetAt(position));
    if (!signature) return undefined;
    const { label, summary, active } = signature;
    const parameters = signature.parameters.map(({ at, description }) => ({
      label: at,
      documentation: description,
    }));
    const signatures = [{ label, documentation: summary, parameters }];
    return { value: { signatures, activeSignature: 0, activeParameter: active }, dispose: () => undefined };
  },
});
