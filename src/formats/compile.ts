import { Unresolved } from '../compiler';
import type { FileOpener } from '../compiler/build';
import { builtinsFor } from '../library/on-demand';
import type { Program } from '../wasm/program';
import { compileWith } from '../wasm/translate';
import type { FileSource, OnProgress, Reading } from './reading';
import type { DecodeWhole } from './sound/codec';
import type { Files } from './work';

/** Stops the compiler, which cannot wait, until a file has been read. */
class Unread extends Error {
  constructor(readonly request: Parameters<FileOpener>) {
    super();
  }
}

/** Text and files to a program. Only the files that the patch uses are read. Rejects with PatchError. */
export async function compileWork(
  text: string,
  files: Files | FileSource,
  onProgress?: OnProgress,
  decodeWhole?: DecodeWhole,
): Promise<Program> {
  let builtins = await builtinsFor(text);
  let reading: Reading | undefined;
  const open: FileOpener = (...request) => {
    const opened = reading?.opened(...request);
    if (!opened) throw new Unread(request);
    return opened;
  };
  for (;;) {
    try {
      return compileWith(builtins, text, open);
    } catch (error) {
      const whole = error instanceof Unresolved ? (await import('../library')).BUILTINS : builtins;
      if (error instanceof Unread) {
        reading ??= new (await import('./reading')).Reading(files, onProgress, decodeWhole);
        await reading.read(error.request[0], error.request[1]);
      } else if (whole.size > builtins.size) builtins = whole;
      else throw error;
    }
  }
}
