import { Refused, resolveText } from '../compiler';
import type { FileOpener } from '../compiler/builder';
import type { Files } from '../formats/files';
import type { DecodeWhole } from '../formats/sound/codec';
import type { Builtins } from '../library/builtin';
import { builtinsFor } from '../library/on-demand';
import { type Diagnostic, PatchError } from '../syntax/diagnostic';
import { Parser } from '../syntax/parse';
import type { Staging } from '../wasm/plan';
import type { Program } from '../wasm/program';
import { type Caches, translate } from '../wasm/translate';
import type { FileLoader, FileSource, OnProgress } from './file-loader';

/** Stops the compiler, which cannot wait, at a file that was not loaded ahead: one that only a proposed fix names, for example. */
class NotLoaded extends Error {
  constructor(readonly request: Parameters<FileOpener>) {
    super();
  }
}

/** Only music gains by the finer staging. The samples are the same without it, so it may fail to load. */
async function stagingFor(builtins: Builtins): Promise<Staging | undefined> {
  if (!['lowpass', 'env', 'seq', 'play', 'drums'].some((name) => builtins.has(name))) return undefined;
  return (await import('../wasm/staging').catch(() => undefined))?.stageFinely;
}

/** Compiles one version of a patch after another. Whatever it has kept, the result is what a new `Build` would give. */
export class Build {
  /** The files that the last version used. A mistake hides those that the compiler did not reach. */
  usedFiles: Files = new Map();
  private readonly parser = new Parser();

  /** Without `caches`, only the tree is kept between versions. */
  constructor(public caches?: Caches) {}

  /** Parses, finds the files that the text names, loads them, and builds. Rejects with PatchError. */
  async compile(
    text: string,
    files: Files | FileSource,
    onProgress?: OnProgress,
    decodeWhole?: DecodeWhole,
  ): Promise<Program> {
    const { parser } = this;
    let loader: FileLoader | undefined;
    this.usedFiles = new Map();
    const getLoader = async (): Promise<FileLoader> => {
      loader ??= new (await import('./file-loader')).FileLoader(files, onProgress, decodeWhole);
      this.usedFiles = loader.used;
      return loader;
    };
    const open: FileOpener = (...request) => {
      const opened = loader?.open(...request);
      if (!opened) throw new NotLoaded(request);
      return opened;
    };
    const withFiles = async <Result>(work: () => Result): Promise<Result> => {
      for (;;) {
        try {
          return work();
        } catch (error) {
          if (!(error instanceof NotLoaded)) throw error;
          await (await getLoader()).load(error.request[0], error.request[1]);
        }
      }
    };
    let isResolved = false as boolean;
    const attempt = async (builtins: Builtins): Promise<Program | Refused> => {
      try {
        const resolved = resolveText(text, builtins, parser);
        isResolved = true;
        const finder = resolved.mayReadFiles
          ? await import('./dependencies').catch(() => undefined)
          : undefined;
        const dependencies = finder?.findDependencies(resolved) ?? [];
        if (dependencies.length > 0) await (await getLoader()).loadAhead(dependencies);
        const staging = await stagingFor(builtins);
        return await withFiles(() => translate(resolved, open, this.caches, staging));
      } catch (error) {
        if (error instanceof Refused) return error;
        throw error;
      }
    };

    const first = await attempt(await builtinsFor(text));
    if (!(first instanceof Refused) && !first.warnings.some(({ fix }) => fix)) return first;
    // Advice, and the whole library that it draws on, are loaded only for a patch that needs them.
    const whole = await import('../wasm/compile').catch(() => undefined);
    // `builtinsFor` only skims the text, and may have missed a name.
    const outcome = whole && !isResolved ? await attempt(whole.BUILTINS) : first;
    const refused = outcome instanceof Refused;
    // With no connection the problems are still told, but briefly, and no fix can be tried.
    const problems = whole
      ? await withFiles(() =>
          whole.withAdvice(text, refused ? outcome.faults : outcome.warnings, open, parser),
        )
      : withoutFixes(refused ? outcome.diagnostics : outcome.warnings);
    if (refused) throw new PatchError(problems);
    return { ...outcome, warnings: problems };
  }
}

/** Text and files to a program, with a `Build` of its own. */
export const compileDocument: Build['compile'] = (...request) => new Build().compile(...request);

const withoutFixes = (problems: readonly Diagnostic[]): Diagnostic[] =>
  problems.map(({ fix: _, ...rest }) => rest);
