import { editor, type IDisposable, type languages, Range } from 'monaco-editor/editor';
import type { Fix, Span } from '../../syntax/diagnostic';
import { createModel } from './models';
import { rangeOf, spanOf } from './ranges';
import type { Surroundings } from './surroundings';

const MEND = 'bowditch.mendOtherFile';

/** Leads Monaco's commands out of the file on show. Monaco knows a place only in a model, so one stands in for the other file. */
export class OtherFiles implements IDisposable {
  private readonly standIns = new Map<editor.ITextModel, string | undefined>();
  private readonly parts: readonly IDisposable[];

  constructor(private readonly around: Surroundings) {
    this.parts = [
      editor.registerCommand(MEND, (_, fix: Fix) => around.edit([fix])),
      editor.registerEditorOpener({
        openCodeEditor: (_, uri, place) => {
          const model = editor.getModel(uri);
          if (!model || !this.standIns.has(model) || !Range.isIRange(place)) return false;
          around.show({ ...spanOf(model, Range.lift(place)), file: this.standIns.get(model) });
          return true;
        },
      }),
    ];
  }

  locate(place: Span): languages.Location {
    const text = this.around.sources().texts.get(place.file) ?? '';
    const [model = createModel(place.file)] =
      [...this.standIns].find(([, file]) => file === place.file) ?? [];
    this.standIns.set(model, place.file);
    if (model.getValue() !== text) model.setValue(text);
    return { uri: model.uri, range: rangeOf(model, place) };
  }

  mending(fix: Fix): languages.Command {
    return { id: MEND, title: fix.title, arguments: [fix] };
  }

  dispose(): void {
    for (const part of [...this.parts, ...this.standIns.keys()]) part.dispose();
  }
}
