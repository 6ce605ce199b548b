import { type ReadonlySignal, useComputed } from '@preact/signals';
import type { VNode } from 'preact';
import { useRef } from 'preact/hooks';
import { type Draggable, draggablesIn } from '../../editor/controls/draggables';
import type { Reading } from '../../scope/views/viewer';
import { useLayerSize } from '../layer-size';
import { PlacedGlass } from '../placed-glass';
import { Handle, type Handled } from './handle';
import './handles.css';
import { useMouse } from './use-mouse';

/** The most places shown for one call that is used many times. */
const MAX_PLACES = 64;

interface Props {
  readonly instrument: Handled;
  readonly reading: ReadonlySignal<Reading>;
}

/** The patch's handles, on a layer that covers the canvas. Only the XY view has places for them. */
export function Handles({ instrument, reading }: Props): VNode {
  const { patch, gain } = instrument;
  const layer = useRef<HTMLDivElement>(null);
  const size = useLayerSize(layer);
  const draggables = useComputed(() => {
    const loaded = patch.loaded.value;
    if (!loaded?.program.controls.some(({ kind }) => kind === 'handle')) return [];
    return draggablesIn(patch.text.value, loaded).filter(
      ({ kind, controls }) => kind === 'handle' && controls.size > 0,
    );
  });

  const pointed = useMouse(instrument, layer, reading);

  const box = draggables.value.length > 0 ? size.value : undefined;
  const shown = box && reading.value;
  const glass =
    box && shown?.view === 'xy' && shown.gain > 0 && new PlacedGlass(box, gain.value * shown.gain, shown);
  return (
    <div class={pointed ? 'handles pointed' : 'handles'} ref={layer}>
      {glass &&
        draggables.value
          // So that one keeps its node, and the focus, when its definition is written.
          .toSorted((first, second) => first.key.localeCompare(second.key, 'en', { numeric: true }))
          .flatMap((draggable) =>
            placesOf(draggable).map((place, i) => (
              <Handle
                key={`${draggable.key} #${i}`}
                instrument={instrument}
                draggable={draggable}
                place={place}
                glass={glass}
              />
            )),
          )}
    </div>
  );
}

function placesOf({ lock, values, controls }: Draggable): (readonly number[])[] {
  return lock ? [...controls.values()].slice(0, MAX_PLACES).map((control) => control.values) : [values];
}
