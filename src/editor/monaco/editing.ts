import type { ReadonlySignal } from '@preact/signals';
import { type languages, Range } from 'monaco-editor/editor';
import type { Checked } from '../../build/protocol';
import type { Analyst } from '../services/analyst';
import { fixesFor } from '../services/edits/fixes';
import { findDefinition } from '../services/reading/meaning';
import { outlineOf } from '../../syntax/outline';
import { rangeOf, textEdit, workspaceEdit } from './ranges';

export const definitions: languages.DefinitionProvider = {
  provideDefinition(model, position) {
    const found = findDefinition(outlineOf(model.getValue()), model.getOffsetAt(position));
    return found && { uri: model.uri, range: rangeOf(model, found) };
  },
};

export function renames(analyst: Analyst, say: (message: string) => void): languages.RenameProvider {
  return {
    async resolveRenameLocation(model, position) {
      const target = await analyst.ask('renameTarget', model.getValue(), model.getOffsetAt(position));
      if ('refusal' in target)
        return { range: Range.fromPositions(position), text: '', rejectReason: target.refusal };
      const range = rangeOf(model, target);
      return { range, text: model.getValueInRange(range) };
    },
    async provideRenameEdits(model, position, name) {
      const version = model.getVersionId();
      const edits = await analyst.ask('rename', model.getValue(), model.getOffsetAt(position), name);
      // At this stage Monaco would send a `rejectReason` to the console alone.
      if ('refusal' in edits) say(edits.refusal);
      return workspaceEdit(model, version, 'refusal' in edits ? [] : edits);
    },
  };
}

/** The fixes come from the page's own compiler, which has the patch's files. */
export function quickFixes(checked: ReadonlySignal<Checked | undefined>): languages.CodeActionProvider {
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
        edit: workspaceEdit(model, version, [fix]),
      }));
      return { actions, dispose: () => undefined };
    },
  };
}

export function formatting(analyst: Analyst): languages.DocumentFormattingEditProvider {
  return {
    async provideDocumentFormattingEdits(model) {
      return (await analyst.ask('format', model.getValue())).map((edit) => textEdit(model, edit));
    },
  };
}
