import { signal, useSignal, useSignalEffect } from '@preact/signals';
import type { VNode } from 'preact';
import { useLayoutEffect, useMemo, useRef } from 'preact/hooks';
import { applyEdits } from '../../document/edit';
import { COMPACT, ROOMY } from '../../editor/appearance';
import { recordPast } from '../../editor/controls/past';
import type { PatchEditor } from '../../editor/monaco/editor';
import type { Instrument } from '../../playback/playback';
import type { Fix } from '../../syntax/diagnostic';
import '../../ui/code.css';
import { PlainCode } from '../../ui/plain-code';
import { useLazy } from '../../ui/use-lazy';
import { ProblemLine } from './problem-line';

const small = matchMedia('(max-width: 1100px), (max-height: 560px)');
const metrics = signal(small.matches ? COMPACT : ROOMY);
small.addEventListener('change', () => (metrics.value = small.matches ? COMPACT : ROOMY));

/** Where Ctrl+Z already has a meaning. */
const OWN_UNDO = 'input:not([type=range], [type=checkbox], [type=radio]), textarea, [role=textbox], dialog';

export function Code({ instrument }: { instrument: Instrument }): VNode {
  const { patch, nonFinite } = instrument;
  const host = useRef<HTMLDivElement>(null);
  const editor = useSignal<PatchEditor | undefined>(undefined);
  const editorLost = useSignal(false);
  const takePast = useMemo(() => recordPast(patch), [patch]);
  /** The text that the problems were found in. They stay on show while it is edited, but their spans do not hold. */
  const diagnosed = useSignal('');

  // Monaco is many times the size of all the rest, so it waits until there is a picture.
  useSignalEffect(() => {
    if (!patch.compiled.value) return;
    import('../../editor/monaco/editor')
      .then(({ PatchEditor }) => {
        if (!host.current) return;
        editor.value = new PatchEditor(host.current, instrument, metrics.value, takePast());
      })
      .catch((error: unknown) => {
        editorLost.value = true;
        console.error(error);
      });
    return () => editor.peek()?.dispose();
  });
  useSignalEffect(() => editor.value?.mark(patch.problems.value));
  useSignalEffect(() => editor.value?.light(instrument.sounding.value));
  useSignalEffect(() => editor.value?.setMetrics(metrics.value));
  useSignalEffect(() => editor.value && undoFromAnywhere(editor.value));
  useLayoutEffect(
    () => patch.problems.subscribe(() => (diagnosed.value = patch.text.peek())),
    [patch, diagnosed],
  );

  const tour = useLazy(patch.compiled.value, () => import('../tour/card'));

  const mend = (fix: Fix): void => {
    if (patch.text.peek() !== diagnosed.peek()) return;
    patch.edit(applyEdits(patch.text.peek(), [fix]));
    editor.value?.focus();
  };

  return (
    <section class="code" aria-label="Code">
      <div class="code-text">
        <div class="code-editor" ref={host} />
        {!editor.value && <PlainCode text={patch.text.value} metrics={metrics.value} />}
      </div>
      <ProblemLine
        problems={patch.problems.value}
        progress={patch.progress.value}
        nonFinite={nonFinite.value}
        editorLost={editorLost.value}
        onPick={(problem) => editor.value?.goTo(problem)}
        onFix={mend}
        stale={patch.text.value !== diagnosed.value}
      />
      {typeof tour === 'object' && <tour.TourCard patch={patch} />}
    </section>
  );
}

/** A handle is dragged, or an example picked, with the focus outside the editor. Returns what stops it. */
function undoFromAnywhere(editor: PatchEditor): () => void {
  const listener = (event: KeyboardEvent): void => {
    const { key, code, ctrlKey, metaKey, altKey, shiftKey, target } = event;
    // On a layout with no Latin letters, the key's place says which it is.
    const letter = (key > '\x7f' ? code.replace('Key', '') : key).toLowerCase();
    if (!(ctrlKey || metaKey) || altKey || !(letter === 'z' || (letter === 'y' && ctrlKey))) return;
    if (target instanceof Element && target.closest(OWN_UNDO)) return;
    event.preventDefault();
    event.stopPropagation();
    editor.travel(letter === 'y' || shiftKey ? 'redo' : 'undo');
  };
  addEventListener('keydown', listener, true);
  return () => removeEventListener('keydown', listener, true);
}
