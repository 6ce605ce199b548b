// `use("My kit")`. The open patch takes a copy of the saved one, as a folder of its files, so it is whole wherever it is sent.
import { effect } from '@preact/signals';
import type { LivePatch } from '../../build/live-patch';
import { textIn } from '../../editor/file-text';
import type { SavedKits } from '../../editor/monaco/tab-strip';
import { type Files, filesNamed } from '../../formats/files';
import { pathFrom, sourcePath } from '../../syntax/paths';
import type { Library } from './library';
import { loadFiles, unloadedFiles } from './storage/files';
import { refsIn, type Saved } from './storage/format';

export class SavedCopies implements SavedKits {
  private reading: Promise<void> | undefined;

  constructor(
    private readonly library: Library,
    patch: LivePatch,
  ) {
    // The compiler's fix for a file that is missing is an edit to that file.
    effect(() => {
      for (const { fix } of patch.checked.value?.problems ?? []) {
        const saved =
          fix?.file !== undefined && this.isMissing(fix.file) ? this.savedAt(fix.file) : undefined;
        if (saved) void this.supply(saved, fix!.file!);
      }
    });
  }

  async names(): Promise<string[]> {
    await this.read();
    const { patches, doc } = this.library;
    return (patches.peek() ?? []).map(({ name }) => name).filter((name) => name !== doc.label.peek().name);
  }

  differs(path: string): boolean {
    const saved = this.savedAt(path);
    if (!saved) return false;
    const contents = this.library.doc.contents.value;
    // Its files are not read for this, so they are told apart only by their sizes.
    const resized = [...refsIn(saved)].some(
      ([name, { size }]) => (contents.files.get(pathFrom(path, name))?.length ?? size) !== size,
    );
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
