import { editor, Uri } from 'monaco-editor/editor';
import { titleOfPath } from '../../syntax/paths';

let made = 0;

/** An empty model for a file. Monaco reads the path of its address to a screen reader, and no two may have one address. */
export function createModel(file: string | undefined, language?: string): editor.ITextModel {
  const path = file === undefined ? 'the patch' : titleOfPath(file).replace(/^\/+/, '');
  return editor.createModel('', language, Uri.from({ scheme: 'inmemory', path, fragment: String(++made) }));
}
