import { useSignal } from '@preact/signals';
import { useEffect } from 'preact/hooks';

/** A part of the page that is fetched when it is first needed. */
export function useLazy<Part>(needed: boolean, load: () => Promise<Part>): Part | 'lost' | undefined {
  const part = useSignal<Part | 'lost' | undefined>(undefined);
  useEffect(() => {
    if (!needed) return;
    load().then(
      (loaded) => (part.value = loaded),
      () => (part.value = 'lost'),
    );
  }, [needed]);
  return part.value;
}
