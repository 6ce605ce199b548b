// Lines above the transport that say how a device stands, each with one thing to do about it.
import type { ComponentChildren, VNode } from 'preact';
import './status-line.css';

interface Props {
  readonly action: string;
  readonly onClick: () => void;
  readonly children: ComponentChildren;
}

export function StatusLine(
  props: Props & { lamp?: 'live' | 'warning'; lit?: boolean; watching?: boolean; note?: ComponentChildren },
): VNode {
  const { lamp, lit, watching, note, action, onClick, children } = props;
  return (
    <div class="device-status" data-lamp={lamp} data-watching={watching || undefined}>
      <p>{children}</p>
      <button type="button" class={lit ? 'lit' : undefined} onClick={onClick}>
        {action}
      </button>
      {note}
    </div>
  );
}

export function StatusWarning({ action, onClick, children }: Props): VNode {
  return (
    <p class="notice warning">
      {children}{' '}
      <button type="button" class="notice-action" onClick={onClick}>
        {action}
      </button>
    </p>
  );
}
