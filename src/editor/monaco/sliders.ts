import { editor, type IDisposable, Range } from 'monaco-editor/editor';
import { computed } from '@preact/signals';
import { type Adjustable, type Draggable, draggablesOf } from '../controls/draggables';
import { rangeOf, type SliderRange } from '../controls/range';
import { Scale } from '../controls/scale';
import { Slider, SLIDER_COLUMNS } from './slider';

/** Lines beyond those in view whose sliders are kept ready. */
const MARGIN = 2;

/** Room before the word `slider`. There it stays put while the digits after it change. */
const GAP: editor.IModelDecorationOptions = {
  stickiness: editor.TrackedRangeStickiness.NeverGrowsWhenTypingAtEdges,
  before: {
    content: '\u00a0'.repeat(SLIDER_COLUMNS),
    inlineClassName: 'inline-slider-gap',
    cursorStops: editor.InjectedTextCursorStops.Left,
  },
};

interface Place {
  readonly draggable: Draggable;
  readonly range: SliderRange;
  readonly word: Range;
}

/** Makes a gap at each `slider(…)`, and puts a slider in those that are in view. */
export class Sliders implements IDisposable {
  private readonly model: editor.ITextModel;
  /** Both are by the id of the gap, which Monaco carries through edits. */
  private places = new Map<string, Place>();
  private readonly shown = new Map<string, Slider>();
  private readonly listeners: readonly IDisposable[];

  constructor(
    private readonly view: editor.ICodeEditor,
    private readonly patch: Adjustable,
  ) {
    this.model = view.getModel()!;
    this.listeners = [
      view.onDidScrollChange(() => this.show()),
      view.onDidLayoutChange(() => this.show()),
      view.onDidChangeConfiguration(() => this.show()),
      { dispose: computed(() => draggablesOf(patch)).subscribe((draggables) => this.find(draggables)) },
    ];
  }

  dispose(): void {
    for (const each of [...this.listeners, ...this.shown.values()]) each.dispose();
  }

  /** A gap that is still right is left alone, so that typing costs Monaco nothing for it. */
  private find(draggables: readonly Draggable[]): void {
    const { model } = this;
    const text = this.patch.doc.text.peek();
    const stale = new Set(this.places.keys());
    const gaps = new Map([...stale].map((id) => [model.getDecorationRange(id)?.toString(), id]));
    const found = draggables.flatMap((draggable) => {
      const range = rangeOf(draggable, text);
      if (!range) return [];
      const { start, end } = draggable.call!;
      const word = Range.fromPositions(model.getPositionAt(start), model.getPositionAt(end));
      const id = gaps.get(word.toString());
      if (id !== undefined) stale.delete(id);
      return { id, draggable, range, word };
    });
    const wanted = found.flatMap(({ id, word }) => (id === undefined ? { range: word, options: GAP } : []));
    const ids = stale.size + wanted.length > 0 ? model.deltaDecorations([...stale], wanted) : [];
    this.places = new Map(found.map((place) => [place.id ?? ids.shift()!, place]));
    this.show();
  }

  private show(): void {
    const { view, places, shown } = this;
    const visible = view.getVisibleRanges();
    const first = (visible[0]?.startLineNumber ?? 0) - MARGIN;
    const last = (visible.at(-1)?.endLineNumber ?? 0) + MARGIN;
    const inView = ({ word }: Place): boolean =>
      word.startLineNumber >= first && word.startLineNumber <= last;
    for (const [id, slider] of shown) {
      const place = places.get(id);
      if (place && (inView(place) || slider.inUse)) continue;
      slider.dispose();
      shown.delete(id);
    }

    let next: HTMLElement | undefined;
    for (const [id, place] of [...places].reverse()) {
      if (!shown.has(id) && !inView(place)) continue;
      const { draggable, range, word } = place;
      const state = { draggable, scale: new Scale(range), position: word.getStartPosition() };
      let slider = shown.get(id);
      if (slider) slider.update(state);
      else shown.set(id, (slider = new Slider(view, this.patch, state)));
      // Tab goes by the order of the nodes.
      const node = slider.getDomNode();
      if (next?.compareDocumentPosition(node) === Node.DOCUMENT_POSITION_FOLLOWING && !slider.inUse)
        next.before(node);
      next = node;
    }
  }
}
