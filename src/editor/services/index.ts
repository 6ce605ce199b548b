import type { editor, IDisposable } from 'monaco-editor/editor';

export const attachServices: (view: editor.IStandaloneCodeEditor) => IDisposable = () => ({
  dispose: () => undefined,
});
