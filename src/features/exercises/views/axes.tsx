import type { VNode } from 'preact';

/** A sentence, with X and Y in their colours. */
export function Axes({ children }: { children: string }): VNode {
  const parts = children.split(/\b([XY])\b/);
  return <>{parts.map((part, i) => (i % 2 ? <b class={`axis-${part.toLowerCase()}`}>{part}</b> : part))}</>;
}
