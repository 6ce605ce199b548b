import { effect } from '@preact/signals';
import type { LivePatch } from './gesture';

/**
 * Stands in for Monaco's undo stack until Monaco has loaded. The function that it returns stops it, and
 * gives the text before each step, oldest first.
 */
export function recordPast(patch: Pick<LivePatch, 'text' | 'dragging'>): () => string[] {
  const past: string[] = [];
  let settled = patch.text.peek();
  const stop = effect(() => {
    const text = patch.text.value;
    if (patch.dragging.value || text === settled) return;
    past.push(settled);
    settled = text;
  });
  return () => {
    stop();
    return settled === patch.text.peek() ? past : [...past, settled];
  };
}
