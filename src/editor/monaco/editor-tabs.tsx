import { computed, effect, type ReadonlySignal, signal, untracked } from '@preact/signals';
import type { editor, IDisposable } from 'monaco-editor/editor';
import { render } from 'preact';
import type { LivePatch } from '../../build/live-patch';
import type { Transaction } from '../../document/document';
import type { Edit } from '../../document/edit';
import { isSameDocument, type PatchDocument } from '../../document/patch';
import { filesNamed } from '../../formats/files';
import type { Diagnostic, Span } from '../../syntax/diagnostic';
import { isSourceName } from '../../syntax/paths';
import type { Metrics } from '../appearance';
import { fileOf } from '../controls/files';
import { acrossFiles, textIn } from '../file-text';
import { LinkedOutline, type Sources } from '../services/sources';
import { PatchEditor } from './editor';
import type { Surroundings } from './surroundings';
import { type SavedKits, TabStrip } from './tab-strip';

/** The editor of a patch and of the files of text that it reaches, with a tab for each. This module is large: import it lazily. */
export class TabbedEditor {
  /** The path of the file on show. The patch's own text has none. */
  private readonly active = signal<string | undefined>(undefined);
  private readonly paths: ReadonlySignal<readonly string[]>;
  private readonly problems = signal<readonly Diagnostic[]>([]);
  private readonly strip = document.createElement('div');
  private readonly pane = document.createElement('div');
  /** The caret and the scroll of each tab that has been left. */
  private readonly states = new Map<string | undefined, editor.ICodeEditorViewState | null>();
  private readonly stops: readonly (() => void)[];
  private editor: PatchEditor & IDisposable;
  private sounding: readonly Span[] = [];

  constructor(
    host: HTMLElement,
    private readonly patch: LivePatch,
    private metrics: Metrics,
    private readonly saved?: SavedKits,
  ) {
    const { doc } = patch;
    this.paths = computed(() => [...doc.shared.value.files.keys()].filter(isSourceName).sort());
    this.pane.className = 'editor-pane';
    host.append(this.strip, this.pane);
    this.editor = this.create();
    const { active, paths, problems } = this;
    const pick = (file: string | undefined, focus: boolean): void => this.open(file, focus);
    render(<TabStrip {...{ doc, active, paths, problems, saved }} onPick={pick} />, this.strip);
    this.stops = [
      // Monaco may be in the middle of the key or the command that has made the change.
      doc.listen((transaction) => queueMicrotask(() => this.follow(transaction))),
      effect(() => {
        const { value } = problems;
        untracked(() => this.editor.mark(value.filter(({ file }) => file === active.value)));
      }),
    ];
  }

  setMetrics(metrics: Metrics): void {
    this.editor.setMetrics((this.metrics = metrics));
  }

  mark(problems: readonly Diagnostic[]): void {
    this.problems.value = problems;
  }

  /** Lights the steps of patterns that are sounding. A program's spans hold only in the text that it was compiled from. */
  light(spans: readonly Span[]): void {
    const file = this.active.value;
    this.sounding = spans;
    const isCurrent = !fileOf(this.patch, file).sinceLoaded.value;
    this.editor.light(isCurrent ? spans.filter((span) => span.file === file) : []);
  }

  goTo(place: Span): void {
    this.open(place.file);
    this.editor.goTo(place);
  }

  /** Makes a quick fix, and shows the file that it is in. */
  mend(fix: Edit): void {
    const { doc } = this.patch;
    doc.change({ origin: 'typing', ...acrossFiles(doc.contents.peek(), [fix]), group: {} });
    if (fix.file === this.active.peek()) this.editor.focus();
    else this.goTo({ ...fix, start: fix.start + fix.text.length });
  }

  dispose(): void {
    for (const stop of this.stops) stop();
    this.editor.dispose();
    render(null, this.strip);
    this.strip.remove();
    this.pane.remove();
  }

  private open(file: string | undefined, focus = this.pane.contains(document.activeElement)): void {
    if (file !== this.active.peek() && (file === undefined || this.paths.peek().includes(file))) {
      this.states.set(this.active.peek(), this.editor.viewState);
      this.editor.dispose();
      this.active.value = file;
      this.editor = this.create();
      this.editor.viewState = this.states.get(file) ?? null;
      this.editor.mark(this.problems.peek().filter((problem) => problem.file === file));
      untracked(() => this.light(this.sounding));
    }
    if (focus) this.editor.focus();
  }

  /** An undo is shown where it happens, and another patch opens at its own text, unless it is a saved version of this one. */
  private follow({ origin, direction, before, after, previous }: Transaction): void {
    if (!this.pane.isConnected) return;
    const [file, paths] = [this.active.peek(), this.paths.peek()];
    const isServed = (direction === 'undo' ? previous : this.patch.doc.patch.peek()).provenance === 'served';
    const changed = [file, undefined, ...paths].filter(
      (each) => textIn(before, each) !== textIn(after, each),
    );
    if (origin === 'open' && !isServed) {
      this.open(undefined);
      this.states.clear();
    } else if (file !== undefined && !paths.includes(file)) this.open(undefined);
    else if (direction && changed.length > 0) this.open(changed[0]);
  }

  private create(): PatchEditor {
    const { patch, pane, metrics } = this;
    const file = this.active.peek();
    return untracked(() => new PatchEditor(pane, fileOf(patch, file), metrics, this.surroundingsOf(file)));
  }

  private surroundingsOf(file: string | undefined): Surroundings {
    const { doc, checked } = this.patch;
    const sources = computed((): Sources => {
      const paths = [undefined, ...this.paths.value];
      return { file, texts: new Map(paths.map((path) => [path, textIn(doc.contents.value, path)])) };
    });
    const outline = computed(() => new LinkedOutline(sources.value));
    return {
      checked: computed(() => {
        const [last, now] = [checked.value, doc.contents.value];
        if (!last || !isSameDocument({ files: now.files, ...last }, now)) return undefined;
        return {
          text: textIn(now, file),
          problems: last.problems.filter((problem) => problem.file === file),
        };
      }),
      sources: () => sources.peek(),
      files: () => filesNamed(doc.text.peek(), doc.contents.peek().files),
      outline: () => outline.peek(),
      fileNames: async () => [
        ...new Set([...namesFrom(file, doc.contents.peek()), ...((await this.saved?.names()) ?? [])]),
      ],
      edit: (edits) =>
        edits.length === 1 && edits[0]!.file !== file
          ? queueMicrotask(() => this.mend(edits[0]!))
          : doc.change({ origin: 'tool', ...acrossFiles(doc.contents.peek(), edits) }),
      show: (place) => queueMicrotask(() => this.goTo(place)),
    };
  }
}

/** How one file would name each of the others that is in its folder, or inside that. */
function namesFrom(file: string | undefined, { files }: PatchDocument): string[] {
  const folder = file?.replace(/[^/]*$/, '') ?? '';
  return [...files.keys()]
    .filter((path) => path !== file && path.startsWith(folder) && isSourceName(path))
    .map((path) => path.slice(folder.length).replace(/\/patch\.xy$/, ''));
}
