import { Refused } from '../compiler';
import type { FileOpener } from '../compiler/builder';
import type { Files } from '../formats/files';
import type { DecodeWhole } from '../formats/sound/codec';
import { builtinsFor } from '../library/on-demand';
import { type Diagnostic, PatchError } from '../syntax/diagnostic';
import type { Program } from '../wasm/program';
import { compileWith } from '../wasm/translate';
import type { FileSource, OnProgress, Reading } from './file-loader';

/** Stops the compiler, which cannot wait, until a file has been read. */
class Unread extends Error {
  constructor(readonly request: Parameters<FileOpener>) {
    super();
  }
}

/** Text and files to a program. Only the files that the patch uses are read. Rejects with PatchError. */
export async function compileDocument(
  text: string,
  files: Files | FileSource,
  onProgress?: OnProgress,
  decodeWhole?: DecodeWhole,
): Promise<Program> {
  const builtins = await builtinsFor(text);
  let reading: Reading | undefined;
  const open: FileOpener = (...request) => {
    const opened = reading?.opened(...request);
    if (!opened) throw new Unread(request);
    return opened;
  };
  const run = async (compile: () => Program): Promise<Program> => {
    for (;;) {
      try {
        return compile();
      } catch (error) {
        if (!(error instanceof Unread)) throw error;
        reading ??= new (await import('./file-loader')).Reading(files, onProgress, decodeWhole);
        await reading.read(error.request[0], error.request[1]);
      }
    }
  };

  const outcome = await run(() => compileWith(builtins, text, open)).catch((error: unknown) => {
    if (error instanceof Refused) return error;
    throw error;
  });
  if (!(outcome instanceof Refused) && !outcome.warnings.some(({ fix }) => fix)) return outcome;
  // Advice, and the whole library that it draws on, are loaded only for a patch that needs them.
  const whole = await import('../wasm/compile').catch(() => undefined);
  if (whole) return run(() => whole.compilePatch(text, open));
  // With no connection the problems are still told, but briefly, and no fix can be tried.
  if (outcome instanceof Refused) throw new PatchError(withoutFixes(outcome.diagnostics));
  return { ...outcome, warnings: withoutFixes(outcome.warnings) };
}

const withoutFixes = (problems: readonly Diagnostic[]): Diagnostic[] =>
  problems.map(({ fix: _, ...rest }) => rest);
