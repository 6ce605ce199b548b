import type { ReadonlySignal } from '@preact/signals';
import type { VNode } from 'preact';

/** Lights the code for a moment whenever `count` goes up: a new key makes a new element, and so a new animation. */
export function Flash({ count }: { count: ReadonlySignal<number> }): VNode | null {
  return count.value > 0 ? <div key={count.value} class="flash" /> : null;
}
