import type { ComponentChildren, VNode } from 'preact';
import { useLayoutEffect, useRef } from 'preact/hooks';
import type { Desk } from '../features/library/library';
import type { Instrument } from '../playback/playback';
import './panel.css';
import { Tool } from './tool';

export interface PanelProps {
  readonly instrument: Instrument;
  readonly desk: Desk;
  readonly onClose: () => void;
}

/** The frame of a side panel. It takes the focus as it opens, and Escape closes it. */
export function Panel(props: { title: string; onClose: () => void; children: ComponentChildren }): VNode {
  const { title, onClose, children } = props;
  const body = useRef<HTMLDivElement>(null);
  useLayoutEffect(() => body.current?.focus(), []);
  return (
    <section class="sheet" aria-label={title} onKeyDown={({ key }) => key === 'Escape' && onClose()}>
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
