import { signal, useSignal, useSignalEffect } from '@preact/signals';
import type { VNode } from 'preact';
import { useRef } from 'preact/hooks';
import { COMPACT, ROOMY } from '../../editor/appearance';
import type { PatchEditor } from '../../editor/editor';
import type { Instrument } from '../instrument';
import '../styles/code.css';
import { PlainCode } from './plain-code';
import { ProblemLine } from './problem-line';

const small = matchMedia('(max-width: 1100px), (max-height: 560px)');
const metrics = signal(small.matches ? COMPACT : ROOMY);
small.addEventListener('change', () => (metrics.value = small.matches ? COMPACT : ROOMY));

export function Code({ instrument }: { instrument: Instrument }): VNode {
  const { patch, nonFinite } = instrument;
  const host = useRef<HTMLDivElement>(null);
  const editor = useSignal<PatchEditor | undefined>(undefined);
  const editorLost = useSignal(false);

  // Monaco is many times the size of all the rest, so it waits until there is a picture.
  useSignalEffect(() => {
    if (!patch.compiled.value) return;
    import('../../editor/editor')
      .then(({ PatchEditor }) => {
        if (!host.current) return;
        editor.value = new PatchEditor(host.current, patch.text.value, metrics.value, (text) =>
          patch.edit(text),
        );
      })
      .catch((error: unknown) => {
        editorLost.value = true;
        console.error(error);
      });
    return () => editor.peek()?.dispose();
  });
  useSignalEffect(() => editor.value?.setText(patch.text.value));
  useSignalEffect(() => editor.value?.mark(patch.problems.value));
  useSignalEffect(() => editor.value?.setMetrics(metrics.value));

  return (
    <section class="code" aria-label="Code">
      <div class="code-text">
        <div class="code-editor" ref={host} />
        {!editor.value && <PlainCode text={patch.text.value} metrics={metrics.value} />}
      </div>
      <ProblemLine
        problems={patch.problems.value}
        nonFinite={nonFinite.value}
        editorLost={editorLost.value}
        onPick={(problem) => editor.value?.goTo(problem)}
      />
    </section>
  );
}
