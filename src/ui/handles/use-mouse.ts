import type { ReadonlySignal } from '@preact/signals';
import type { RefObject } from 'preact';
import { useEffect } from 'preact/hooks';
import { LEVEL } from '../../graph/live-inputs';
import { readsMouse } from '../../playback/inputs-read';
import type { Reading } from '../../scope/views/viewer';
import { PlacedGlass } from '../placed-glass';
import type { Handled } from './handle';

/** Tells a patch that uses `mouse` where the pointer is on a layer over the canvas. Returns whether it does. */
export function useMouse(
  instrument: Handled,
  layer: RefObject<HTMLElement | null>,
  reading: ReadonlySignal<Reading>,
): boolean {
  const used = readsMouse(instrument.patch.loaded.value?.program);
  useEffect(() => {
    if (!used) return undefined;
    const element = layer.current!;
    // The fit gain is left out: a figure that grew with the pointer would then move the pointer.
    element.onpointerdown = element.onpointermove = ({ clientX, clientY }) => {
      const box = element.getBoundingClientRect();
      const glass = new PlacedGlass(box, reading.peek().gain || 1, reading.peek());
      instrument.setLevels(LEVEL.mouseX, glass.pointAt([clientX - box.x, clientY - box.y]));
    };
    return () => (element.onpointerdown = element.onpointermove = null);
  }, [instrument, layer, reading, used]);
  return used;
}
