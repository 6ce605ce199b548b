// `use("My kit")`. The open patch takes a copy of the saved one, as a folder of its files, so it is whole wherever it is sent.
import { effect } from '@preact/signals';
import type { LivePatch } from '../../build/live-patch';
import { nearest } from '../../compiler/spelling';
import { textIn } from '../../editor/file-text';
import type { SavedKits } from '../../editor/monaco/tab-strip';
import { sizeOfFile } from '../../formats/blobs';
import { bareName, type Files, filesNamed } from '../../formats/files';
import { type Diagnostic, replace } from '../../syntax/diagnostic';
import { pathFrom, sourcePath, titleOfPath } from '../../syntax/paths';
import type { Library } from './library';
import { loadFiles, unloadedFiles } from './storage/files';
import { refsIn, type Saved } from './storage/format';

export class SavedCopies implements SavedKits {
  private reading: Promise<void> | undefined;
  /** By the problem of a file that is missing: the saved patch that its name may be a slip for. */
  private readonly hints = new WeakMap<Diagnostic, Diagnostic>();

  constructor(
    private readonly library: Library,
    patch: LivePatch,
  ) {
    // The compiler's fix for a file that is missing is an edit to that file.
    effect(() => {
      for (const { fix } of patch.checked.value?.problems ?? []) {
        if (fix?.file === undefined || !this.isMissing(fix.file)) continue;
        const saved = this.savedAt(fix.file);
        if (saved) void this.supply(saved, fix.file);
      }
    });
    // The compiler does not know the library, so its problems are added to here.
    effect(() => {
      const [checked, shown] = [patch.checked.value, patch.problems.value];
      if (!checked) return;
      for (const problem of checked.problems) this.findHint(problem);
      const problems = this.withHints(checked.problems);
      if (problems !== checked.problems) patch.checked.value = { ...checked, problems };
      // Problems that are shown anew are taken to be those of the text as it stands.
      if (!patch.compiling.value) patch.problems.value = this.withHints(shown);
    });
  }

  async names(): Promise<string[]> {
    await this.read();
    return this.otherNames;
  }

  differs(path: string): boolean {
    const saved = this.savedAt(path);
    if (!saved) return false;
    const contents = this.library.doc.contents.value;
    // Its files are not read for this, so they are told apart only by their sizes.
    const resized = [...refsIn(saved)].some(([name, { size }]) => {
      const bytes = contents.files.get(pathFrom(path, name));
      return bytes !== undefined && sizeOfFile(bytes) !== size;
    });
    return resized || saved.text !== textIn(contents, path);
  }

  update(path: string): void {
    const { doc } = this.library;
    const [saved, open] = [this.savedAt(path), doc.patch.peek()];
    if (saved)
      void this.copy(saved, path).then(
        (files) => open === doc.patch.peek() && doc.change({ origin: 'tool', files }),
      );
  }

  private get otherNames(): string[] {
    const { patches, doc } = this.library;
    return (patches.value ?? []).map(({ name }) => name).filter((name) => name !== doc.label.peek().name);
  }

  private findHint(problem: Diagnostic): void {
    const path = problem.fix?.file;
    if (path === undefined || this.hints.has(problem) || !this.isMissing(path) || this.savedAt(path)) return;
    const meant = nearest(bareName(titleOfPath(path)).replace(/\.xy$/i, ''), this.otherNames);
    if (meant === undefined) return;
    const message = `There is no "${titleOfPath(path)}". Did you mean the saved patch "${meant}"?`;
    const fix = replace(problem, `"${meant.replace(/["\\]/g, '\\$&')}"`);
    this.hints.set(problem, { ...problem, message, fix });
  }

  /** Each problem stays, after its hint, so that the file can still be created. With nothing to add, it is the same list. */
  private withHints(problems: readonly Diagnostic[]): readonly Diagnostic[] {
    const all = problems.flatMap((problem) => {
      const hint = this.hints.get(problem);
      return hint && !problems.includes(hint) ? [hint, problem] : problem;
    });
    return all.length > problems.length ? all : problems;
  }

  /** From then on the library keeps the list up to date. */
  private read(): Promise<void> {
    return (this.reading ??= this.library.refresh());
  }

  /** After a reload, the patch's own copy may still be on its way from storage. */
  private isMissing(path: string): boolean {
    const { doc, autosave } = this.library;
    return (
      !doc.contents.peek().files.has(path) && !unloadedFiles(autosave.current).some(([name]) => name === path)
    );
  }

  /** The saved patch whose copy would be at a path. One that uses its own name is not copied into its own copy. */
  private savedAt(path: string): Saved | undefined {
    void this.read();
    return this.library.patches.value?.find(({ name }) => {
      const own = `/${sourcePath(undefined, name)}`;
      const folders = `/${path}`.slice(0, -own.length);
      return `/${path}`.endsWith(own) && !`${folders}/`.includes(`/${name}/`);
    });
  }

  private async supply(saved: Saved, path: string): Promise<void> {
    const { doc } = this.library;
    const open = doc.patch.peek();
    const files = await this.copy(saved, path);
    const has = open.contents.peek().files;
    if (!has.has(path)) doc.supply(open, new Map([...files].filter(([name]) => !has.has(name))));
  }

  private async copy(saved: Saved, path: string): Promise<Files> {
    const own = filesNamed(saved.text, await loadFiles(this.library.database, saved));
    const beside = [...own].map(([name, bytes]) => [pathFrom(path, name), bytes] as const);
    return new Map([...beside, [path, new TextEncoder().encode(saved.text)]]);
  }
}
