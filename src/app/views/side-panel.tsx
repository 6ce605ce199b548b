import { useSignal } from '@preact/signals';
import type { VNode } from 'preact';
import { useEffect } from 'preact/hooks';
import type { Patch } from '../patch';
import type { Reference } from './reference';

const LOST = 'The reference could not be loaded. Check the connection, then reload the page.';

/** The reference's place on the page. It brings the whole library with it, so it loads when first opened. */
export function SidePanel({ patch, onClose }: { patch: Patch; onClose: () => void }): VNode {
  const loaded = useSignal<{ Reference: typeof Reference } | 'lost' | undefined>(undefined);
  useEffect(() => {
    import('./reference').then(
      (module) => (loaded.value = module),
      () => (loaded.value = 'lost'),
    );
  }, [loaded]);

  const module = loaded.value;
  return (
    <div class="side-panel" aria-busy={!module}>
      {module === 'lost' && <p class="notice error">{LOST}</p>}
      {typeof module === 'object' && <module.Reference patch={patch} onClose={onClose} />}
    </div>
  );
}
