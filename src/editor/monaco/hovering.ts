import type { editor, IDisposable, languages, Position } from 'monaco-editor/editor';
import type { Span } from '../../syntax/diagnostic';
import { type Outline, outlineOf } from '../../syntax/outline';
import type { AnalysisClient } from '../services/analysis-client';
import { Monitor } from '../services/probe/monitor';
import { explainAt } from '../services/reading/explanation';
import { meaningAt } from '../services/reading/meaning';
import { code } from '../services/wording';
import { rangeOf, spanOf } from './ranges';
import type { Surroundings } from './surroundings';

/** The selection, if it is under the pointer and is more than one word. */
function selectionAt(view: editor.ICodeEditor, model: editor.ITextModel, at: Position): Span | undefined {
  const selection = view.getSelection();
  if (!selection?.containsPosition(at)) return undefined;
  const span = spanOf(model, selection);
  const { tokens } = outlineOf(model.getValue());
  return tokens.filter(({ start, end }) => start >= span.start && end <= span.end).length > 1
    ? span
    : undefined;
}

export function explanations(view: editor.ICodeEditor, around: Surroundings): languages.HoverProvider {
  return {
    provideHover(model, position) {
      if (selectionAt(view, model, position)) return undefined;
      const found = explainAt(around.outline(), model.getOffsetAt(position));
      return found && { range: rangeOf(model, found), contents: [{ value: found.markdown }] };
    },
  };
}

/**
 * Adds a value or a live scope to hovers. A hover holds only Markdown, so the scope's place is kept by a
 * block quote with a number in it, which the canvas moves into once Monaco has shown it.
 */
export class Readings implements languages.HoverProvider, IDisposable {
  private readonly observer = new MutationObserver(() => this.fill());
  private readonly widgets: Element;
  /** The patches of the last few hovers, by number. Monaco asks for more hovers than it shows. */
  private readonly patches = new Map<number, string>();
  private count = 0;
  private monitor: Monitor | undefined;

  constructor(
    private readonly view: editor.ICodeEditor,
    private readonly client: AnalysisClient,
    private readonly around: Surroundings,
  ) {
    this.widgets = view.getContainerDomNode().querySelector('.overflowingContentWidgets')!;
    this.observer.observe(this.widgets, { childList: true, subtree: true });
  }

  async provideHover(model: editor.ITextModel, position: Position): Promise<languages.Hover | undefined> {
    const { around } = this;
    const span =
      selectionAt(this.view, model, position) ?? nameAt(around.outline(), model.getOffsetAt(position));
    const reading =
      span && (await this.client.read(model.getValue(), span, around.sources(), around.files()));
    if (!span || !reading) return undefined;
    const range = rangeOf(model, span);
    if ('value' in reading) return { range, contents: [{ value: code(`= ${reading.value}`) }] };
    this.patches.set(++this.count, reading.patch).delete(this.count - 8);
    return { range, contents: [{ value: `> ${this.count}` }] };
  }

  dispose(): void {
    this.observer.disconnect();
    this.monitor?.dispose();
  }

  private fill(): void {
    const slot = this.widgets.querySelector('.monaco-hover blockquote:not(:has(canvas))');
    const patch = slot && this.patches.get(Number(slot.textContent));
    if (slot && patch) void (this.monitor ??= new Monitor(this.client)).show(slot, patch);
  }
}

function nameAt(outline: Outline, offset: number): Span | undefined {
  const kind = meaningAt(outline, offset)?.kind;
  return kind === 'definition' || kind === 'builtin' ? outline.tokenAt(offset) : undefined;
}
