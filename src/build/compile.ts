import { Refused, resolveText } from '../compiler';
import type { FileOpener } from '../compiler/builder';
import type { Linker } from '../compiler/linking/linker';
import type { ResolvedText } from '../compiler/names';
import type { Files } from '../formats/files';
import type { DecodeWhole } from '../formats/sound/codec';
import { builtinsFor, familiesIn } from '../library/on-demand';
import { type Diagnostic, PatchError } from '../syntax/diagnostic';
import { Parser } from '../syntax/parse';
import type { Extras } from '../wasm/plan';
import type { Program } from '../wasm/program';
import { type Caches, translate } from '../wasm/translate';
import type { FileLoader, FileSource, OnProgress } from './file-loader';

/** Stops the compiler, which cannot wait, at a file that was not loaded ahead: one that only a proposed fix names, for example. */
class NotLoaded extends Error {
  constructor(readonly request: Parameters<FileOpener>) {
    super();
  }
}

/** Built-ins of the families that gain by the finer staging. */
const MUSIC = ['lowpass', 'env', 'seq', 'play', 'drums'];

const loadExtras = async (): Promise<Extras> => (await import('../wasm/extras')).EXTRAS;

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
    open.progress = (file, planned) => onProgress?.({ file, share: 1, planned });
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
    const [builtins, loaded] = await Promise.all([
      builtinsFor(text),
      familiesIn(text).length > 0 ? loadExtras() : undefined,
    ]);
    const isMusic = MUSIC.some((name) => builtins.has(name));
    const resolveAlone = async (): Promise<ResolvedText> => {
      const resolved = resolveText(text, builtins, parser);
      const finder = resolved.mayReadFiles
        ? await import('./dependencies').catch(() => undefined)
        : undefined;
      const dependencies = finder?.findDependencies(resolved) ?? [];
      if (dependencies.length > 0) await (await getLoader()).loadAhead(dependencies);
      return resolved;
    };
    let whole = builtins.has('use') ? await import('./whole') : undefined;
    let linker: Linker | undefined = whole?.createLinker(open, parser);
    let isResolved = false as boolean;
    const attempt = async (): Promise<Program | Refused> => {
      try {
        const resolved = await (whole?.resolveLinked(text, linker!, getLoader, withFiles) ?? resolveAlone());
        isResolved = true;
        const extras = whole
          ? await loadExtras()
          : loaded && { ...loaded, ...(!isMusic && { staging: undefined }) };
        const program = await withFiles(() => translate(resolved, open, this.caches, extras));
        return program.oversample > 1 ? (await import('../wasm/oversampling')).withFilters(program) : program;
      } catch (error) {
        if (error instanceof Refused) return error;
        throw error;
      }
    };

    let outcome = await attempt();
    if (!(outcome instanceof Refused) && !outcome.warnings.some(({ fix }) => fix)) return outcome;
    if (!whole) {
      // Advice, and the whole library that it draws on, are loaded only for a patch that needs them.
      whole = await import('./whole').catch(() => undefined);
      linker = whole?.createLinker(open, parser);
      // `builtinsFor` only skims the text, and may have missed a name.
      if (whole && !isResolved) outcome = await attempt();
    }
    const last = outcome;
    const refused = last instanceof Refused;
    // With no connection the problems are still told, but briefly, and no fix can be tried.
    const problems = whole
      ? await withFiles(() => whole.withAdvice(text, refused ? last.faults : last.warnings, linker!))
      : withoutFixes(refused ? last.diagnostics : last.warnings);
    if (refused) throw new PatchError(problems);
    return { ...last, warnings: problems };
  }
}

/** Text and files to a program, with a `Build` of its own. */
export const compileDocument: Build['compile'] = (...request) => new Build().compile(...request);

const withoutFixes = (problems: readonly Diagnostic[]): Diagnostic[] =>
  problems.map(({ fix: _, ...rest }) => rest);
