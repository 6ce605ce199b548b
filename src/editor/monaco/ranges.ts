import { type editor, type languages, Range } from 'monaco-editor/editor';
import type { Edit } from '../../document/edit';
import type { Span } from '../../syntax/diagnostic';

export function rangeOf(model: editor.ITextModel, { start, end }: Span): Range {
  return Range.fromPositions(model.getPositionAt(start), model.getPositionAt(end));
}

export function spanOf(model: editor.ITextModel, range: Range): Span {
  return {
    start: model.getOffsetAt(range.getStartPosition()),
    end: model.getOffsetAt(range.getEndPosition()),
  };
}

export function textEdit(model: editor.ITextModel, edit: Edit): languages.TextEdit {
  return { range: rangeOf(model, edit), text: edit.text };
}

/** Monaco drops the edits if the text is no longer at `versionId`. */
export function workspaceEdit(
  model: editor.ITextModel,
  versionId: number,
  edits: readonly Edit[],
): languages.WorkspaceEdit {
  return {
    edits: edits.map((edit) => ({ resource: model.uri, versionId, textEdit: textEdit(model, edit) })),
  };
}
