import { useSignal, useSignalEffect } from '@preact/signals';
import type { VNode } from 'preact';
import { useEffect, useRef } from 'preact/hooks';
import { COMPACT } from '../../editor/appearance';
import type { TabbedEditor } from '../../editor/monaco/editor-tabs';
import type { Figure } from '../../playback/figure';
import '../../ui/code.css';
import { PlainCode } from '../../ui/plain-code';

/** The patch's text. Monaco is loaded only if it is to be edited, and until it comes the plain text stands in. */
export function Listing({ figure, editable }: { figure: Figure; editable: boolean }): VNode {
  const host = useRef<HTMLDivElement>(null);
  const editor = useSignal<TabbedEditor | undefined>(undefined);
  const wanted = editable && figure.opened.value;
  useEffect(() => {
    if (!wanted) return undefined;
    let gone = false;
    import('../../editor/monaco/editor-tabs').then(({ TabbedEditor }) => {
      if (!gone) editor.value = new TabbedEditor(host.current!, figure.patch, COMPACT);
    }, console.error);
    return () => {
      gone = true;
      editor.peek()?.dispose();
      editor.value = undefined;
    };
  }, [figure, wanted, editor]);
  useSignalEffect(() => editor.value?.mark(figure.patch.problems.value));

  return (
    <div
      class={`embed-listing ${editable ? 'editable' : ''}`}
      role="group"
      aria-label="Code"
      tabIndex={editable ? undefined : 0}
    >
      <div class="code-editor" ref={host} hidden={!editable} />
      {!editor.value && <PlainCode text={figure.doc.text.value} metrics={COMPACT} />}
    </div>
  );
}
