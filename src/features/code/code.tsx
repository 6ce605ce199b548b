import { type ReadonlySignal, signal, useSignal, useSignalEffect } from '@preact/signals';
import type { ComponentChildren, VNode } from 'preact';
import { useLayoutEffect, useRef } from 'preact/hooks';
import { isSameDocument } from '../../document/patch';
import { COMPACT, ROOMY } from '../../editor/appearance';
import type { SavedKits } from '../../editor/monaco/tab-strip';
import type { TabbedEditor } from '../../editor/monaco/editor-tabs';
import { listenForUndo } from '../../editor/undo-keys';
import type { Fix } from '../../syntax/diagnostic';
import '../../ui/code.css';
import { PlainCode } from '../../ui/plain-code';
import type { Workspace } from '../../ui/workspace';
import { NON_FINITE, ProblemLine } from './problem-line';

const small = matchMedia('(max-width: 1100px), (max-height: 560px)');
const metrics = signal(small.matches ? COMPACT : ROOMY);
small.addEventListener('change', () => (metrics.value = small.matches ? COMPACT : ROOMY));

/** Where Ctrl+Z already has a meaning. */
const OWN_UNDO = 'input:not([type=range], [type=checkbox], [type=radio]), textarea, [role=textbox], dialog';

export function Code({
  doc,
  patch,
  playback,
  loadSavedKits,
  children,
}: Workspace & { loadSavedKits: () => Promise<SavedKits>; children?: ComponentChildren }): VNode {
  const host = useRef<HTMLDivElement>(null);
  const editor = useSignal<TabbedEditor | undefined>(undefined);
  const editorLost = useSignal(false);
  /** What the problems were found in. They stay on show while it is edited, but their spans do not hold. */
  const diagnosed = useSignal(doc.contents.peek());

  // Monaco is many times the size of all the rest, so it waits until there is a picture.
  useSignalEffect(() => {
    if (!patch.compiled.value) return;
    Promise.all([import('../../editor/monaco/editor-tabs'), loadSavedKits()])
      .then(([{ TabbedEditor }, saved]) => {
        if (!host.current) return;
        editor.value = new TabbedEditor(host.current, patch, metrics.value, saved);
      })
      .catch((error: unknown) => {
        editorLost.value = true;
        console.error(error);
      });
    return () => editor.peek()?.dispose();
  });
  useSignalEffect(() => editor.value?.mark(patch.problems.value));
  useSignalEffect(() => editor.value?.light(playback.sounding.value));
  useSignalEffect(() => editor.value?.setMetrics(metrics.value));
  // A handle is dragged, or an example picked, with the focus outside the editor.
  useLayoutEffect(
    () =>
      listenForUndo(window, doc, ({ target }) => !(target instanceof Element && target.closest(OWN_UNDO))),
    [doc],
  );
  useLayoutEffect(
    () => patch.problems.subscribe(() => (diagnosed.value = doc.contents.peek())),
    [patch, diagnosed],
  );

  const stale = !isSameDocument(doc.contents.value, diagnosed.value);
  const mend = (fix: Fix): void => {
    if (!isSameDocument(doc.contents.peek(), diagnosed.peek())) return;
    if (editor.value) editor.value.mend(fix);
    else if (!fix.file) doc.change({ origin: 'typing', edits: [fix], group: fix });
  };

  return (
    <section class="code" aria-label="Code">
      <div class="code-text">
        <div class="code-editor" ref={host} />
        {!editor.value && <PlainCode text={doc.text.value} metrics={metrics.value} />}
      </div>
      <ProblemLine
        problems={patch.problems.value}
        progress={patch.progress.value}
        warning={playback.warning.value ?? (playback.nonFinite.value ? NON_FINITE : undefined)}
        editorLost={editorLost.value}
        onPick={(problem) => editor.value?.goTo(problem)}
        onFix={mend}
        stale={stale}
      />
      {children}
    </section>
  );
}

/** Lights the code for a moment whenever `count` goes up: a new key makes a new element, and so a new animation. */
export function Flash({ count }: { count: ReadonlySignal<number> }): VNode | null {
  return count.value > 0 ? <div key={count.value} class="flash" /> : null;
}
