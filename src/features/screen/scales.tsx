import { type ReadonlySignal, useComputed } from '@preact/signals';
import type { VNode } from 'preact';
import type { Reading } from '../../scope/views/viewer';
import { useLazy } from '../../ui/use-lazy';

export interface ScalesProps {
  readonly reading: ReadonlySignal<Reading>;
}

/** The picture's scales, on a layer that covers the canvas. Plain XY has none, and loads nothing. */
export function Scales({ reading }: ScalesProps): VNode | null {
  const needed = useComputed(() => {
    const { view, gain, freeze } = reading.value;
    return view !== 'xy' || gain !== 1 || freeze;
  }).value;
  const part = useLazy(needed, () => import('./legend'));
  // Offline, the picture does without.
  return needed && typeof part === 'object' ? <part.Legend reading={reading} /> : null;
}
