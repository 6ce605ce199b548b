import { type ReadonlySignal, useSignal } from '@preact/signals';
import type { RefObject } from 'preact';
import { useLayoutEffect } from 'preact/hooks';

/** The size of a layer over the canvas, while it has one. */
export function useLayerSize(
  layer: RefObject<HTMLElement | null>,
): ReadonlySignal<DOMRectReadOnly | undefined> {
  const size = useSignal<DOMRectReadOnly | undefined>(undefined);
  useLayoutEffect(() => {
    const observer = new ResizeObserver((entries) => {
      const box = entries.at(-1)!.contentRect;
      size.value = box.width > 0 ? box : undefined;
    });
    observer.observe(layer.current!);
    return () => observer.disconnect();
  }, [layer, size]);
  return size;
}
