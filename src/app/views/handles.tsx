import { useComputed, useSignal } from '@preact/signals';
import type { VNode } from 'preact';
import { useLayoutEffect, useRef } from 'preact/hooks';
import { type Dial, dialsOf } from '../../editor/manipulation/dials';
import { Glass } from '../../editor/manipulation/glass';
import '../styles/handles.css';
import { Handle, type Handled } from './handle';

/** The most places shown for one call that is used many times. */
const MAX_PLACES = 64;

/** The patch's handles, on a layer that covers the canvas. */
export function Handles({ instrument }: { instrument: Handled }): VNode {
  const { patch, gain } = instrument;
  const layer = useRef<HTMLDivElement>(null);
  const size = useSignal<DOMRectReadOnly | undefined>(undefined);
  const dials = useComputed(() => {
    const loaded = patch.loaded.value;
    if (loaded?.program.view !== 'xy' || !loaded.program.controls.some(({ kind }) => kind === 'handle'))
      return [];
    return dialsOf(patch.text.value, loaded).filter(
      ({ kind, controls }) => kind === 'handle' && controls.size > 0,
    );
  });

  useLayoutEffect(() => {
    const observer = new ResizeObserver((entries) => (size.value = entries.at(-1)!.contentRect));
    observer.observe(layer.current!);
    return () => observer.disconnect();
  }, [size]);

  const box = dials.value.length > 0 ? size.value : undefined;
  const glass = box?.width ? new Glass(box.width, box.height, gain.value) : undefined;
  return (
    <div class="handles" ref={layer}>
      {glass &&
        dials.value
          // So that one keeps its node, and the focus, when its definition is written.
          .toSorted((first, second) => first.key.localeCompare(second.key, 'en', { numeric: true }))
          .flatMap((dial) =>
            placesOf(dial).map((place, i) => (
              <Handle
                key={`${dial.key} #${i}`}
                instrument={instrument}
                dial={dial}
                place={place}
                glass={glass}
              />
            )),
          )}
    </div>
  );
}

function placesOf({ lock, values, controls }: Dial): (readonly number[])[] {
  return lock ? [...controls.values()].slice(0, MAX_PLACES).map((control) => control.values) : [values];
}
