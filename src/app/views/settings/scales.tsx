import { type ReadonlySignal, useComputed, useSignal } from '@preact/signals';
import type { FunctionComponent, VNode } from 'preact';
import { useEffect } from 'preact/hooks';
import type { Reading } from '../../../scope/views/viewer';

export interface ScalesProps {
  readonly reading: ReadonlySignal<Reading>;
}

/** The picture's scales, on a layer that covers the canvas. Plain XY has none, and loads nothing. */
export function Scales({ reading }: ScalesProps): VNode | null {
  const loaded = useSignal<FunctionComponent<ScalesProps> | undefined>(undefined);
  const needed = useComputed(() => {
    const { view, gain, freeze } = reading.value;
    return view !== 'xy' || gain !== 1 || freeze;
  }).value;
  useEffect(() => {
    if (!needed) return;
    // Offline, the picture does without.
    import('./legend').then(
      ({ Legend }) => (loaded.value = Legend),
      () => undefined,
    );
  }, [loaded, needed]);
  return needed && loaded.value ? <loaded.value reading={reading} /> : null;
}
