import { useSignal } from '@preact/signals';
import type { ComponentChildren, VNode } from 'preact';
import { Tool } from '../../ui/tool';
import type { Workspace } from '../../ui/workspace';
import { Pad } from './pad';
import './toolbar.css';

/** The pencil, along the top of the screen, and whatever the page puts beside it. */
export function SketchToolbar({
  doc,
  playback,
  children,
}: Workspace & { children?: ComponentChildren }): VNode {
  const sketching = useSignal(false);
  if (sketching.value) return <Pad doc={doc} playback={playback} onDone={() => (sketching.value = false)} />;
  return (
    <div class="screen-bar">
      <Tool name="Sketch" icon="pencil" hint="draw on the screen" onClick={() => (sketching.value = true)} />
      {children}
    </div>
  );
}
