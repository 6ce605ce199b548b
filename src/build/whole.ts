// What a build needs only for a patch that has other files of text, or a mistake: the whole library, the linker and advice.
import type { Linker } from '../compiler/linking/linker';
import type { ResolvedText } from '../compiler/names';
import { CompileError } from '../syntax/diagnostic';
import { findDependencies } from './dependencies';
import type { FileLoader } from './file-loader';

export { createLinker, withAdvice } from '../wasm/compile';

/** Resolves a patch with its kits, and loads the files that it and each patch inside it may read. */
export async function resolveLinked(
  text: string,
  linker: Linker,
  getLoader: () => Promise<FileLoader>,
  withFiles: <Result>(work: () => Result) => Promise<Result>,
): Promise<ResolvedText> {
  const resolved = await withFiles(() => linker.resolveText(text));
  const found = new Map(findDependencies(resolved).map((each) => [each.join(), each]));
  for (const [kind, path] of found.values()) {
    if (kind !== 'source') continue;
    try {
      const inner = await withFiles(() => linker.whole(path, { start: 0, end: 0 }));
      for (const each of findDependencies(inner)) found.set(each.join(), each);
    } catch (error) {
      // If the patch does come to this file, the build meets the mistake again, at its place.
      if (!(error instanceof CompileError)) throw error;
    }
  }
  const drawings = [...found.values()].filter(([kind]) => kind !== 'source');
  if (drawings.length > 0) await (await getLoader()).loadAhead(drawings);
  return resolved;
}
