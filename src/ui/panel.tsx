import type { ComponentChildren, VNode } from 'preact';
import { useLayoutEffect, useRef } from 'preact/hooks';
import './panel.css';
import { Tool } from './tool';
import type { Workspace } from './workspace';

export interface PanelProps extends Workspace {
  readonly onClose: () => void;
}

/** A key listener for what Escape closes. The key goes no further, so that it does not end performance mode too. */
export const onEscape =
  (close: () => void) =>
  (event: KeyboardEvent): void => {
    if (event.key !== 'Escape') return;
    event.stopPropagation();
    close();
  };

/** The frame of a side panel. It takes the focus as it opens, and Escape closes it. */
export function Panel(props: { title: string; onClose: () => void; children: ComponentChildren }): VNode {
  const { title, onClose, children } = props;
  const body = useRef<HTMLDivElement>(null);
  useLayoutEffect(() => body.current?.focus(), []);
  return (
    <section class="sheet" aria-label={title} onKeyDown={onEscape(onClose)}>
      <header>
        <h2>{title}</h2>
        <Tool name="Close" icon="close" onClick={onClose} />
      </header>
      <div class="sheet-body" ref={body} tabIndex={-1}>
        {children}
      </div>
    </section>
  );
}
