import { type ReadonlySignal, signal, useSignal, useSignalEffect } from '@preact/signals';
import type { ComponentChildren, VNode } from 'preact';
import { useLayoutEffect, useRef } from 'preact/hooks';
import { COMPACT, ROOMY } from '../../editor/appearance';
import type { PatchEditor } from '../../editor/monaco/editor';
import { listenForUndo } from '../../editor/undo-keys';
import type { Fix } from '../../syntax/diagnostic';
import '../../ui/code.css';
import { PlainCode } from '../../ui/plain-code';
import type { Workspace } from '../../ui/workspace';
import { ProblemLine } from './problem-line';

const small = matchMedia('(max-width: 1100px), (max-height: 560px)');
const metrics = signal(small.matches ? COMPACT : ROOMY);
small.addEventListener('change', () => (metrics.value = small.matches ? COMPACT : ROOMY));

/** Where Ctrl+Z already has a meaning. */
const OWN_UNDO = 'input:not([type=range], [type=checkbox], [type=radio]), textarea, [role=textbox], dialog';

export function Code({
  doc,
  patch,
  playback,
  children,
}: Workspace & { children?: ComponentChildren }): VNode {
  const host = useRef<HTMLDivElement>(null);
  const editor = useSignal<PatchEditor | undefined>(undefined);
  const editorLost = useSignal(false);
  /** The text that the problems were found in. They stay on show while it is edited, but their spans do not hold. */
  const diagnosed = useSignal('');

  // Monaco is many times the size of all the rest, so it waits until there is a picture.
  useSignalEffect(() => {
    if (!patch.compiled.value) return;
    import('../../editor/monaco/editor')
      .then(({ PatchEditor }) => {
        if (!host.current) return;
        editor.value = new PatchEditor(host.current, patch, metrics.value);
      })
      .catch((error: unknown) => {
        editorLost.value = true;
        console.error(error);
      });
    return () => editor.peek()?.dispose();
  });
  useSignalEffect(() => editor.value?.mark(patch.problems.value));
  // A program's spans hold only in the text that it was compiled from.
  useSignalEffect(() => editor.value?.light(patch.sinceLoaded.value ? [] : playback.sounding.value));
  useSignalEffect(() => editor.value?.setMetrics(metrics.value));
  // A handle is dragged, or an example picked, with the focus outside the editor.
  useLayoutEffect(
    () =>
      listenForUndo(window, doc, ({ target }) => !(target instanceof Element && target.closest(OWN_UNDO))),
    [doc],
  );
  useLayoutEffect(
    () => patch.problems.subscribe(() => (diagnosed.value = doc.text.peek())),
    [patch, diagnosed],
  );

  const mend = (fix: Fix): void => {
    if (doc.text.peek() !== diagnosed.peek()) return;
    doc.change({ origin: 'typing', edits: [fix], group: fix });
    editor.value?.focus();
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
        nonFinite={playback.nonFinite.value}
        editorLost={editorLost.value}
        onPick={(problem) => editor.value?.goTo(problem)}
        onFix={mend}
        stale={doc.text.value !== diagnosed.value}
      />
      {children}
    </section>
  );
}

/** Lights the code for a moment whenever `count` goes up: a new key makes a new element, and so a new animation. */
export function Flash({ count }: { count: ReadonlySignal<number> }): VNode | null {
  return count.value > 0 ? <div key={count.value} class="flash" /> : null;
}
