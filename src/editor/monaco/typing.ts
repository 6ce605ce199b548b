import { type IRange, languages } from 'monaco-editor/editor';
import { complete, type Suggestion } from '../services/reading/completion';
import { outlineOf } from '../../syntax/outline';
import { signatureAt } from '../services/reading/signature';
import { rangeOf } from './ranges';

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

export const completions: languages.CompletionItemProvider = {
  triggerCharacters: ['"', '.'],
  provideCompletionItems(model, position, { triggerKind }) {
    const completion = complete(outlineOf(model.getValue()), model.getOffsetAt(position));
    const range = rangeOf(model, completion);
    // A quote or a dot asks only for what must follow it: `1..` is no call for every name.
    const offered = completion.suggestions.filter(
      ({ kind }) => triggerKind !== CompletionTriggerKind.TriggerCharacter || /^(choice|field)$/.test(kind),
    );
    return { suggestions: offered.map((suggestion, rank) => itemOf(suggestion, rank, range)) };
  },
};

export const signatures: languages.SignatureHelpProvider = {
  signatureHelpTriggerCharacters: ['(', ','],
  signatureHelpRetriggerCharacters: [')', ':'],
  provideSignatureHelp(model, position) {
    const signature = signatureAt(outlineOf(model.getValue()), model.getOffsetAt(position));
    if (!signature) return undefined;
    const { label, summary, active } = signature;
    const parameters = signature.parameters.map(({ at, description }) => ({
      label: at,
      documentation: description,
    }));
    const signatures = [{ label, documentation: summary, parameters }];
    return { value: { signatures, activeSignature: 0, activeParameter: active }, dispose: () => undefined };
  },
};
