// What the library should do, in the simplest terms: no storage, no edits, and whole copies for undo.

/** A file's contents are a short text. */
export interface Contents {
  readonly text: string;
  readonly files: Readonly<Record<string, string>>;
}

export interface SavedPatch {
  name: string;
  contents: Contents;
  version: number;
}

export interface Patch {
  contents: Contents;
  title?: string;
  saved?: { readonly as: SavedPatch; readonly version: number };
}

export type Answer = 'Keep both' | 'Replace' | 'nothing';

export const keyOf = ({ text, files }: Contents): string =>
  JSON.stringify([text, Object.entries(files).sort()]);
export const nameOf = ({ saved, title }: Patch): string | undefined => saved?.as.name ?? title;

export class Model {
  saved: SavedPatch[] = [];
  /** Every state that has been in the editor. */
  readonly seen: Patch[] = [];
  /** Whether the last step to undo is a run of Backspaces, which the next run joins. */
  private erasing = false;
  private steps: Record<'undo' | 'redo', [Patch, Contents][]> = { undo: [], redo: [] };

  constructor(public patch: Patch) {}

  change(change: Partial<Contents>, erasing = false): void {
    if (!(erasing && this.erasing)) this.step();
    this.erasing = erasing;
    this.patch.contents = { ...this.patch.contents, ...change };
  }

  /** Opening the saved version that is already open, and unchanged, does nothing. */
  open(patch: Patch): void {
    const [wanted, open] = [patch.saved, this.patch.saved];
    const isOpen = wanted && wanted.as === open?.as && wanted.version === open.version;
    if (isOpen && keyOf(this.patch.contents) === keyOf(patch.contents)) return;
    this.step();
    this.patch = patch;
  }

  travel(direction: 'undo' | 'redo'): void {
    const step = this.steps[direction].pop();
    this.erasing = false;
    this.seen.push({ ...this.patch });
    if (!step) return;
    this.steps[direction === 'undo' ? 'redo' : 'undo'].push([this.patch, this.patch.contents]);
    this.patch = Object.assign(step[0], { contents: step[1] });
  }

  reload(): void {
    this.steps = { undo: [], redo: [] };
    this.erasing = false;
  }

  named(name: string): SavedPatch | undefined {
    return this.saved.find((saved) => saved.name === name);
  }

  /** Says whether the user has to be asked. */
  save(name: string, answer: Answer): boolean {
    const { contents, saved } = this.patch;
    let target = this.named(name);
    const differs = target !== undefined && keyOf(target.contents) !== keyOf(contents);
    const asks = differs && !(saved?.as === target && saved?.version === target!.version);
    if (asks && answer === 'nothing') return true;
    if (!target || (asks && answer === 'Keep both')) {
      let free = name;
      for (let copy = 2; this.named(free); copy++) free = `${name} ${copy}`;
      this.saved.push((target = { name: free, contents, version: 0 }));
    } else if (differs) {
      Object.assign(target, { contents, version: target.version + 1 });
    }
    this.patch.saved = { as: target, version: target.version };
    return asks;
  }

  private step(): void {
    this.steps.undo.push([this.patch, this.patch.contents]);
    this.steps.redo = [];
    this.erasing = false;
  }
}
